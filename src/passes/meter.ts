// Sums up what a policy does over time, in a size that does not depend on the input's length.
import { requestCount, sliceBatch } from '../core/batch.js';
import type { Batch } from '../core/types.js';
import { eachPass, type Pass, type Work } from './drive.js';

const MOST_STRETCHES = 100;

export interface Timeline {
  /** The first requests, which are served but not measured. */
  warmup: number;
  /** All the requests, where that is known before the pass. */
  requests?: number;
}

/** Hands the first `count` requests of a pass to `early`, and the rest to `late`. */
export function splitAt(count: number, early: Pass['take'], late: Pass['take']): Pass['take'] {
  let left = count;
  return (batch) => {
    const length = requestCount(batch);
    const cut = Math.min(left, length);
    left -= cut;
    if (cut > 0) early(sliceBatch(batch, 0, cut));
    if (cut < length) late(sliceBatch(batch, cut, length));
  };
}

/** The same work, on the requests after the warm-up. */
export function afterWarmup<Result>(warmup: number, work: Work<Result>): Work<Result> {
  return eachPass(work, function* (pass) {
    yield { name: pass.name, take: splitAt(warmup, () => {}, pass.take) };
  });
}

/**
 * Cuts the requests after the warm-up into at most 100 stretches. Where their number is known, the stretches share them
 * evenly. Otherwise they start short, and are merged in pairs whenever there would be too many.
 */
export class Meter {
  /** The requests so far, without the warm-up. */
  requests = 0;
  #sums: number[] = [];
  #length: number;
  readonly #warmup: number;
  readonly #isKnown: boolean;

  constructor({ warmup, requests }: Timeline, leastLength: number) {
    const counted = (requests ?? 0) - warmup;
    const stretches = Math.max(1, Math.min(MOST_STRETCHES, Math.floor(counted / leastLength)));
    this.#warmup = warmup;
    this.#isKnown = requests !== undefined;
    this.#length = leastLength;
    this.#endOf = (count) => (this.#isKnown ? Math.round((counted * count) / stretches) : count * this.#length);
  }

  /** Where the first `count` stretches end. */
  readonly #endOf: (count: number) => number;

  /** Has `serve` serve the batch, in parts that each lie within a stretch, and books the amounts that it returns. */
  take(batch: Batch, serve: (part: Batch) => number): void {
    for (let t = 0; t < requestCount(batch); ) {
      if (this.requests === this.#endOf(this.#sums.length)) this.#startStretch();
      const count = Math.min(requestCount(batch) - t, this.#endOf(this.#sums.length) - this.requests);
      this.#sums[this.#sums.length - 1] += serve(sliceBatch(batch, t, t + count));
      this.requests += count;
      t += count;
    }
  }

  #startStretch(): void {
    const sums = this.#sums;
    if (sums.length === MOST_STRETCHES && !this.#isKnown) {
      this.#sums = Array.from({ length: sums.length / 2 }, (_, i) => sums[2 * i] + sums[2 * i + 1]);
      this.#length *= 2;
    }
    this.#sums.push(0);
  }

  get sum(): number {
    return this.#sums.reduce((sum, amount) => sum + amount, 0);
  }

  /** For each stretch: the request that ends it, counting the warm-up, and the mean amount of its requests. */
  get stretches(): { end: number; mean: number }[] {
    return this.#sums.map((sum, i) => {
      const end = Math.min(this.#endOf(i + 1), this.requests);
      return { end: this.#warmup + end, mean: sum / (end - this.#endOf(i)) };
    });
  }
}
