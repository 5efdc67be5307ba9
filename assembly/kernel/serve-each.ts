// The loop for every policy but DLM, which has a faster one of its own.
import { Journal } from './journal';
import { List } from './lists/list';
import { lookAheadIn, strideFor } from './look-ahead';
import { reduce } from './need';
import { ACCESS, REORDER, Requests, SUMS, Workspace } from './window';

/** The request that is being served. */
export class Current {
  /** A step leaves the request's access cost here. */
  static access: u32 = 0;
}

/** Serves the ids from `start` up to `end`, of which there is at least one, and returns the inversions. */
export type Step = (list: List, start: usize, end: usize) => u64;

/** Loads what the window's requests from `first` up to `end` will need. */
export type LookAhead = (list: List, first: u32, end: u32) => void;

/** Serves the window's `count` requests, and returns how many were not empty. */
export function serveEach(list: List, count: u32, step: Step, lookAhead: LookAhead = lookAheadIn): u32 {
  const stride = strideFor(list);
  let accessSum: i64 = 0;
  let reorderSum: i64 = 0;
  let served: u32 = 0;
  let end = Workspace.items;
  for (let t: u32 = 0; t < count; t++) {
    const start = end;
    end = Requests.start(t + 1);
    if ((t & (stride - 1)) === 0 && stride > 0 && count > 1) lookAhead(list, t, min(t + stride, count));
    Journal.length = 0;
    Current.access = 0;
    const reorder = end > start ? <i64>step(list, list.need > 1 ? reduce(list, start, end) : start, end) : 0;
    store<f64>(t << 3, <f64>(<i32>Current.access), ACCESS);
    store<f64>(t << 3, <f64>reorder, REORDER);
    accessSum += Current.access;
    reorderSum += reorder;
    served += <u32>(end > start);
  }
  store<f64>(SUMS, <f64>accessSum);
  store<f64>(SUMS, <f64>reorderSum, 8);
  return served;
}
