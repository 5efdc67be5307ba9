// Searches prices and rents for four sizes of prefix at once, one in each lane. It may be sloppy: certify.ts is not.
// The first request is left out, since its cost is known.
import { Lanes as L } from './lanes';
import { byItem, carried, duals, firstPosition, items, m, n, offsets, Words } from './memory';
import { Crowd } from './plan';

/** A request's record in `duals`: four lanes of each of these. */
export const PRICE: usize = 0;
export const RENT: usize = 16;
const PRICE_SPEED: usize = 32;
const RENT_SPEED: usize = 48;
export const DUAL_BYTES: u32 = 64;

/** Each lane's size of prefix, the mean rent that is expected there, and that over the one of its size before. */
const SIZES = memory.data(16, 16);
const EXPECTED_RENTS = memory.data(16, 16);
const RENT_CHANGES = memory.data(16, 16);

/** Rents are summed from nothing again after so many requests, or n, since a float has few digits. */
const LEAST_STRETCH: u32 = 1024;
/** Steps are shares of the value that they change, so a price of 0 needs this to leave it. */
const PRICE_FLOOR: f32 = 0.02;
const LEAST_RENT: f32 = 1e-12;
const PRICE_STEP: f32 = 0.15;
const RENT_STEP: f32 = 0.45;
const MOMENTUM: f32 = 0.8;

/** A prefix holds an item for about as long as a crowd of its size takes to serve, so that much rent is one entry. */
export function setSize(lane: u32, size: u32): void {
  let wait: u32 = 1;
  while (wait < m && <f32>size > Crowd.within(wait)) wait++;
  store<f32>(SIZES + (lane << 2), <f32>size);
  store<f32>(RENT_CHANGES + (lane << 2), 1 / <f32>wait / load<f32>(EXPECTED_RENTS + (lane << 2)));
  store<f32>(EXPECTED_RENTS + (lane << 2), 1 / <f32>wait);
}

/** Starts from prices that leave no item a gain: the rent since any of the request's items was last requested. */
export function startSearch(count: u32): void {
  for (let t: u32 = 0; t < count; t++) {
    let latest: u32 = 0;
    for (let at = Words.get(offsets, t), end = Words.get(offsets, t + 1); at < end; at++) {
      latest = max(latest, Words.get(byItem, Words.get(items, at)));
      Words.set(byItem, Words.get(items, at), t + 1);
    }
    for (let lane: usize = 0; lane < 16; lane += 4) {
      const rent = load<f32>(EXPECTED_RENTS + lane);
      store<f32>(duals + t * DUAL_BYTES + lane, min<f32>(1, rent * <f32>(t + 1 - latest)), PRICE);
      store<f32>(duals + t * DUAL_BYTES + lane, rent, RENT);
    }
  }
}

/** Goes on at the new sizes, from what the last ones found. */
export function resumeSearch(count: u32): void {
  for (let dual = duals; dual < duals + count * DUAL_BYTES; dual += DUAL_BYTES) {
    for (let lane: usize = 0; lane < 16; lane += 4) {
      store<f32>(dual + lane, load<f32>(dual + lane, RENT) * load<f32>(RENT_CHANGES + lane), RENT);
    }
  }
}

/**
 * From the last request to the first: what it is worth to an item to be held still, after each of its requests. It is left in
 * `carried`, and that for the start in `byItem`.
 */
function lookBack<V>(count: u32, lane: usize): void {
  const zero = L.all<V>(0);
  const one = L.all<V>(1);
  const worths = byItem + lane;
  for (let item: u32 = 0; item < n; item++) store<V>(worths + (item << 4), L.all<V>(-1));
  let at = Words.get(offsets, count);
  for (let t = count; t > 1; ) {
    let rents = zero;
    for (const stop = t - min(t - 1, max(n, LEAST_STRETCH)); t > stop; ) {
      const dual = duals + --t * DUAL_BYTES + lane;
      const rent = load<V>(dual, RENT);
      const profit = L.sub<V>(load<V>(dual, PRICE), rent);
      const rentsWithThis = L.add<V>(rents, rent);
      for (const start = Words.get(offsets, t); at > start; ) {
        const worth = worths + (Words.get(items, --at) << 4);
        const later = L.sub<V>(load<V>(worth), rents);
        store<V>(carried + lane + (at << 4), later);
        store<V>(worth, L.add<V>(L.min<V>(L.add<V>(L.max<V>(later, zero), profit), one), rentsWithThis));
      }
      rents = rentsWithThis;
    }
    for (let worth = worths; worth < worths + (n << 4); worth += 16) store<V>(worth, L.sub<V>(load<V>(worth), rents));
  }
}

