// The statistics of a list under the policy page, as assembly/kernel/lists/scored-list.ts lays them out: doubles of the
// whole list, and then of each item. The kernel has the items' by id. A copy has them in list order, so it needs no ids.
import { ATTENTION_BYTES, Evidence, ItemStats, ListStats } from '../wasm/kernel-layout.generated.js';

export const ATTENTION_STATS = ATTENTION_BYTES / 8;
/** The attention, the list's own, and then its evidence by order, by chance and by streak. */
export const LIST_STATS = ATTENTION_STATS + ListStats.length + 3 * Evidence.length;
export const ITEM_STATS = ItemStats.length;
export const NEWCOMERS = ATTENTION_STATS + ListStats.indexOf('newcomers');

export function statsLength(items: number): number {
  return LIST_STATS + ITEM_STATS * items;
}

export function copyStats(inKernel: Float64Array, order: Uint32Array): Float64Array {
  const copy = new Float64Array(statsLength(order.length));
  copy.set(inKernel.subarray(0, LIST_STATS));
  for (let i = 0; i < order.length; i++) {
    for (let field = 0; field < ITEM_STATS; field++)
      copy[statsLength(i) + field] = inKernel[statsLength(order[i]) + field];
  }
  return copy;
}

export function restoreStats(inKernel: Float64Array, order: Uint32Array, copy: Float64Array): void {
  inKernel.set(copy.subarray(0, LIST_STATS));
  for (let i = 0; i < order.length; i++) {
    for (let field = 0; field < ITEM_STATS; field++)
      inKernel[statsLength(order[i]) + field] = copy[statsLength(i) + field];
  }
}

/** Far above what any list reaches, and low enough that no product of a few such numbers overflows. */
const LARGEST = 2 ** 64;
/** The two that may be negative: the clicks that streaks foretold, and an item's streak. */
const LIST_SIGNED = LIST_STATS - Evidence.length + Evidence.indexOf('clicks');
const ITEM_SIGNED = ItemStats.indexOf('streak');
const SCORED_AT = ItemStats.indexOf('scoredAt');

/** Whether the kernel makes only finite, positive scores of these, as its tree needs. */
export function arePossible(stats: Float64Array): boolean {
  const served = stats[ATTENTION_STATS + ListStats.indexOf('served')];
  return stats.every((value, i) => {
    const field = i < LIST_STATS ? -1 : (i - LIST_STATS) % ITEM_STATS;
    const least = i === LIST_SIGNED || field === ITEM_SIGNED ? -LARGEST : 0;
    return value >= least && value <= (field === SCORED_AT ? served : LARGEST);
  });
}
