import { List } from './lists/list';
import { COUNTS, KEYS } from './lists/node';
import { StampList } from './lists/stamp-list';
import { TreeList } from './lists/tree-list';
import { Workspace } from './window';

/** Lists this long outgrow the second-level cache. */
const LOOK_AHEAD_FROM: u32 = 1 << 15;

/** How many requests to look ahead at: a power of two, or 0 for a short list. */
export function strideFor(list: List): u32 {
  if (list.capacity < LOOK_AHEAD_FROM) return 0;
  return list.isTree ? 16 : 64;
}

const SINK = memory.data(4, 4);

/**
 * WebAssembly has no prefetch. Plain passes over what the coming requests need let their cache misses overlap:
 * first the records, then the tree's words for the front-most of every four items.
 */
export function lookAhead(list: StampList, from: usize, to: usize): void {
  const slots = Workspace.spare;
  let slotsEnd = slots;
  for (let at = from; at + 16 <= to; at += 16) {
    const first = max(list.record(load<u32>(at)).place, list.record(load<u32>(at, 4)).place);
    store<u32>(slotsEnd, max(first, max(list.record(load<u32>(at, 8)).place, list.record(load<u32>(at, 12)).place)));
    slotsEnd += 4;
  }
  let sum: u32 = 0;
  for (let at = slots; at < slotsEnd; at += 4) sum += list.touch(load<u32>(at));
  store<u32>(SINK, sum);
}

/** The same for a tree: the records, and then every line of their leaves. */
function lookAheadInTree(list: TreeList, from: usize, to: usize): void {
  const leaves = Workspace.spare;
  for (let at = from; at < to; at += 4) store<u32>(leaves + (at - from), list.record(load<u32>(at)).place);
  let sum: u32 = 0;
  for (let at = leaves; at < leaves + (to - from); at += 4) {
    const leaf = load<usize>(at);
    sum += load<u32>(leaf) + load<u32>(leaf, 64) + load<u32>(leaf, KEYS - 20);
    if (list.isSorted)
      sum += load<u32>(leaf, 192) + load<u32>(leaf, 256) + load<u32>(leaf, 320) + load<u32>(leaf, COUNTS - 64);
  }
  store<u32>(SINK, sum);
}

export function lookAheadIn(list: List, from: usize, to: usize): void {
  if (list.isTree) lookAheadInTree(changetype<TreeList>(list), from, to);
  else lookAhead(changetype<StampList>(list), from, to);
  if (changetype<usize>(list.target) !== 0) lookAheadInTree(changetype<TreeList>(list.target), from, to);
}
