import { journaledMove } from '../journal';
import { Keys } from '../keys';
import { TreeList } from '../lists/tree-list';

/** Where the next item to reach a count probably goes. Only a guess, so all lists can share it. */
const HINTS = memory.data(4 * 256, 4);

/** The first position up to `from` whose count is below `count`. The counts ahead of `from` never rise. */
function firstBelow(list: TreeList, count: i64, from: u32): u32 {
  const hintAt = HINTS + ((<u32>count & 255) << 2);
  let low: u32 = 1;
  let high = from;
  // Two probes around the hint, and one just ahead of the item, settle most searches.
  for (let tries: u32 = 0; low < high; tries++) {
    const guess = tries < 2 ? load<u32>(hintAt) - tries : tries === 2 ? from - 1 : (low + high) >> 1;
    if (guess < low || guess >= high) continue;
    if (list.record(list.itemAt(guess)).value < count) high = guess;
    else low = guess + 1;
  }
  store<u32>(hintAt, low + 1);
  return low;
}

/** Raises the counts of the first `size` keys. Front to rear, each passes the items with a lower count. */
export function promoteByCount(list: TreeList, size: u32): u64 {
  let inversions: u64 = 0;
  for (let i: u32 = 0; i < size; i++) {
    const to = firstBelow(list, ++list.record(Keys.low(i)).value, Keys.high(i));
    journaledMove(list, Keys.low(i), Keys.high(i), to);
    inversions += Keys.high(i) - to;
  }
  return inversions;
}
