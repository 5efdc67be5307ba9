// The inversions between two lists of the same items.
import { countInversions } from '../../core/inversions.js';
import type { KernelList } from '../../kernel/list.js';

const FIRST_PAGE = 32;

/**
 * Whether a look at the fronts shows that the lists are at least `limit` apart. An item that stands k places further
 * forward in one list has passed at least k others, and no inversion counts for two items.
 */
function isSurelyApart(a: KernelList, b: KernelList, limit: number): boolean {
  let [forwardInA, forwardInB] = [0, 0];
  for (let offset = 0, length = FIRST_PAGE; offset + length <= a.size / 8; offset += length, length *= 2) {
    const [frontOfA, frontOfB] = [a.read(offset, length), b.read(offset, length)];
    for (let i = 0; i < length; i++) {
      forwardInA += Math.max(0, b.position(frontOfA[i]) - (offset + i + 1));
      forwardInB += Math.max(0, a.position(frontOfB[i]) - (offset + i + 1));
    }
    if (Math.max(forwardInA, forwardInB) >= limit) return true;
  }
  return false;
}

/** Exact if it is below `limit`, and otherwise perhaps Infinity, which is often much quicker to tell. */
export function distanceBetween(a: KernelList, b: KernelList, limit = Infinity): number {
  if (a === b) return 0;
  if (limit < Infinity && isSurelyApart(a, b, limit)) return Infinity;
  return countInversions(a.read(0, a.size), b.read(0, b.size), b.capacity);
}
