import { ranksOf, requestCount } from '../core/batch.js';
import type { CheckedInstance } from '../core/instance.js';
import type { Batch } from '../core/types.js';

export interface FixedOrder {
  order: Uint32Array;
  /** The summed access cost. A fixed order pays nothing to get into place. */
  cost: number;
}

export interface GreedyOrder extends FixedOrder {
  /** No fixed order costs less. */
  lowerBound: number;
}

/** Each prefix of greedy's order that gives a bound is this much longer than the one before. */
const PREFIX_GROWTH = 1.25;

/** For each item, the requests that hold it. */
function invert({ items, offsets }: Batch, n: number): Batch {
  const starts = new Uint32Array(n + 2);
  for (let at = 0; at < items.length; at++) starts[items[at] + 2]++;
  for (let i = 2; i < starts.length; i++) starts[i] += starts[i - 1];
  const requests = new Uint32Array(items.length);
  for (let t = 0; t + 1 < offsets.length; t++) {
    for (let at = offsets[t]; at < offsets[t + 1]; at++) requests[starts[items[at] + 1]++] = t;
  }
  return { items: requests, offsets: starts };
}

/** No k items serve more requests than the placed ones do, plus the k largest gains. Raises `leastUnserved[k]` so. */
function tighten(leastUnserved: Uint32Array, unserved: number, gains: Uint32Array, highestGain: number): void {
  const itemsWithGain = new Uint32Array(highestGain + 1);
  for (let item = 0; item < gains.length; item++) itemsWithGain[gains[item]]++;
  for (let k = 0, gain = highestGain; unserved > 0; k++) {
    leastUnserved[k] = Math.max(leastUnserved[k], unserved);
    while (itemsWithGain[gain] === 0) gain--;
    itemsWithGain[gain]--;
    unserved -= gain;
  }
}

/**
 * Appends, again and again, the item in most unserved requests; ties go to the earlier one of the initial order.
 * Gains only fall, so an item waits in the bucket of a gain that it once had, and drops when that bucket's turn comes.
 */
export function solveGreedily({ n, trace, order: initial }: CheckedInstance): GreedyOrder {
  const { items, offsets } = trace;
  const holders = invert(trace, n);
  const rankOf = ranksOf(initial);
  const gains = new Uint32Array(n).map((_, item) => holders.offsets[item + 1] - holders.offsets[item]);
  const highestGain = gains.reduce((highest, gain) => Math.max(highest, gain), 0);
  const firstInBucket = new Int32Array(highestGain + 1).fill(-1);
  const nextInBucket = new Int32Array(n);
  const drop = (item: number): void => {
    nextInBucket[item] = firstInBucket[gains[item]];
    firstInBucket[gains[item]] = item;
  };
  for (let item = 0; item < n; item++) drop(item);

  const order = new Uint32Array(n);
  const isServed = new Uint8Array(requestCount(trace));
  const leastUnserved = new Uint32Array(n);
  const ranks = new Uint32Array(n);
  let unserved = requestCount(trace);
  let placed = 0;
  let nextPrefix = 0;
  let cost = 0;
  for (let gain = highestGain; gain >= 0; gain--) {
    let waiting = 0;
    for (let item = firstInBucket[gain]; item >= 0; item = nextInBucket[item]) ranks[waiting++] = rankOf[item];
    if (waiting === 0) continue;
    for (const rank of ranks.subarray(0, waiting).sort()) {
      const item = initial[rank];
      if (gains[item] < gain) {
        drop(item);
        continue;
      }
      if (placed >= nextPrefix && unserved > 0) {
        tighten(leastUnserved, unserved, gains, gain);
        nextPrefix = placed * PREFIX_GROWTH;
      }
      order[placed++] = item;
      cost += unserved;
      unserved -= gain;
      for (let at = holders.offsets[item]; at < holders.offsets[item + 1]; at++) {
        const t = holders.items[at];
        if (isServed[t]) continue;
        isServed[t] = 1;
        for (let other = offsets[t]; other < offsets[t + 1]; other++) gains[items[other]]--;
      }
    }
  }
  const bound = leastUnserved.reduce((sum, requests) => sum + requests, 0);
  return { order, cost, lowerBound: Math.max(bound, Math.ceil(cost / 4)) };
}
