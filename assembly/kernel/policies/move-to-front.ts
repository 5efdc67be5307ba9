import { Journal } from '../journal';
import { Keys } from '../keys';
import { StampList } from '../lists/stamp-list';
import { randomBelow } from '../random';
import { Policy } from './codes';

/** Fetches the keys `first` to `end - 1` to the front, order kept. */
function fetchKeys(list: StampList, first: u32, end: u32): u64 {
  list.makeRoom(end - first);
  let inversions: u64 = 0;
  for (let i = end; i-- > first; ) {
    Journal.note(Keys.low(i), Keys.high(i) + (end - 1 - i), 1);
    list.fetch(list.record(Keys.low(i)));
    inversions += Keys.high(i) - 1 - (i - first);
  }
  return inversions;
}

function raiseCountsAndPickHighest(list: StampList, size: u32): u32 {
  let best: u32 = 0;
  for (let i: u32 = 0; i < size; i++) {
    const count = ++list.record(Keys.low(i)).value;
    if (count > list.record(Keys.low(best)).value) best = i;
  }
  return best;
}

/** The six mtf-* policies differ only in which run of the sorted request they fetch. */
export function moveToFront(list: StampList, size: u32): u64 {
  const policy = list.policy;
  let first: u32 = 0;
  if (policy === Policy.MtfLast) first = size - 1;
  else if (policy === Policy.MtfRandom) first = randomBelow(list, size);
  else if (policy === Policy.MtfCount) first = raiseCountsAndPickHighest(list, size);

  let end = policy === Policy.MtfAll ? size : first + 1;
  if (policy === Policy.MtfRelative) {
    while (end < size && Keys.high(end) <= <u64>list.parameter * Keys.high(0)) end++;
  }
  return fetchKeys(list, first, end);
}
