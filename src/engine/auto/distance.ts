// The inversions between two lists of the same items.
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

/** Items that stand together in both lists cross the others as one, so a long list that has seen little is quick. */
function countInversions(a: KernelList, b: KernelList): number {
  const { size } = a;
  const rankOf = new Uint32Array(b.capacity);
  b.eachPage(0, size, (items, done) => {
    for (let i = 0; i < items.length; i++) rankOf[items[i]] = done + i;
  });
  // A Fenwick tree, by rank in b, of the items of a that have come so far.
  const seen = new Uint32Array(size + 1);
  let [inversions, counted, start, length] = [0, 0, 0, 0];
  const endRun = (): void => {
    let behind = counted;
    for (let at = start; at > 0; at &= at - 1) behind -= seen[at];
    for (let at = start + 1; at <= size; at += at & -at) seen[at] += length;
    inversions += behind * length;
    counted += length;
  };
  a.eachPage(0, size, (items) => {
    for (let i = 0; i < items.length; i++, length++) {
      if (rankOf[items[i]] === start + length) continue;
      endRun();
      start = rankOf[items[i]];
      length = 0;
    }
  });
  endRun();
  return inversions;
}

/** Exact if it is below `limit`, and otherwise perhaps Infinity, which is often much quicker to tell. */
export function distanceBetween(a: KernelList, b: KernelList, limit = Infinity): number {
  if (a === b) return 0;
  return limit < Infinity && isSurelyApart(a, b, limit) ? Infinity : countInversions(a, b);
}
