import { checkChoice, checkInteger, checkOptions, MAX_ITEMS } from '../core/checks.js';
import { DEFAULT_SEED, Random } from '../core/random.js';
import { describe } from '../core/text.js';
import type { Batch } from '../core/types.js';
import { Zipf } from './zipf.js';

export const WORKLOADS = ['uniform', 'zipf', 'drift'] as const;

export type WorkloadKind = (typeof WORKLOADS)[number];

export interface WorkloadOptions {
  n: number;
  requests: number;
  /** The distinct items in a request, or a range to draw that from. 4 by default, or n if that is less. */
  size?: number | readonly [least: number, most: number];
  /** 1 by default. */
  seed?: number;
  /** For `zipf` and `drift`: the k-th favourite has the weight k^-exponent. 1 by default. */
  exponent?: number;
  /** For `drift`: the customer segments, each with favourites of its own. 8 by default. */
  segments?: number;
  /** For `drift`: the requests after which every segment gets a new favourite. 1,000 by default. */
  period?: number;
}

const BATCH_ITEMS = 32768;
/** Up to this size, looking through a request for a repeat is faster than a table of flags. */
const SEARCH_UP_TO = 16;
/** A steep Zipf law may never draw enough distinct ranks. After this many repeats, take the best unused one. */
const REDRAWS = 64;
const MAX_SEGMENTS = 1_000_000;

function gcd(a: number, b: number): number {
  return b === 0 ? a : gcd(b, a % b);
}

class Source {
  readonly #n: number;
  readonly #least: number;
  readonly most: number;
  readonly #period: number;
  readonly #random: Random;
  readonly #zipf: Zipf | undefined;
  /** Rank k of a segment is the item (favourite + k·stride) mod n, which scatters its tastes over the list. */
  readonly #favourites: Int32Array;
  readonly #stride: number;
  readonly #taken: Uint8Array | undefined;
  #sinceDrift = 0;

  constructor(kind: WorkloadKind, options: WorkloadOptions) {
    const { n, size = Math.min(4, n), seed = DEFAULT_SEED, exponent = 1, segments = 8, period = 1000 } = options;
    this.#n = checkInteger('n', n, 1, MAX_ITEMS);
    const [least, most] = Array.isArray(size) ? size : [size, size];
    this.#least = checkInteger('size', least, 1, n);
    this.most = checkInteger('size', most, least, n);
    if (typeof exponent !== 'number' || !(exponent >= 0 && exponent <= 16)) {
      throw new RangeError(`exponent must be a number from 0 to 16, but is ${describe(exponent)}`);
    }
    checkInteger('segments', segments, 1, MAX_SEGMENTS);
    checkInteger('period', period, 1);
    this.#period = kind === 'drift' ? period : 0;
    this.#random = new Random(seed, 'workload');
    this.#zipf = kind === 'uniform' ? undefined : new Zipf(n, exponent);
    this.#favourites = new Int32Array(kind === 'drift' ? segments : 1).map(() => this.#random.below(n));
    let stride = Math.floor(n * (0.25 + this.#random.fraction() / 2)) + 1;
    while (gcd(stride, n) !== 1) stride++;
    this.#stride = stride;
    this.#taken = most > SEARCH_UP_TO ? new Uint8Array(n) : undefined;
  }

  #itemOfRank(favourite: number, rank: number): number {
    const unwrapped = favourite + rank * this.#stride;
    return (unwrapped - Math.floor(unwrapped / this.#n) * this.#n) | 0;
  }

  #isTaken(items: Uint32Array, start: number, end: number, item: number): boolean {
    if (this.#taken) return this.#taken[item] === 1;
    for (let at = start; at < end; at++) if (items[at] === item) return true;
    return false;
  }

  /** Writes one request from `start` on, and returns where it ends. */
  write(items: Uint32Array, start: number): number {
    const random = this.#random;
    const zipf = this.#zipf;
    const taken = this.#taken;
    const end = start + this.#least + random.below(this.most - this.#least + 1);
    const favourite = this.#favourites[random.below(this.#favourites.length)];
    for (let at = start, repeats = 0, spareRank = 0; at < end; ) {
      const item = zipf
        ? this.#itemOfRank(favourite, repeats < REDRAWS ? zipf.draw(random) : spareRank++)
        : random.below(this.#n);
      if (this.#isTaken(items, start, at, item)) {
        repeats++;
        continue;
      }
      if (taken) taken[item] = 1;
      items[at++] = item;
      repeats = 0;
    }
    if (taken) for (let at = start; at < end; at++) taken[items[at]] = 0;
    if (this.#period > 0 && ++this.#sinceDrift === this.#period) this.#drift();
    return end;
  }

  /** Each segment's least wanted item becomes its favourite, and the rest go down one rank. */
  #drift(): void {
    this.#sinceDrift = 0;
    const favourites = this.#favourites;
    for (let i = 0; i < favourites.length; i++) favourites[i] = this.#itemOfRank(favourites[i], this.#n - 1);
  }
}

function* batchesOf(source: Source, requests: number): Generator<Batch> {
  const batchRequests = Math.ceil(BATCH_ITEMS / source.most);
  for (let left = requests; left > 0; left -= batchRequests) yield nextBatch(source, Math.min(left, batchRequests));
}

function nextBatch(source: Source, count: number): Batch {
  const items = new Uint32Array(count * source.most);
  const offsets = new Uint32Array(count + 1);
  for (let t = 0; t < count; t++) offsets[t + 1] = source.write(items, offsets[t]);
  return { items: items.subarray(0, offsets[count]), offsets };
}

/** A seeded synthetic trace, a batch at a time. Its memory does not depend on the number of requests. */
export function generate(kind: WorkloadKind, options: WorkloadOptions): Generator<Batch> {
  checkChoice('workload', kind, WORKLOADS);
  checkOptions(options, ['n', 'requests', 'size', 'seed', 'exponent', 'segments', 'period']);
  return batchesOf(new Source(kind, options), checkInteger('requests', options.requests, 0));
}
