import { requestAt, requestCount } from '../core/batch.js';
import { type CheckedInstance, checkAtMost } from '../core/instance.js';
import { maskOf } from '../core/permutations.js';
import type { FixedOrder } from './greedy.js';

export const MAX_FIXED_OPTIMUM_ITEMS = 22;

/** An order pays, for each of its prefixes, the requests that the prefix misses: a shortest path over subsets. */
export function solveFixed({ n, trace }: CheckedInstance): FixedOrder {
  checkAtMost('The exact fixed optimum', n, MAX_FIXED_OPTIMUM_ITEMS);
  const all = 2 ** n - 1;
  // By set of unplaced items: first the requests within it, then the least cost of placing it.
  const costs = new Float64Array(all + 1);
  for (let t = 0; t < requestCount(trace); t++) costs[maskOf(requestAt(trace, t))]++;
  for (let bit = 1; bit <= all; bit *= 2) {
    for (let set = bit; set <= all; set = (set + 1) | bit) costs[set] += costs[set ^ bit];
  }
  const bestNext = (set: number): number => {
    let best = set & -set;
    for (let rest = set ^ best; rest !== 0; rest &= rest - 1) {
      if (costs[set ^ (rest & -rest)] < costs[set ^ best]) best = rest & -rest;
    }
    return best;
  };
  for (let set = 1; set <= all; set++) costs[set] += costs[set ^ bestNext(set)];

  const order = new Uint32Array(n);
  for (let i = 0, set = all; i < n; set ^= 1 << order[i++]) order[i] = 31 - Math.clz32(bestNext(set));
  return { order, cost: costs[all] };
}
