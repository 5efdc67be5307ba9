// The proof: from any prices and rents, a least cost for every prefix, in whole numbers. docs/offline.md has the argument.
import { byItem, duals, items, leastCost, n, offsets, order, Words } from './memory';
import { DUAL_BYTES, PRICE, RENT } from './search';

/** Prices and rents are rounded to 2^-32, and are at most 1. With under 2^30 ids no sum overflows. */
const UNIT_BITS: i64 = 32;
const ONE: i64 = 1 << UNIT_BITS;
const ENTRY_COST: i64 = ONE;

function unitsOf(value: f32): i64 {
  return max(0, min(ONE, <i64>(value * <f32>ONE)));
}

/** Raises `leastCost[k]` for every k, by the prices and rents that one lane has for requests 1 to `count` − 1. */
export function certify(count: u32, lane: u32): void {
  // For each item: what being held at its next request is worth over not being held, plus the rents from there on.
  const worths = byItem;
  memory.fill(worths, 0, n << 3);
  let rents: i64 = 0;
  let bound: i64 = 0;
  for (let t = count; t-- > 1; ) {
    const price = unitsOf(load<f32>(duals + t * DUAL_BYTES + (lane << 2), PRICE));
    const rent = unitsOf(load<f32>(duals + t * DUAL_BYTES + (lane << 2), RENT));
    bound += price;
    for (let at = Words.get(offsets, t), end = Words.get(offsets, t + 1); at < end; at++) {
      const address = worths + (Words.get(items, at) << 3);
      const worth = price - rent + max(0, load<i64>(address) - rents);
      // What is worth more than the entry is the item's gain, since it can enter here.
      const gain = max(0, worth - ENTRY_COST);
      bound -= gain;
      store<i64>(address, worth - gain + rents + rent);
    }
    rents += rent;
  }
  for (let k: u32 = 0; k < n && bound > 0; k++) {
    Words.set(leastCost, k, max(Words.get(leastCost, k), <u32>((bound + ONE - 1) >> UNIT_BITS)));
    // One more place to rent, and one more item that is held from the start.
    bound -= rents + max(0, load<i64>(worths + (Words.get(order, k) << 3)) - rents);
  }
}
