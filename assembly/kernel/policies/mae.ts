import { journaledMove } from '../journal';
import { Keys } from '../keys';
import { List } from '../lists/list';
import { TreeList } from '../lists/tree-list';
import { sortByPosition } from '../request';
import { serveEach } from '../serve-each';

/** Move-All-Equally: every requested item goes forward as far as the front-most one can. */
export function serveMae(list: List, count: u32): u32 {
  return serveEach(list, count, (list, start, end) => {
    const tree = changetype<TreeList>(list);
    const size = sortByPosition(tree, start, end);
    const distance = Keys.high(0) - 1;
    for (let i: u32 = 0; i < size; i++) journaledMove(tree, Keys.low(i), Keys.high(i), Keys.high(i) - distance);
    return <u64>size * distance;
  });
}