/**
 * From the first request to the last: holds each item as far as that pays, raises the prices of requests that are left
 * unserved and the rents where too much is held, and lowers the others. A near tie holds a part, which steadies the search.
 */
function adjust<V>(count: u32, lane: usize, pace: f32, softness: f32): void {
  const zero = L.all<V>(0);
  const half = L.all<V>(0.5);
  const one = L.all<V>(1);
  const sharpness = L.all<V>(1 / softness);
  const size = load<V>(SIZES + lane);
  const perSize = L.div<V>(one, size);
  const momentum = L.all<V>(MOMENTUM);
  const priceStep = L.all<V>(pace * PRICE_STEP);
  const rentStep = L.all<V>(pace * RENT_STEP);
  const shares = byItem + lane;
  let held = zero;
  for (let item: u32 = 0; item < n; item++) {
    const isFirst = L.clamp<V>(L.sub<V>(size, L.all<V>(<f32>(Words.get(firstPosition, item) - 1))), zero, one);
    const share = L.clamp<V>(L.add<V>(L.mul<V>(load<V>(shares + (item << 4)), sharpness), half), zero, isFirst);
    store<V>(shares + (item << 4), share);
    held = L.add<V>(held, share);
  }
  let at = Words.get(offsets, 1);
  for (let t: u32 = 1; t < count; t++) {
    const dual = duals + t * DUAL_BYTES + lane;
    const price = load<V>(dual, PRICE);
    const rent = load<V>(dual, RENT);
    const onEntry = L.add<V>(L.mul<V>(L.sub<V>(L.sub<V>(price, rent), one), sharpness), half);
    let before = zero;
    let during = zero;
    let after = zero;
    for (const end = Words.get(offsets, t + 1); at < end; at++) {
      const address = shares + (Words.get(items, at) << 4);
      const later = L.mul<V>(load<V>(carried + lane + (at << 4)), sharpness);
      const share = load<V>(address);
      const serving = L.clamp<V>(L.add<V>(L.max<V>(later, zero), onEntry), share, one);
      const staying = L.clamp<V>(later, zero, serving);
      store<V>(address, staying);
      before = L.add<V>(before, share);
      during = L.add<V>(during, serving);
      after = L.add<V>(after, staying);
    }
    const others = L.sub<V>(held, before);
    held = L.add<V>(others, after);
    const unserved = L.max<V>(L.sub<V>(one, during), L.all<V>(-2));
    const priceSpeed = L.add<V>(L.mul<V>(load<V>(dual, PRICE_SPEED), momentum), unserved);
    const priceScale = L.mul<V>(priceStep, L.add<V>(L.add<V>(price, rent), L.all<V>(PRICE_FLOOR)));
    store<V>(dual, priceSpeed, PRICE_SPEED);
    store<V>(dual, L.clamp<V>(L.add<V>(price, L.mul<V>(priceSpeed, priceScale)), zero, one), PRICE);

    const excess = L.min<V>(L.sub<V>(L.mul<V>(L.add<V>(others, during), perSize), one), one);
    const rentSpeed = L.add<V>(L.mul<V>(load<V>(dual, RENT_SPEED), momentum), excess);
    const rentChange = L.max<V>(L.mul<V>(rentSpeed, rentStep), L.all<V>(-0.9));
    store<V>(dual, rentSpeed, RENT_SPEED);
    store<V>(dual, L.clamp<V>(L.add<V>(rent, L.mul<V>(rentChange, rent)), L.all<V>(LEAST_RENT), one), RENT);
  }
}

/** One step of the search, on the first `count` requests. `pace` and `softness` should both fall from step to step. */
export function improve(count: u32, pace: f32, softness: f32): void {
  if (ASC_FEATURE_SIMD) {
    lookBack<v128>(count, 0);
    adjust<v128>(count, 0, pace, softness);
  } else {
    for (let lane: usize = 0; lane < 16; lane += 4) {
      lookBack<f32>(count, lane);
      adjust<f32>(count, lane, pace, softness);
    }
  }
}
