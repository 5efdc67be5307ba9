import type { Random } from '../core/random.js';

/** A bucket's width is the largest power of two within this share of its first rank. */
const BUCKET_SPREAD = 1 / 64;
/** A random word picks one of 2^11 columns, which is enough buckets for any n, and has 21 bits left. */
const SHARE_BITS = 21;
const COLUMNS = 2 ** (32 - SHARE_BITS);
const DRAWS_AHEAD = 512;

/** Vose's method. Column i stands for itself with the share `keeps[i] / 2^21`, and otherwise for `aliases[i]`. */
function aliasTable(weights: Float64Array): { keeps: Int32Array; aliases: Int32Array } {
  const mean = weights.reduce((sum, weight) => sum + weight) / weights.length;
  const shares = weights.map((weight) => weight / mean);
  const aliases = new Int32Array(weights.length).map((_, i) => i);
  const light = [...shares.keys()].filter((i) => shares[i] < 1);
  const heavy = [...shares.keys()].filter((i) => shares[i] >= 1);
  while (light.length > 0 && heavy.length > 0) {
    const small = light.pop() as number;
    const large = heavy.pop() as number;
    aliases[small] = large;
    shares[large] -= 1 - shares[small];
    (shares[large] < 1 ? light : heavy).push(large);
  }
  return { keeps: Int32Array.from(shares, (share) => Math.round(Math.min(share, 1) * 2 ** SHARE_BITS)), aliases };
}

/**
 * Draws ranks 0..n-1 with weights (rank + 1)^-exponent, in constant time and memory. An alias table picks a bucket of
 * nearly equal ranks, and rejection corrects for the rest. Nearly every draw takes only integer arithmetic.
 */
export class Zipf {
  readonly #n: number;
  readonly #exponent: number;
  readonly #starts = new Int32Array(COLUMNS + 1);
  /** The weight of each bucket's last rank over that of its first, in 31 bits: a test under this needs no power. */
  readonly #sures = new Int32Array(COLUMNS);
  readonly #table: { keeps: Int32Array; aliases: Int32Array };
  readonly #words = new Int32Array(3 * DRAWS_AHEAD);
  readonly #ranks = new Int32Array(DRAWS_AHEAD);
  #ready = 0;

  constructor(n: number, exponent: number) {
    this.#n = n;
    this.#exponent = exponent;
    const weights = new Float64Array(COLUMNS);
    for (let bucket = 0, start = 0; start < n; bucket++) {
      const width = 2 ** (31 - Math.clz32(Math.max(1, start * BUCKET_SPREAD)));
      weights[bucket] = width * (start + 1) ** -exponent;
      this.#sures[bucket] = ((start + 1) / (start + width)) ** exponent * (2 ** 31 - 1);
      start += width;
      this.#starts[bucket + 1] = start;
    }
    this.#table = aliasTable(weights);
  }

  draw(random: Random): number {
    while (this.#ready === 0) this.#drawAhead(random);
    return this.#ranks[--this.#ready];
  }

  #drawAhead(random: Random): void {
    const words = this.#words;
    const starts = this.#starts;
    const { keeps, aliases } = this.#table;
    random.fill(words);
    let ready = 0;
    for (let at = 0; at < 3 * DRAWS_AHEAD; at += 3) {
      const column = words[at] >>> SHARE_BITS;
      // All ones or all zeros: a branch here would be mispredicted half the time.
      const isKept = ((words[at] & ((1 << SHARE_BITS) - 1)) - keeps[column]) >> 31;
      const bucket = (column & isKept) | (aliases[column] & ~isKept);
      const start = starts[bucket];
      const rank = start + (words[at + 1] & (starts[bucket + 1] - start - 1));
      const test = words[at + 2] >>> 1;
      const isAccepted = test <= this.#sures[bucket] || test < ((start + 1) / (rank + 1)) ** this.#exponent * 2 ** 31;
      if (isAccepted && rank < this.#n) this.#ranks[ready++] = rank;
    }
    this.#ready = ready;
  }
}
