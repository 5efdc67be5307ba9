import type { Batch } from '../core/types.js';

const SPACE = 32;
const LINE_FEED = 10;
const ZERO = 48;
/** Ten digits and a separator. */
const MOST_BYTES_PER_ID = 11;
const CHUNK_REQUESTS = 16384;

function encode({ items, offsets }: Batch, first: number, end: number): Uint8Array {
  const bytes = Buffer.allocUnsafe(MOST_BYTES_PER_ID * (offsets[end] - offsets[first]));
  // Backwards, which is the way that digits come.
  let at = bytes.length;
  for (let t = end; t > first; t--) {
    for (let i = offsets[t] - 1; i >= offsets[t - 1]; i--) {
      bytes[--at] = i === offsets[t] - 1 ? LINE_FEED : SPACE;
      let id = items[i];
      do {
        bytes[--at] = ZERO + (id % 10);
        id = (id / 10) >>> 0;
      } while (id > 0);
    }
  }
  return bytes.subarray(at);
}

/** Batches as whitespace-separated ids, a request on each line. */
export function* basketLines(batches: Iterable<Batch>): Generator<Uint8Array> {
  for (const batch of batches) {
    const count = batch.offsets.length - 1;
    for (let t = 0; t < count; t += CHUNK_REQUESTS) yield encode(batch, t, Math.min(t + CHUNK_REQUESTS, count));
  }
}
