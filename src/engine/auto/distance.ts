// The inversions between two lists of the same items.
import { countInversions } from '../../core/inversions.js';

export interface Order {
  readonly size: number;
  /** Every id is below it. */
  readonly capacity: number;
  read(offset: number, count: number): Uint32Array;
  positionsOf(items: Uint32Array): Uint32Array;
}

const FIRST_PAGE = 32;

/**
 * Whether a look at the fronts shows that the lists are at least `limit` apart. An item that stands k places further
 * forward in one list has passed at least k others, and no inversion counts for two items.
 */
function isSurelyApart(a: Order, b: Order, limit: number): boolean {
  let forwardInA = 0;
  let forwardInB = 0;
  for (let offset = 0, length = FIRST_PAGE; offset + length <= a.size / 8; offset += length, length *= 2) {
    const placesInB = b.positionsOf(a.read(offset, length));
    const placesInA = a.positionsOf(b.read(offset, length));
    for (let i = 0; i < length; i++) {
      forwardInA += Math.max(0, placesInB[i] - (offset + i + 1));
      forwardInB += Math.max(0, placesInA[i] - (offset + i + 1));
    }
    if (Math.max(forwardInA, forwardInB) >= limit) return true;
  }
  return false;
}

/** Exact if it is below `limit`, and otherwise perhaps Infinity, which is often much quicker to tell. */
export function distanceBetween(a: Order, b: Order, limit = Infinity): number {
  if (a === b) return 0;
  if (limit < Infinity && isSurelyApart(a, b, limit)) return Infinity;
  return countInversions(a.read(0, a.size), b.read(0, b.size), b.capacity);
}
