import { BatchBuilder, idRange, withRoom } from '../../core/batch.js';
import type { Batch } from '../../core/types.js';

const BATCH_REQUESTS = 8192;

function isSorted(values: Uint32Array | Float64Array): boolean {
  for (let i = 1; i < values.length; i++) if (values[i] < values[i - 1]) return false;
  return true;
}

/** Holds string ids, in runs of adjacent rows that belong to one request. */
export class Groups {
  #stringIds = new Uint32Array(1024);
  #length = 0;
  #runs = 0;
  /** By run: its request, and where its string ids start. One more start follows the last run. */
  #requests = new Uint32Array(1024);
  #starts = new Uint32Array(1024);

  readonly push = (stringId: number): void => {
    if (this.#length === this.#stringIds.length) this.#stringIds = withRoom(this.#stringIds, this.#length + 1);
    this.#stringIds[this.#length++] = stringId;
  };

  /** Gives this request what has been pushed since the last row. */
  endRow(request: number): void {
    if (this.#length === this.#starts[this.#runs]) return;
    if (this.#runs === 0 || request !== this.#requests[this.#runs - 1]) {
      this.#requests = withRoom(this.#requests, this.#runs + 2);
      this.#starts = withRoom(this.#starts, this.#runs + 2);
      this.#requests[this.#runs++] = request;
    }
    this.#starts[this.#runs] = this.#length;
  }

  /** A copy of the runs from `first` up to `end`, each as a request. */
  #slice(first: number, end: number): Batch {
    const offsets = this.#starts.slice(first, end + 1);
    const start = offsets[0];
    for (let run = 0; start > 0 && run < offsets.length; run++) offsets[run] -= start;
    return { items: this.#stringIds.slice(start, this.#starts[end]), offsets };
  }

  /** Hands over each run as a request, and starts again. With `mayGoOn` the last one stays. */
  take(mayGoOn = false): Batch {
    const whole = mayGoOn ? Math.max(0, this.#runs - 1) : this.#runs;
    const batch = this.#slice(0, whole);
    const [start, end] = [this.#starts[whole], this.#starts[this.#runs]];
    if (start > 0) this.#stringIds.copyWithin(0, start, end);
    this.#requests[0] = this.#requests[whole];
    this.#starts[1] = end - start;
    this.#length = end - start;
    this.#runs -= whole;
    return batch;
  }

  /** The `count` requests in the order of their first rows, or of their `times`, where equal ones keep that order. */
  *batches(count: number, times?: Float64Array): Generator<Batch> {
    const isInTime = !times || isSorted(times);
    if (isInTime && isSorted(this.#requests.subarray(0, this.#runs))) {
      for (let run = 0; run < this.#runs; run += BATCH_REQUESTS)
        yield this.#slice(run, Math.min(run + BATCH_REQUESTS, this.#runs));
      return;
    }
    const { items, offsets } = this.#byRequest(count);
    const order = idRange(count);
    if (!isInTime) order.sort((a, b) => times[a] - times[b] || a - b);
    const builder = new BatchBuilder();
    for (let i = 0; i < count; i++) {
      for (let at = offsets[order[i]]; at < offsets[order[i] + 1]; at++) builder.push(items[at]);
      builder.endRequest();
      if (builder.requests === BATCH_REQUESTS) yield builder.take();
    }
    yield builder.take();
  }

  /** A stable counting sort. */
  #byRequest(count: number): Batch {
    const [held, requests, starts, runs] = [this.#stringIds, this.#requests, this.#starts, this.#runs];
    const offsets = new Uint32Array(count + 2);
    for (let run = 0; run < runs; run++) offsets[requests[run] + 2] += starts[run + 1] - starts[run];
    for (let i = 2; i < offsets.length; i++) offsets[i] += offsets[i - 1];
    const items = new Uint32Array(starts[runs]);
    for (let run = 0; run < runs; run++) {
      for (let at = starts[run]; at < starts[run + 1]; at++) items[offsets[requests[run] + 1]++] = held[at];
    }
    return { items, offsets };
  }
}
