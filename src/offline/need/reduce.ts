// Requests that need more than one item. Each is reduced by one fixed order, and a bound on that input bounds the true one.
import { BatchBuilder } from '../../core/batch.js';
import type { Batch } from '../../core/types.js';

/** The rank of the item that serves a request, which must be a set and not empty. */
export function servingRank(request: Uint32Array, ranks: Uint32Array, need: number): number {
  return request.map((item) => ranks[item]).sort()[Math.min(need, request.length) - 1];
}

/** Up to this size, counting the items in front of each is quicker than sorting. */
const FEW_ITEMS = 16;

/** Leaves out of each request the items that the order has before the one that serves it. */
export function reduceBy(ranks: Uint32Array, { items, offsets }: Batch, need: number): Batch {
  const reduced = new BatchBuilder();
  for (let t = 1; t < offsets.length; t++) {
    const start = offsets[t - 1];
    const end = offsets[t];
    if (end - start > FEW_ITEMS) {
      const first = servingRank(items.subarray(start, end), ranks, need);
      for (let at = start; at < end; at++) if (ranks[items[at]] >= first) reduced.push(items[at]);
    } else {
      const leftOut = Math.min(need, end - start) - 1;
      for (let at = start; at < end; at++) {
        let before = 0;
        for (let other = start; other < end; other++) before += Number(ranks[items[other]] < ranks[items[at]]);
        if (before >= leftOut) reduced.push(items[at]);
      }
    }
    reduced.endRequest();
  }
  return reduced.take();
}
