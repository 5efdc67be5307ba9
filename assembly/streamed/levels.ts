// Prices for the bound on the optimum that may reorder. Each lane has a constant rent, and prices so low that no item has
// a gain. An item's level is the most that it has earned over an interval that ends now. All is in whole units.
//
// An item's line: | a level for each of 15 lanes | the first request whose rent it has not paid |
import { LINE_BYTES, Window } from './window';

/** A price of 1. It leaves room in 32 bits for the sums of one request. @shared */
export const ONE: i32 = 1 << 29;
const PAID_UNTIL = LINE_BYTES - 4;

/** Four lines: each lane's rent, the requests in which that uses up any level, and the sum of its prices as u64. */
export const LEVEL_LANES = memory.data(4 * LINE_BYTES, 16);
const RENTS = LEVEL_LANES;
const LIFETIMES = RENTS + LINE_BYTES;
const SUMS = LIFETIMES + LINE_BYTES;

/** The requests so far. */
let now: u32 = 0;

class Levels {
  /** Four lanes at once. The last word of a line passes for a lane too, and is set anew afterwards. */
  @inline static raiseFour(start: usize, end: usize, lane: usize): void {
    const zero = i32x4.splat(0);
    const one = i32x4.splat(ONE);
    const rent = v128.load(RENTS + lane);
    const lifetime = v128.load(LIFETIMES + lane);
    let highest = zero;
    let halves = zero;
    for (let at = start; at < end; at += 4) {
      const line = Window.line(at);
      const unpaid = i32x4.min_u(i32x4.splat(now - load<u32>(line, PAID_UNTIL)), lifetime);
      const level = i32x4.max_s(zero, i32x4.sub(v128.load(line + lane), i32x4.mul(unpaid, rent)));
      v128.store(line + lane, level);
      halves = i32x4.min_s(i32x4.add(halves, i32x4.shr_u(i32x4.min_s(level, highest), 1)), i32x4.splat(2 * ONE));
      highest = i32x4.max_s(highest, level);
    }
    const room = i32x4.sub(i32x4.sub(i32x4.add(one, rent), highest), halves);
    const price = i32x4.min_s(i32x4.max_s(room, zero), one);
    const profit = i32x4.sub(price, rent);
    for (let at = start; at < end; at += 4) {
      const levels = Window.line(at) + lane;
      v128.store(levels, i32x4.max_s(zero, i32x4.add(v128.load(levels), profit)));
    }
    const sums = SUMS + 2 * lane;
    v128.store(sums, i64x2.add(v128.load(sums), i64x2.extend_low_i32x4_u(price)));
    v128.store(sums, i64x2.add(v128.load(sums, 16), i64x2.extend_high_i32x4_u(price)), 16);
  }

  @inline static raiseOne(start: usize, end: usize, lane: usize): void {
    const rent = load<i32>(RENTS + lane);
    let highest = 0;
    // Half of each level but the highest.
    let halves = 0;
    for (let at = start; at < end; at += 4) {
      const line = Window.line(at);
      const unpaid = min(now - load<u32>(line, PAID_UNTIL), load<u32>(LIFETIMES + lane));
      const level = max(0, load<i32>(line + lane) - <i32>unpaid * rent);
      store<i32>(line + lane, level);
      halves = min(halves + (min(level, highest) >> 1), 2 * ONE);
      highest = max(highest, level);
    }
    const price = min(max(ONE + rent - highest - halves, 0), ONE);
    for (let at = start; at < end; at += 4) {
      const level = Window.line(at) + lane;
      store<i32>(level, max(0, load<i32>(level) + price - rent));
    }
    store<i64>(SUMS + 2 * lane, load<i64>(SUMS + 2 * lane) + price);
  }
}

export function raiseLevels(requests: u32): void {
  for (let t: u32 = 0; t < requests; t++) {
    Window.lookAhead(t, requests, LINE_BYTES);
    const start = Window.start(t);
    const end = Window.start(t + 1);
    if (ASC_FEATURE_SIMD) for (let lane: usize = 0; lane < LINE_BYTES; lane += 16) Levels.raiseFour(start, end, lane);
    else for (let lane: usize = 0; lane < PAID_UNTIL; lane += 4) Levels.raiseOne(start, end, lane);
    now++;
    for (let at = start; at < end; at += 4) store<u32>(Window.line(at), now, PAID_UNTIL);
  }
}

/** Raises the `count` words at `leastCost` to what a lane proves of each prefix. Its first `size` items began at level 1. */
export function certifyLevels(lane: u32, size: u32, leastCost: usize, count: u32): void {
  const rents = <i64>load<i32>(RENTS + (lane << 2)) * <i64>now;
  let bound = load<i64>(SUMS + (lane << 3));
  for (let k: u32 = 0; k < count && bound > 0; k++) {
    const at = leastCost + (k << 2);
    store<u32>(at, max(load<u32>(at), <u32>((bound + ONE - 1) / ONE)));
    // One more place to rent. Past `size`, its item was held from the start for free, and may have gained 1 by that.
    bound -= rents + (k < size ? 0 : ONE);
  }
}
