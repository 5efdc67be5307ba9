import { type CheckedInstance, checkAtMost } from '../core/instance.js';
import type { Batch } from '../core/types.js';
import type { FixedOrder } from './greedy.js';

export const MAX_FIXED_OPTIMUM_ITEMS = 22;

function sizeOf(set: number): number {
  let size = 0;
  for (let rest = set; rest !== 0; rest &= rest - 1) size++;
  return size;
}

/** Adds to each set's number those of its subsets. */
function sumSubsets(numbers: Uint32Array): void {
  for (let bit = 1; bit < numbers.length; bit *= 2) {
    for (let set = bit; set < numbers.length; set = (set + 1) | bit) numbers[set] += numbers[set ^ bit];
  }
}

/**
 * By set of unplaced items: the requests that the others do not serve. With a need of k that is by inclusion and exclusion:
 * each j placed items of a request count ±(j − 1 choose k − 1) times. Sums wrap around on the way, and end in range.
 */
function unservedBy(counts: Uint32Array, n: number, need: number): Uint32Array {
  const sums = counts.slice();
  if (need === 1) {
    sumSubsets(sums);
    return sums;
  }
  // In reverse, each set stands where its complement did.
  sumSubsets(sums.reverse());
  const [requests] = sums.reverse();
  const weights = [1];
  for (let j = need + 1; j <= n; j++) weights.push((-weights[j - need - 1] * (j - 1)) / (j - need));
  const served = sums.map((holders, set) =>
    sizeOf(set) < need ? counts[set] : Math.imul(holders, weights[sizeOf(set) - need]),
  );
  sumSubsets(served);
  return served.reverse().map((count) => requests - count);
}

/** How often each set of items is requested, which is all that the best fixed order depends on. */
export class SetCounts {
  readonly #counts: Uint32Array;

  constructor(
    private readonly n: number,
    private readonly need = 1,
  ) {
    checkAtMost('The exact fixed optimum', n, MAX_FIXED_OPTIMUM_ITEMS);
    this.#counts = new Uint32Array(2 ** n);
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
    // By set of unplaced items: first the requests that are open, then the least cost of placing it.
    const costs = new Float64Array(unservedBy(this.#counts, n, this.need));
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

export function solveFixed({ n, trace, need }: CheckedInstance): FixedOrder {
  const counts = new SetCounts(n, need);
  counts.add(trace);
  return counts.solve();
}
