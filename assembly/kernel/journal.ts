import { Keys, sortKeys } from './keys';
import { TreeList } from './lists/tree-list';
import { Workspace } from './window';

@unmanaged
class Move {
  item: u32;
  from: u32;
  to: u32;
}

/** The moves of the step being served. */
export class Journal {
  static length: u32 = 0;

  @inline
  static at(index: u32): Move {
    return changetype<Move>(Workspace.journal + index * offsetof<Move>());
  }

  static note(item: u32, from: u32, to: u32): void {
    const move = Journal.at(Journal.length++);
    move.item = item;
    move.from = from;
    move.to = to;
  }
}

/**
 * The inversions between the list before and after the journal's first `length` moves, which have been made.
 * Moves can undo each other, so this is less than their distances. It takes O(length · log n).
 */
export function journalInversions(list: TreeList, length: u32): f64 {
  for (let i: u32 = 0; i < length; i++) Keys.set(i, 0, list.positionOf(Journal.at(i).item));
  for (let i = length; i-- > 0; ) list.move(Journal.at(i).item, Journal.at(i).from);
  for (let i: u32 = 0; i < length; i++) Keys.set(i, list.positionOf(Journal.at(i).item), Keys.low(i));
  for (let i: u32 = 0; i < length; i++) list.move(Journal.at(i).item, Journal.at(i).to);

  // Keep each moved item once, in the old order, as (new position, unmoved items that were ahead of it).
  sortKeys(length);
  let moved: u32 = 0;
  let previous: u32 = 0;
  for (let i: u32 = 0; i < length; i++) {
    const before = Keys.high(i);
    if (before === previous) continue;
    previous = before;
    Keys.set(moved, Keys.low(i), before - 1 - moved);
    moved++;
  }

  // The moved items cross each other as often as the sort finds, and the unmoved ones keep their order.
  let inversions = sortKeys(moved);
  for (let i: u32 = 0; i < moved; i++) inversions += abs(<i32>(Keys.high(i) - 1 - i - Keys.low(i)));
  return <f64>inversions;
}

export function journaledMove(list: TreeList, item: u32, from: u32, to: u32): void {
  if (from === to) return;
  Journal.note(item, from, to);
  list.move(item, to);
}
