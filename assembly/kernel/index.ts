// The kernel's exports, all flat and numeric. The host checks every argument and hands out the memory.
import { Journal } from './journal';
import { append, read } from './lists/any-list';
import { List, Structure } from './lists/list';
import { ScoredList } from './lists/scored-list';
import { TreeList } from './lists/tree-list';
import { lookAheadInTree } from './look-ahead';
import { reduce } from './need';
import { join } from './policies/page';
import { sortByPosition } from './request';
import { Workspace } from './window';

export { journalInversions } from './journal';
export { bytesFor, create, positionOf, remove, requestsOf, setRequests } from './lists/any-list';
// Each policy's entry is found by its name: `serveMtfFirst` for mtf-first.
export * from './policies/dlm';
export * from './policies/frequency';
export * from './policies/heat';
export * from './policies/lma';
export * from './policies/mae';
export * from './policies/move-to-front';
export { servePage, visit } from './policies/page';
export * from './policies/singles';
export { randomBelow, randomStateAddress } from './random';
export { ACCESS, highestItem, longestRequest, OFFSETS, REORDER, SUMS, setWorkspace, WINDOW_REQUESTS } from './window';

export function firstFreeAddress(): usize {
  return __heap_base;
}

export function journalLength(): u32 {
  return Journal.length;
}

/** Appends the workspace's first `count` items, with its keys as their values, or else as new items. Returns `idLimit`. */
export function appendItems(list: List, count: u32, withValues: bool): u32 {
  for (let i: u32 = 0; i < count; i++) {
    const item = load<u32>(Workspace.items + (i << 2));
    if (withValues) append(list, item, load<i64>(Workspace.keys + (i << 3)));
    else if (list.structure === Structure.Scored) join(changetype<ScoredList>(list), item);
    else append(list, item, 0);
  }
  return list.idLimit;
}

/** The reverse of `appendItems`, for the `count` items from `position` on. */
export function readItems(list: List, position: u32, count: u32, withValues: bool): void {
  read(list, position, count, Workspace.items);
  if (!withValues) return;
  for (let i: u32 = 0; i < count; i++) {
    store<i64>(Workspace.keys + (i << 3), list.record(load<u32>(Workspace.items + (i << 2))).value);
  }
}

export function setFirstRule(list: ScoredList, isFirstRule: bool): void {
  list.isFirstRule = isFirstRule;
}

export function statsAddress(list: ScoredList): usize {
  return changetype<usize>(list.attention);
}

/** Returns the position that the item had. */
export function move(list: TreeList, item: u32, to: u32): u32 {
  const from = list.positionOf(item);
  if (from !== to) list.move(item, from, to);
  return from;
}

/** For a policy that the host runs: leaves the workspace's first `count` ids in its keys, and returns how many differ. */
export function sortRequest(list: TreeList, count: u32): u32 {
  const end = Workspace.items + (count << 2);
  return sortByPosition(list, list.need > 1 ? reduce(list, Workspace.items, end) : Workspace.items, end);
}

/** For the same: loads what the workspace's first `count` ids will need. */
export function expect(list: TreeList, count: u32): void {
  lookAheadInTree(list, Workspace.items, Workspace.items + (count << 2));
}
