import { type CheckedInstance, checkAtMost } from '../core/instance.js';
import type { Batch } from '../core/types.js';
import type { FixedOrder } from './greedy.js';

export const MAX_FIXED_OPTIMUM_ITEMS = 22;

/** How often each set of items is requested, which is all that the best fixed order depends on. */
export class SetCounts {
  readonly #counts: Float64Array;

  constructor(private readonly n: number) {
    checkAtMost('The exact fixed optimum', n, MAX_FIXED_OPTIMUM_ITEMS);
    this.#counts = new Float64Array(2 ** n);
  }

  add({ items, offsets }: Batch): void {
    for (let t = 1; t < offsets.length; t++) {
      let set = 0;
      for (let at = offsets[t - 1]; at < offsets[t]; at++) set |= 1 << items[at];
      this.#counts[set]++;
    }
  }

  /** An order pays, for each of its prefixes, the requests that the prefix misses: a shortest path over subsets. */
  solve(): FixedOrder {
    const { n } = this;
    const all = 2 ** n - 1;
    // By set of unplaced items: first the requests within it, then the least cost of placing it.
    const costs = this.#counts.slice();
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
}

export function solveFixed({ n, trace }: CheckedInstance): FixedOrder {
  const counts = new SetCounts(n);
  counts.add(trace);
  return counts.solve();
}
