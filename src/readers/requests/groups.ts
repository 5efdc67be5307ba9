import { BatchBuilder, idRange, withRoom } from '../../core/batch.js';
import type { Batch } from '../../core/types.js';
import { DROPPED, type SelectedRows } from '../scan/rows.js';

const BATCH_REQUESTS = 8192;

function isSorted(values: Uint32Array | Float64Array): boolean {
  for (let i = 1; i < values.length; i++) if (values[i] < values[i - 1]) return false;
  return true;
}

/** Holds string ids, in runs of adjacent rows that belong to one request. */
export class Groups {
  #stringIds = new Uint32Array(1024);
  #runs = 0;
  /** By run: its request, and where its string ids start. One more start follows the last run. */
  #requests = new Uint32Array(1024);
  #starts = new Uint32Array(1024);

  /** Takes the items of the rows that were not dropped. It leaves out negative ids, and returns how many those were. */
  add({ count, ends, requests }: SelectedRows, stringIds: Int32Array): number {
    let runs = this.#runs;
    let length = this.#starts[runs];
    let missing = 0;
    this.#stringIds = withRoom(this.#stringIds, length + stringIds.length);
    this.#requests = withRoom(this.#requests, runs + count + 1);
    this.#starts = withRoom(this.#starts, runs + count + 1);
    const held = this.#stringIds;
    const runRequests = this.#requests;
    const starts = this.#starts;
    for (let row = 0, at = 0; row < count; at = ends[row++]) {
      if (requests[row] === DROPPED) continue;
      for (const end = ends[row]; at < end; at++) {
        if (stringIds[at] >= 0) held[length++] = stringIds[at];
        else missing++;
      }
      if (length > starts[runs] && (runs === 0 || requests[row] !== runRequests[runs - 1]))
        runRequests[runs++] = requests[row];
      starts[runs] = length;
    }
    this.#runs = runs;
    return missing;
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
    const start = this.#starts[whole];
    const end = this.#starts[this.#runs];
    if (start > 0) this.#stringIds.copyWithin(0, start, end);
    this.#requests[0] = this.#requests[whole];
    this.#starts[1] = end - start;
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
    const held = this.#stringIds;
    const requests = this.#requests;
    const starts = this.#starts;
    const runs = this.#runs;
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
