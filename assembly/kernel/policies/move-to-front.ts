// The mtf-* policies differ only in which run of the sorted request they fetch.
import { Journal } from '../journal';
import { Keys } from '../keys';
import { List } from '../lists/list';
import { StampList } from '../lists/stamp-list';
import { randomBelow } from '../random';
import { frontMost, sortBySlot } from '../request';
import { Current, serveEach } from '../serve-each';

/** Returns the position that the item had. */
function fetch(list: StampList, item: u32): u32 {
  list.makeRoom(1);
  const from = list.fetch(list.record(item));
  Journal.note(item, from, 1);
  return from;
}

/** Fetches the keys `first` to `end - 1`, order kept. The crossings among themselves cancel. */
function fetchKeys(list: List, first: u32, end: u32): u64 {
  let distance: u64 = 0;
  for (let i = end; i-- > first; ) distance += fetch(changetype<StampList>(list), Keys.low(i)) - 1;
  return distance - <u64>(end - first) * (end - first - 1);
}

function sort(list: List, start: usize, end: usize): u32 {
  return sortBySlot(changetype<StampList>(list), start, end);
}

export function serveMtfFirst(list: List, count: u32): u32 {
  return serveEach(list, count, (list, start, end) => {
    Current.access = fetch(
      changetype<StampList>(list),
      inline.always(frontMost(changetype<StampList>(list), start, end)),
    );
    return Current.access - 1;
  });
}

export function serveMtfLast(list: List, count: u32): u32 {
  return serveEach(list, count, (list, start, end) => {
    const size = sort(list, start, end);
    return fetchKeys(list, size - 1, size);
  });
}

export function serveMtfAll(list: List, count: u32): u32 {
  return serveEach(list, count, (list, start, end) => fetchKeys(list, 0, sort(list, start, end)));
}

export function serveMtfRandom(list: List, count: u32): u32 {
  return serveEach(list, count, (list, start, end) => {
    const drawn = randomBelow(list, sort(list, start, end));
    return fetchKeys(list, drawn, drawn + 1);
  });
}

export function serveMtfRelative(list: List, count: u32): u32 {
  return serveEach(list, count, (list, start, end) => {
    const size = sort(list, start, end);
    const reach = <u64>list.parameter * Current.access;
    let reached: u32 = 1;
    while (reached < size && changetype<StampList>(list).positionOfSlot(~Keys.high(reached)) <= reach) reached++;
    return fetchKeys(list, 0, reached);
  });
}

export function serveMtfCount(list: List, count: u32): u32 {
  return serveEach(list, count, (list, start, end) => {
    const size = sort(list, start, end);
    let best: u32 = 0;
    let highest: i64 = 0;
    for (let i: u32 = 0; i < size; i++) {
      const value = ++list.record(Keys.low(i)).value;
      best = select<u32>(i, best, value > highest);
      highest = max(highest, value);
    }
    return fetchKeys(list, best, best + 1);
  });
}

export function serveFixed(list: List, count: u32): u32 {
  return serveEach(list, count, (list, start, end) => {
    const stamps = changetype<StampList>(list);
    Current.access = stamps.positionOfSlot(list.record(frontMost(stamps, start, end)).place);
    return 0;
  });
}
