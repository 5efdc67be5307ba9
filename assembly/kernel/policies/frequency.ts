import { journaledPromotion } from '../journal';
import { Keys } from '../keys';
import { List } from '../lists/list';
import { TreeList } from '../lists/tree-list';
import { sortByPosition } from '../request';
import { Current, serveEach } from '../serve-each';

function raiseCount(list: TreeList, item: u32, position: u32): u32 {
  return journaledPromotion(list, item, position, list.record(item).value + 1);
}

export function serveFrequency(list: List, count: u32): u32 {
  return serveEach(list, count, (list, start, end) => {
    const tree = changetype<TreeList>(list);
    const size = sortByPosition(tree, start, end);
    let inversions: u64 = 0;
    for (let i: u32 = 0; i < size; i++) inversions += raiseCount(tree, Keys.low(i), Keys.high(i));
    return inversions;
  });
}

/** The front-most item has the highest count, so only the items that share that need their positions. */
export function serveFrequencyFirst(list: List, count: u32): u32 {
  return serveEach(list, count, (list, start, end) => {
    let highest: i64 = 0;
    for (let at = start; at < end; at += 4) highest = max(highest, list.record(load<u32>(at)).value);
    let leaders: u32 = 0;
    for (let at = start; at < end; at += 4) {
      Keys.set(leaders, 0, load<u32>(at));
      leaders += <u32>(list.record(load<u32>(at)).value === highest);
    }
    const tree = changetype<TreeList>(list);
    let front = u64.MAX_VALUE;
    for (let i: u32 = 0; i < leaders; i++)
      front = min(front, ((<u64>tree.positionOf(Keys.low(i))) << 32) | Keys.low(i));
    Current.access = <u32>(front >> 32);
    return raiseCount(tree, <u32>front, Current.access);
  });
}
