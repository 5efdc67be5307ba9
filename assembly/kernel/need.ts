// The one rule for a request that needs k items: its k - 1 front-most are left out, and the policy serves the rest.
import { Keys, sortDistinctKeys } from './keys';
import { List } from './lists/list';
import { TreeList } from './lists/tree-list';
import { Workspace } from './window';

/** Rewrites a request that is not empty, in place, and returns where it now starts. It may then repeat an item. */
export function reduce(list: List, start: usize, end: usize): usize {
  const count = <u32>((end - start) >> 2);
  let front = u64.MAX_VALUE;
  let rear: u64 = 0;
  for (let i: u32 = 0; i < count; i++) {
    const item = load<u32>(start + (i << 2));
    // Slots tell the order without a query.
    const rank = list.isTree ? changetype<TreeList>(list).positionOf(item) : ~list.record(item).place;
    const key = ((<u64>rank) << 32) | item;
    store<u64>(Workspace.keys + (i << 3), key);
    front = min(front, key);
    rear = max(rear, key);
  }
  // The two common needs take no sort: all, and 2.
  if (list.need >= count) {
    store<u32>(end - 4, <u32>rear);
    return end - 4;
  }
  if (list.need === 2) {
    for (let at = start; at < end; at += 4)
      store<u32>(at, select(<u32>rear, load<u32>(at), load<u32>(at) === <u32>front));
    return start;
  }
  const size = sortDistinctKeys(count);
  for (let i = min(list.need, size) - 1; i < size; i++) {
    end -= 4;
    store<u32>(end, Keys.low(i));
  }
  return end;
}
