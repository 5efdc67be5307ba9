import { requestCount } from '../core/batch.js';
import type { Batch } from '../core/types.js';

export interface MergedTrace extends Batch {
  /** How often each request occurs. */
  counts: Float64Array;
}

/** The same for any order of the items. */
function hashOf({ items, offsets }: Batch, t: number): number {
  let hash = 0;
  for (let at = offsets[t]; at < offsets[t + 1]; at++) {
    const mixed = Math.imul(items[at] + 1, 0x9e3779b1);
    hash = (hash + Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b)) | 0;
  }
  return hash ^ (hash >>> 16);
}

/** Joins equal requests, which must be sets. One probe for each: a collision only leaves two equal ones apart. */
export function mergeEqual(trace: Batch, n: number): MergedTrace {
  const { items, offsets } = trace;
  const m = requestCount(trace);
  const mask = 2 ** Math.ceil(Math.log2(2 * m + 1)) - 1;
  const latest = new Uint32Array(mask + 1);
  const heldBy = new Uint32Array(n);
  const isEqual = (a: number, b: number): boolean => {
    if (offsets[a + 1] - offsets[a] !== offsets[b + 1] - offsets[b]) return false;
    for (let at = offsets[a]; at < offsets[a + 1]; at++) heldBy[items[at]] = a + 1;
    for (let at = offsets[b]; at < offsets[b + 1]; at++) if (heldBy[items[at]] !== a + 1) return false;
    return true;
  };
  const counts = new Float64Array(m);
  for (let t = 0; t < m; t++) {
    const slot = hashOf(trace, t) & mask;
    if (latest[slot] === 0 || !isEqual(t, latest[slot] - 1)) latest[slot] = t + 1;
    counts[latest[slot] - 1]++;
  }
  const merged = { items: new Uint32Array(items.length), offsets: new Uint32Array(m + 1) };
  let length = 0;
  let kept = 0;
  for (let t = 0; t < m; t++) {
    if (counts[t] === 0) continue;
    for (let at = offsets[t]; at < offsets[t + 1]; at++) merged.items[length++] = items[at];
    counts[kept++] = counts[t];
    merged.offsets[kept] = length;
  }
  return {
    items: merged.items.subarray(0, length),
    offsets: merged.offsets.subarray(0, kept + 1),
    counts: counts.subarray(0, kept),
  };
}
