// The one rule for a request that needs k items: its k - 1 front-most are left out, and the policy serves the rest.
import { Keys, sortDistinctKeys } from './keys';
import { List } from './lists/list';
import { TreeList } from './lists/tree-list';

/** Up to this need, a scan for each item is quicker than a sort. */
const MOST_SCANS: u32 = 4;

/** Among the first `count` keys, the high word that is `need`-th from the front, or else the last. */
function rankOfNeeded(count: u32, need: u32): u32 {
  let rank: u32 = 0;
  for (let found: u32 = 0; found < need; found++) {
    // Ranks up to the last one found wrap around, and so count as large.
    let gap = u32.MAX_VALUE;
    for (let i: u32 = 0; i < count; i++) gap = min(gap, Keys.high(i) - rank - 1);
    if (gap >= ~rank) break;
    rank += gap + 1;
  }
  return rank;
}

/** Gathers the rest of a request that is not empty before its `end`, and returns where that starts. */
export function reduce(list: List, start: usize, end: usize): usize {
  let count = <u32>((end - start) >> 2);
  for (let i: u32 = 0; i < count; i++) {
    const item = load<u32>(start + (i << 2));
    // Slots tell the order without a query.
    Keys.set(i, list.isTree ? changetype<TreeList>(list).positionOf(item) : ~list.record(item).place, item);
  }
  let rank: u32;
  if (list.need <= MOST_SCANS) rank = rankOfNeeded(count, list.need);
  else {
    count = sortDistinctKeys(count);
    rank = Keys.high(min(list.need, count) - 1);
  }
  // The last store may fall on the place before the rest. That is still this request's, since an item was left out.
  for (let i: u32 = 0; i < count; i++) {
    store<u32>(end - 4, Keys.low(i));
    end -= (<usize>(Keys.high(i) >= rank)) << 2;
  }
  return end;
}
