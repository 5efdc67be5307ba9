// The loop for every policy but DLM. Each of them gets the request as sorted (position, item) keys.
import { Journal } from '../journal';
import { Keys, sortKeys } from '../keys';
import { positionOf } from '../lists/any-list';
import { List, MENTIONED } from '../lists/list';
import { StampList } from '../lists/stamp-list';
import { TreeList } from '../lists/tree-list';
import { LOOK_AHEAD_FROM, LOOK_AHEAD_REQUESTS, lookAhead } from '../look-ahead';
import { ACCESS, OFFSETS, REORDER, SUMS, Workspace } from '../window';
import { Policy } from './codes';
import { promoteByCount } from './frequency';
import { lazyMoveAll } from './lma';
import { moveAllEqually } from './mae';
import { moveToFront } from './move-to-front';

/** Returns the number of distinct items. */
function sortRequest(list: List, start: usize, end: usize): u32 {
  let size: u32 = 0;
  for (let at = start; at < end; at += 4) {
    const item = load<u32>(at);
    if (list.record(item).bound & MENTIONED) continue;
    list.record(item).bound |= MENTIONED;
    Keys.set(size++, positionOf(list, item), item);
  }
  for (let i: u32 = 0; i < size; i++) list.record(Keys.low(i)).bound &= ~MENTIONED;
  sortKeys(size);
  return size;
}

function reorderList(list: List, size: u32): u64 {
  switch (list.policy) {
    case Policy.Fixed:
      return 0;
    case Policy.Mae:
      return moveAllEqually(changetype<TreeList>(list), size);
    case Policy.Lma:
      return lazyMoveAll(changetype<TreeList>(list), size);
    case Policy.Frequency:
    case Policy.FrequencyFirst:
      return promoteByCount(changetype<TreeList>(list), list.policy === Policy.Frequency ? size : 1);
    default:
      return moveToFront(changetype<StampList>(list), size);
  }
}

/** Serves the window's `count` requests, and returns how many were not empty. */
export function serveOthers(list: List, count: u32): u32 {
  const base = Workspace.items - (load<u32>(OFFSETS) << 2);
  const looksAhead = !list.isTree && list.capacity >= LOOK_AHEAD_FROM && count > 1;
  let accessSum: f64 = 0;
  let reorderSum: f64 = 0;
  let served: u32 = 0;
  for (let t: u32 = 0; t < count; t++) {
    const offset = OFFSETS + (t << 2);
    if (looksAhead && t % LOOK_AHEAD_REQUESTS === 0) {
      const stop = load<u32>(OFFSETS + (min(t + LOOK_AHEAD_REQUESTS, count) << 2));
      lookAhead(changetype<StampList>(list), base + (load<u32>(offset) << 2), base + (stop << 2));
    }
    const size = sortRequest(list, base + (load<u32>(offset) << 2), base + (load<u32>(offset, 4) << 2));
    Journal.length = 0;
    const access = size === 0 ? 0 : <f64>Keys.high(0);
    const reorder = size === 0 ? 0 : <f64>(<i64>reorderList(list, size));
    store<f64>(ACCESS + (t << 3), access);
    store<f64>(REORDER + (t << 3), reorder);
    accessSum += access;
    reorderSum += reorder;
    served += <u32>(size > 0);
  }
  store<f64>(SUMS, accessSum);
  store<f64>(SUMS, reorderSum, 8);
  return served;
}
