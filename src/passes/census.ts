// What an input that is not held is like, and that it stays so from pass to pass.
import { longestRequest, requestCount, withoutRepeats, withRoom } from '../core/batch.js';
import { checkArray, checkBatch } from '../core/checks.js';
import { formatCount } from '../core/text.js';
import type { Batch } from '../core/types.js';
import { eachPass, type Work } from './drive.js';

/** The size of an input, once empty requests and repeats within a request are left out. */
export interface Shape {
  requests: number;
  /** The requested items of all requests. */
  ids: number;
  /** The items of the longest request. */
  longest: number;
  /** A hash of the requests. An input has none if it is sure to be sound, and the same in every pass. */
  digest?: number;
}

/** Of a batch that holds only sets. */
export function shapeOf(trace: Batch): Shape {
  const { offsets } = trace;
  const requests = requestCount(trace);
  return { requests, ids: offsets[requests] - offsets[0], longest: longestRequest(trace) };
}

/** Checks the batches of one pass, and sums them up. */
export class Census implements Shape {
  requests = 0;
  ids = 0;
  longest = 0;
  digest = 0;
  #batches = 0;
  #marks = new Uint8Array(0);

  get shape(): Shape {
    const { requests, ids, longest, digest } = this;
    return { requests, ids, longest, digest };
  }

  /** Returns the batch as sets. Its ids must be below `n`. */
  add(batch: Batch, n: number): Batch {
    const name = `batch ${this.#batches++} of the pass`;
    checkArray(`The items of ${name}`, batch?.items);
    checkArray(`The offsets of ${name}`, batch.offsets);
    checkBatch(batch.items, batch.offsets, n, name);
    this.#marks = withRoom(this.#marks, n);
    const sets = withoutRepeats(batch, this.#marks);
    const { requests, ids, longest } = shapeOf(sets);
    this.requests += requests;
    this.ids += ids;
    this.longest = Math.max(this.longest, longest);
    this.digest = digestOf(sets, this.digest);
    return sets;
  }
}

/** It does not depend on where one batch ends and the next begins. */
function digestOf({ items, offsets }: Batch, digest: number): number {
  for (let t = 1; t < offsets.length; t++) {
    for (let at = offsets[t - 1]; at < offsets[t]; at++) digest = Math.imul(digest ^ items[at], 0x9e3779b1);
    digest = ~(digest ^ (digest >>> 15));
  }
  return digest;
}

export function* takeCensus(n: number): Work<Shape> {
  const census = new Census();
  yield { name: 'reading', take: (batch) => census.add(batch, n) };
  return census.shape;
}

/** The work sees only sets of ids below `n`, and is stopped if a pass differs from the one that gave `shape`. */
export function verified<Result>(work: Work<Result>, n: number, shape: Shape): Work<Result> {
  if (shape.digest === undefined) return work;
  const changed = (cause?: unknown): Error =>
    new Error(
      `The input changed between two passes over it: its first reading had ${formatCount(shape.requests)} requests, ` +
        'and a later one was not the same',
      { cause },
    );
  return eachPass(work, function* (pass) {
    const census = new Census();
    const setsOf = (batch: Batch): Batch => {
      try {
        return census.add(batch, n);
      } catch (cause) {
        throw changed(cause);
      }
    };
    yield {
      name: pass.name,
      take(batch) {
        const sets = setsOf(batch);
        if (census.requests > shape.requests || census.longest > shape.longest) throw changed();
        pass.take(sets);
      },
    };
    if (census.requests !== shape.requests || census.digest !== shape.digest) throw changed();
  });
}
