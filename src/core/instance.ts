import { idRange, withoutRepeats } from './batch.js';
import { checkArray, checkBatch, checkInteger, checkOrder, MAX_ITEMS } from './checks.js';
import { ArgumentError } from './errors.js';
import type { Batch } from './types.js';

/** A whole input of the problem. */
export interface Instance {
  n: number;
  trace: Batch;
  /** The initial order. 0, 1, 2, … by default. */
  order?: ArrayLike<number>;
}

export interface CheckedInstance extends Instance {
  order: Uint32Array;
}

/** Checks an instance, and returns it with an order, and with requests that are sets and not empty. */
export function checkInstance(instance: Instance): CheckedInstance {
  const n = checkInteger('n', instance?.n, 1, MAX_ITEMS);
  const { trace, order } = instance;
  checkArray("The trace's items", trace?.items);
  checkArray("The trace's offsets", trace.offsets);
  checkBatch(trace.items, trace.offsets, n);
  if (order !== undefined) checkOrder(order, n);
  return { n, trace: withoutRepeats(trace, n), order: order ? new Uint32Array(order) : idRange(n) };
}

export function checkAtMost(what: string, n: number, most: number): void {
  if (n > most) throw new ArgumentError(`${what} takes at most ${most} items, but the list has ${n}`);
}
