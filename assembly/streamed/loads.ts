// Prices for the bound on fixed orders. In each lane a request gets the price 1 unless its items' loads are too far ahead
// of the lane's cap. Loads are whole numbers, so no rounding here can lift the bound.
//
// An item's line: | a load for each of 14 lanes | its requests so far | 1 / its requests in one pass, as f32 |
// The last two words pass for lanes too. The host gives one a cap that prices every request, and the other none.
import { LINE_BYTES, Window } from './window';

const SEEN = LINE_BYTES - 8;
const PER_REQUEST = LINE_BYTES - 4;

/** Three lines: each lane's cap and the excess at which it gives the price 0, as f32, and the sum of its prices. */
export const PRICE_LANES = memory.data(3 * LINE_BYTES, 16);
const CAPS = PRICE_LANES;
const TOLERANCES = CAPS + LINE_BYTES;
const SUMS = TOLERANCES + LINE_BYTES;

class Loads {
  /** The share of the item's requests that have come, this one included. It passes 1 where the input is read again. */
  @inline static progress(line: usize): f32 {
    return <f32>(load<u32>(line, SEEN) + 1) * load<f32>(line, PER_REQUEST);
  }

  @inline static excess(line: usize, lane: usize, progress: v128): v128 {
    const allowed = f32x4.mul(v128.load(CAPS + lane), progress);
    return f32x4.pmax(f32x4.splat(0), f32x4.sub(f32x4.convert_i32x4_s(v128.load(line + lane)), allowed));
  }

  /** A comparison gives -1 for true, so the masks are subtracted. */
  @inline static raise(line: usize, a: v128, b: v128, c: v128, d: v128): void {
    v128.store(line, i32x4.sub(v128.load(line), a));
    v128.store(line, i32x4.sub(v128.load(line, 16), b), 16);
    v128.store(line, i32x4.sub(v128.load(line, 32), c), 32);
    v128.store(line, i32x4.sub(v128.load(line, 48), d), 48);
  }

  @inline static priceAllLanes(start: usize, end: usize): void {
    let a = f32x4.splat(0);
    let b = a;
    let c = a;
    let d = a;
    for (let at = start; at < end; at += 4) {
      const line = Window.line(at);
      const progress = f32x4.splat(Loads.progress(line));
      a = f32x4.add(a, Loads.excess(line, 0, progress));
      b = f32x4.add(b, Loads.excess(line, 16, progress));
      c = f32x4.add(c, Loads.excess(line, 32, progress));
      d = f32x4.add(d, Loads.excess(line, 48, progress));
    }
    a = f32x4.lt(a, v128.load(TOLERANCES));
    b = f32x4.lt(b, v128.load(TOLERANCES, 16));
    c = f32x4.lt(c, v128.load(TOLERANCES, 32));
    d = f32x4.lt(d, v128.load(TOLERANCES, 48));
    Loads.raise(SUMS, a, b, c, d);
    for (let at = start; at < end; at += 4) Loads.raise(Window.line(at), a, b, c, d);
  }

  @inline static priceLane(start: usize, end: usize, lane: usize): void {
    let excess: f32 = 0;
    for (let at = start; at < end; at += 4) {
      const line = Window.line(at);
      excess += max<f32>(0, <f32>load<i32>(line + lane) - load<f32>(CAPS + lane) * Loads.progress(line));
    }
    if (excess >= load<f32>(TOLERANCES + lane)) return;
    store<u32>(SUMS + lane, load<u32>(SUMS + lane) + 1);
    for (let at = start; at < end; at += 4) store<u32>(Window.line(at) + lane, load<u32>(Window.line(at) + lane) + 1);
  }
}

export function price(requests: u32): void {
  for (let t: u32 = 0; t < requests; t++) {
    Window.lookAhead(t, requests, LINE_BYTES);
    const start = Window.start(t);
    const end = Window.start(t + 1);
    if (ASC_FEATURE_SIMD) Loads.priceAllLanes(start, end);
    else for (let lane: usize = 0; lane <= SEEN; lane += 4) Loads.priceLane(start, end, lane);
  }
}
