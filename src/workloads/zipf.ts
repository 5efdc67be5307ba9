import type { Random } from '../core/random.js';

/** The ranks of one bucket differ in weight by about this share at most, for exponents up to 1. */
const BUCKET_SPREAD = 1 / 64;

/**
 * Draws ranks 0..n-1 with weights (rank + 1)^-exponent, in O(1) time and O(log n) memory.
 * Vose's alias table picks a bucket of nearly equal ranks, and rejection corrects for the rest.
 */
export class Zipf {
  readonly #exponent: number;
  readonly #starts: Int32Array;
  /** The weight of each bucket's last rank over that of its first: a draw under this needs no power. */
  readonly #sureShares: Float64Array;
  readonly #keepShares: Float64Array;
  readonly #aliases: Int32Array;

  constructor(n: number, exponent: number) {
    const starts: number[] = [];
    for (let rank = 0; rank < n; rank += Math.max(1, Math.floor(rank * BUCKET_SPREAD))) starts.push(rank);
    const count = starts.length;
    starts.push(n);
    this.#exponent = exponent;
    this.#starts = Int32Array.from(starts);
    this.#sureShares = new Float64Array(count).map((_, i) => ((starts[i] + 1) / starts[i + 1]) ** exponent);

    const weights = new Float64Array(count).map((_, i) => (starts[i + 1] - starts[i]) * (starts[i] + 1) ** -exponent);
    const mean = weights.reduce((sum, weight) => sum + weight) / count;
    const shares = weights.map((weight) => weight / mean);
    this.#keepShares = shares;
    this.#aliases = new Int32Array(count).map((_, i) => i);
    const light = [...shares.keys()].filter((i) => shares[i] < 1);
    const heavy = [...shares.keys()].filter((i) => shares[i] >= 1);
    while (light.length > 0 && heavy.length > 0) {
      const small = light.pop() as number;
      const large = heavy.pop() as number;
      this.#aliases[small] = large;
      shares[large] -= 1 - shares[small];
      (shares[large] < 1 ? light : heavy).push(large);
    }
  }

  draw(random: Random): number {
    for (;;) {
      const point = random.fraction() * this.#aliases.length;
      const column = point | 0;
      // Arithmetic, since a branch here would be mispredicted half the time.
      const isAlias = +(point - column >= this.#keepShares[column]);
      const bucket = column + isAlias * (this.#aliases[column] - column);
      const start = this.#starts[bucket];
      const rank = start + ((random.fraction() * (this.#starts[bucket + 1] - start)) | 0);
      const test = random.fraction();
      if (test < this.#sureShares[bucket] || test < ((start + 1) / (rank + 1)) ** this.#exponent) return rank;
    }
  }
}
