import { BatchBuilder, idRange, withRoom } from '../../core/batch.js';
import type { Batch } from '../../core/types.js';

const BATCH_REQUESTS = 8192;

/** Holds the rows of requests that may not be adjacent or in order: two ids for each, and no text. */
export class Groups {
  #count = 0;
  /** By key: its request + 1. */
  #requestOfKey = new Uint32Array(1024);
  /** By request: its earliest time, in each of the two readings. */
  #times = new Float64Array(0);
  #rows = 0;
  #requests = new Uint32Array(1024);
  #spellings = new Uint32Array(1024);

  get count(): number {
    return this.#count;
  }

  /** Requests are numbered in the order of their first rows. */
  requestOf(key: number, times?: readonly number[]): number {
    this.#requestOfKey = withRoom(this.#requestOfKey, key + 1);
    const isNew = this.#requestOfKey[key] === 0;
    if (isNew) this.#requestOfKey[key] = ++this.#count;
    const request = this.#requestOfKey[key] - 1;
    if (times) {
      this.#times = withRoom(this.#times, 2 * this.#count);
      for (const reading of [0, 1]) {
        const at = 2 * request + reading;
        if (isNew || times[reading] < this.#times[at]) this.#times[at] = times[reading];
      }
    }
    return request;
  }

  add(request: number, spelling: number): void {
    if (this.#rows === this.#requests.length) {
      this.#requests = withRoom(this.#requests, this.#rows + 1);
      this.#spellings = withRoom(this.#spellings, this.#rows + 1);
    }
    this.#requests[this.#rows] = request;
    this.#spellings[this.#rows++] = spelling;
  }

  /** All the requests. With a `reading` they are sorted by it, and equal times keep the file's order. */
  *batches(reading?: number): Generator<Batch> {
    const { items, offsets } = this.#byRequest();
    const order = idRange(this.#count);
    const times = this.#times;
    if (reading !== undefined) order.sort((a, b) => times[2 * a + reading] - times[2 * b + reading] || a - b);
    const builder = new BatchBuilder();
    for (let i = 0; i < order.length; i++) {
      for (let at = offsets[order[i]]; at < offsets[order[i] + 1]; at++) builder.push(items[at]);
      builder.endRequest();
      if (builder.requests === BATCH_REQUESTS) yield builder.take();
    }
    yield builder.take();
  }

  /** A stable counting sort. */
  #byRequest(): Batch {
    const requests = this.#requests;
    const offsets = new Uint32Array(this.#count + 2);
    for (let row = 0; row < this.#rows; row++) offsets[requests[row] + 2]++;
    for (let i = 2; i < offsets.length; i++) offsets[i] += offsets[i - 1];
    const items = new Uint32Array(this.#rows);
    for (let row = 0; row < this.#rows; row++) items[offsets[requests[row] + 1]++] = this.#spellings[row];
    return { items, offsets };
  }
}
