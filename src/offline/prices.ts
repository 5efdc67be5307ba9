// Searches for good prices. Nothing here need be exact: lower-bound.ts certifies whatever it finds.
import type { MergedTrace } from './merge.js';

/** A request whose price is at a limit, and pushed against it by more than this, is skipped for a while. */
const SETTLED_BY = 0.2;

/**
 * For a level λ, raises the sum of the prices while keeping each item's load near λ: the dual of the linear programme
 * "cover as much as possible, where an item costs λ". It is coordinate ascent on the augmented Lagrangian. Each level
 * starts from the last one's solution.
 */
export class Prices {
  /** From 0 up to the request's count. */
  readonly prices: Float64Array;
  readonly #trace: MergedTrace;
  readonly #loads: Float64Array;
  /** How much of each item the cover takes, from 0 to 1. */
  readonly #shares: Float64Array;
  /** An item's share, plus its load's excess over λ in units of λ. */
  readonly #pulls: Float64Array;
  readonly #active: Uint32Array;
  #activeCount = 0;

  constructor(trace: MergedTrace, n: number) {
    const { items, offsets, counts } = trace;
    this.#trace = trace;
    this.prices = counts.slice();
    this.#loads = new Float64Array(n);
    this.#shares = new Float64Array(n);
    this.#pulls = new Float64Array(n);
    this.#active = new Uint32Array(counts.length);
    for (let t = 0; t < counts.length; t++) {
      for (let at = offsets[t]; at < offsets[t + 1]; at++) this.#loads[items[at]] += counts[t];
    }
  }

  get highestLoad(): number {
    return this.#loads.reduce((highest, load) => Math.max(highest, load), 0);
  }

  /** Moves each active request's price, and drops those that have settled. Returns the ids that it visited. */
  #sweep(level: number): number {
    const { items, offsets, counts } = this.#trace;
    const prices = this.prices;
    const pulls = this.#pulls;
    const active = this.#active;
    let work = 0;
    let kept = 0;
    for (let i = 0; i < this.#activeCount; i++) {
      const t = active[i];
      const start = offsets[t];
      const end = offsets[t + 1];
      let uncovered = 1;
      let pulling = 1;
      for (let at = start; at < end; at++) {
        const pull = pulls[items[at]];
        if (pull <= 0) continue;
        uncovered -= Math.min(pull, 1);
        pulling++;
      }
      work += end - start + 1;
      const old = prices[t];
      if (old === 0 ? uncovered < -SETTLED_BY : old === counts[t] && uncovered > SETTLED_BY) continue;
      active[kept++] = t;
      const wanted = old + (level * uncovered) / pulling;
      const price = wanted < 0 ? 0 : Math.min(wanted, counts[t]);
      if (price === old) continue;
      prices[t] = price;
      const change = (price - old) / level;
      for (let at = start; at < end; at++) pulls[items[at]] += change;
      work += end - start;
    }
    this.#activeCount = kept;
    return work;
  }

  /** Works at one level until it has visited about `quota` ids, and returns how many it did. */
  improve(level: number, quota: number): number {
    const loads = this.#loads;
    const shares = this.#shares;
    const pulls = this.#pulls;
    let work = 0;
    for (let round = 0, nextFull = 0; round === 0 || work < quota; round++) {
      if (round === nextFull) {
        this.#activeCount = this.#active.length;
        for (let t = 0; t < this.#activeCount; t++) this.#active[t] = t;
        nextFull = 2 * round + 4;
      }
      for (let item = 0; item < loads.length; item++) pulls[item] = shares[item] + loads[item] / level - 1;
      work += this.#sweep(level) + loads.length;
      for (let item = 0; item < loads.length; item++) {
        loads[item] = (pulls[item] - shares[item] + 1) * level;
        shares[item] = pulls[item] < 0 ? 0 : Math.min(pulls[item], 1);
      }
    }
    return work;
  }
}
