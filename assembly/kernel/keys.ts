import { Workspace } from './window';

/** The workspace's sort keys: two u32 in a u64, ordered by the high one. Mostly a position and its item. */
export class Keys {
  @inline
  static set(index: u32, high: u32, low: u32): void {
    store<u64>(Workspace.keys + (index << 3), ((<u64>high) << 32) | low);
  }

  @inline
  static high(index: u32): u32 {
    return load<u32>(Workspace.keys + (index << 3), 4);
  }

  @inline
  static low(index: u32): u32 {
    return load<u32>(Workspace.keys + (index << 3));
  }
}

/** Sorts the first `count` keys upwards by merging, and returns the inversions that they had. */
export function sortKeys(count: u32): u64 {
  const bytes = (<usize>count) << 3;
  let from = Workspace.keys;
  let to = Workspace.spare;
  let inversions: u64 = 0;
  for (let run: usize = 8; run < bytes; run <<= 1) {
    for (let start: usize = 0; start < bytes; start += 2 * run) {
      const middle = min(start + run, bytes);
      const end = min(middle + run, bytes);
      let left = start;
      let right = middle;
      for (let out = start; out < end; out += 8) {
        const a = select<u64>(load<u64>(from + left), u64.MAX_VALUE, left < middle);
        const b = select<u64>(load<u64>(from + right), u64.MAX_VALUE, right < end);
        const takeRight = <usize>(b < a);
        store<u64>(to + out, min(a, b));
        inversions += takeRight * ((middle - left) >> 3);
        right += takeRight << 3;
        left += (takeRight ^ 1) << 3;
      }
    }
    const merged = to;
    to = from;
    from = merged;
  }
  if (from !== Workspace.keys) for (let at: usize = 0; at < bytes; at += 8) store<u64>(to + at, load<u64>(from + at));
  return inversions;
}

/** Sorts the first `count` keys, drops the repeats, and returns how many are left. */
export function sortDistinctKeys(count: u32): u32 {
  const keys = Workspace.keys;
  if (count <= 4) {
    // A sorting network, with the last key in the spare places.
    const last = keys + (count << 3) - 8;
    const b = load<u64>(min(keys + 8, last));
    const c = load<u64>(min(keys + 16, last));
    const lowOfFirst = min(load<u64>(keys), b);
    const highOfFirst = max(load<u64>(keys), b);
    const lowOfLast = min(c, load<u64>(last));
    const highOfLast = max(c, load<u64>(last));
    const second = max(lowOfFirst, lowOfLast);
    const third = min(highOfFirst, highOfLast);
    store<u64>(keys, min(lowOfFirst, lowOfLast));
    store<u64>(keys, min(second, third), 8);
    store<u64>(keys, max(second, third), 16);
    store<u64>(keys, max(highOfFirst, highOfLast), 24);
    count = 4;
  } else {
    sortKeys(count);
  }
  let kept = keys;
  let previous = load<u64>(keys);
  for (let at = keys + 8; at < keys + (count << 3); at += 8) {
    const key = load<u64>(at);
    kept += (<usize>(key !== previous)) << 3;
    store<u64>(kept, key);
    previous = key;
  }
  return <u32>((kept - keys) >> 3) + 1;
}
