// The readable twin of assembly/generator. It also stands in where a host cannot compile that.
import { BatchBuilder } from '../core/batch.js';
import { Random } from '../core/random.js';
import type { Batch } from '../core/types.js';
import { type Recipe, type Source, strideFor } from './recipe.js';
import { SHARE_BITS, type ZipfTable, zipfTable } from './zipf.js';

/** A steep Zipf law may never draw enough distinct ranks. After this many repeats, take the best unused one. */
const REDRAWS = 64;
const DRAWS_AHEAD = 512;

export class PlainSource implements Source {
  readonly #recipe: Recipe;
  readonly #random: Random;
  readonly #zipf: ZipfTable | undefined;
  readonly #stride: number;
  readonly #ranks: number[] = [];
  #favourites: Int32Array;
  #made = 0;

  constructor(recipe: Recipe) {
    const { n, seed, exponent, segments } = recipe;
    this.#recipe = recipe;
    this.#random = new Random(seed, 'workload');
    this.#zipf = exponent === undefined ? undefined : zipfTable(n, exponent);
    this.#favourites = new Int32Array(segments).map(() => this.#random.below(n));
    this.#stride = strideFor(n, this.#random.word());
  }

  #itemOfRank(favourite: number, rank: number): number {
    return (favourite + rank * this.#stride) % this.#recipe.n;
  }

  #drawRank({ keeps, aliases, starts, sures }: ZipfTable): number {
    const { n, exponent = 0 } = this.#recipe;
    while (this.#ranks.length === 0) {
      const words = new Int32Array(3 * DRAWS_AHEAD);
      this.#random.fill(words);
      for (let at = 0; at < words.length; at += 3) {
        const column = words[at] >>> SHARE_BITS;
        const bucket = (words[at] & ((1 << SHARE_BITS) - 1)) < keeps[column] ? column : aliases[column];
        const start = starts[bucket];
        const rank = start + (words[at + 1] & (starts[bucket + 1] - start - 1));
        const test = words[at + 2] >>> 1;
        const isAccepted = test <= sures[bucket] || test < ((start + 1) / (rank + 1)) ** exponent * 2 ** 31;
        if (isAccepted && rank < n) this.#ranks.push(rank);
      }
    }
    return this.#ranks.pop() as number;
  }

  #request(): number[] {
    const { n, least, most, segments } = this.#recipe;
    const size = least + this.#random.below(most - least + 1);
    const favourite = this.#favourites[this.#random.below(segments)];
    const items = new Set<number>();
    for (let repeats = 0, spareRank = 0; items.size < size; ) {
      const item = this.#zipf
        ? this.#itemOfRank(favourite, repeats < REDRAWS ? this.#drawRank(this.#zipf) : spareRank++)
        : this.#random.below(n);
      repeats = items.has(item) ? repeats + 1 : 0;
      items.add(item);
    }
    return [...items];
  }

  next(count: number): Batch {
    const { n, period } = this.#recipe;
    const builder = new BatchBuilder();
    for (let t = 0; t < count; t++) {
      builder.addRequest(this.#request());
      // Each segment's least wanted item becomes its favourite, and the rest go down one rank.
      if (++this.#made % period === 0) this.#favourites = this.#favourites.map((item) => this.#itemOfRank(item, n - 1));
    }
    return builder.take();
  }
}
