// docs/policies.md has the rules. They use only + − × ÷ √, which every host rounds alike.
import { Journal, journaledMove, journaledPromotion } from '../journal';
import { Keys } from '../keys';
import { List } from '../lists/list';
import { TreeList } from '../lists/tree-list';
import { sortByPosition } from '../request';
import { Served, serveEach } from '../serve-each';
import { Workspace } from '../window';

function warm(list: List, start: usize, end: usize): u64 {
  const tree = changetype<TreeList>(list);
  const size = sortByPosition(tree, start, end);
  const next = ++list.requests + 1;
  // All the new times first, so that their divisions overlap.
  const times = Workspace.spare;
  for (let i: u32 = 0; i < size; i++) {
    const weight = i === 0 ? 1 : sqrt(sqrt(<f64>Keys.high(0) / (<f64>Keys.high(i) * <f64>size)));
    const time = reinterpret<f64>(list.record(Keys.low(i)).value);
    store<f64>(times + (i << 3), next - 1 / (1 / (next - time) + weight / <f64>list.parameter));
  }
  let inversions: u64 = 0;
  for (let i: u32 = 0; i < size; i++) {
    const time = load<i64>(times + (i << 3));
    if (time > list.record(Keys.low(i)).value) inversions += journaledPromotion(tree, Keys.low(i), Keys.high(i), time);
  }
  return inversions;
}

export function serveHeat(list: List, count: u32): u32 {
  return serveEach(list, count, warm);
}

/** The list that is shown holds the regrets, and its target the times. */
export function serveLazyHeat(list: List, count: u32): u32 {
  return serveEach(list, count, (list, start, end) => {
    const shown = changetype<TreeList>(list);
    warm(list.target, start, end);
    Journal.length = 0;
    const item = Keys.low(0);
    const goal = changetype<TreeList>(list.target).positionOf(item);
    const position = shown.positionOf(item);
    let access = position;
    for (let at = start; at < end; at += 4) {
      if (load<u32>(at) !== item) access = min(access, shown.positionOf(load<u32>(at)));
    }
    Served.access = access;

    const record = list.record(item);
    const distance = <i64>position - <i64>goal;
    record.value += max<i64>(0, <i64>access - <i64>goal);
    if (record.value < 2 * distance) return 0;
    record.value = 0;
    if (distance <= 0) return 0;
    journaledMove(shown, item, position, goal);
    return <u64>distance;
  });
}
