/** Budgets count in units of 1/lcm(1..16), which doubles hold exactly for every request size that is benchmarked. */
export const UNITS = 720720;

/**
 * DLM in plain TypeScript. A baseline trusts its input: it checks no id, and expects no repeats in a request.
 * Each one writes the step out for itself, so that its calls stay monomorphic.
 */
export interface Baseline {
  access: number;
  reorder: number;
  /** Serves `items[start .. end]`. */
  serve(items: ArrayLike<number>, start: number, end: number): void;
}

/** Sorts the first `count` ids by `keys[id]`, upwards. Few items are ever due at once. */
export function insertionSort(ids: Int32Array, count: number, keys: Int32Array): void {
  for (let i = 1; i < count; i++) {
    const id = ids[i];
    let at = i;
    for (; at > 0 && keys[ids[at - 1]] > keys[id]; at--) ids[at] = ids[at - 1];
    ids[at] = id;
  }
}
