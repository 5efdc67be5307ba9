// Synthetic requests. src/workloads/plain-source.ts is the twin of this module, and the two agree to the id.
import { Random } from './random';
import { writeRequest } from './request';
import { source } from './source';
import { offsetOfRank, wrap } from './zipf';

// Exported so that it is not inlined: its caller would run out of registers.
export { writeCarefully } from './request';
export { COLUMNS, STATE, STATE_BYTES } from './source';
export { drawAhead } from './zipf';

/** Draws the segments' favourites, and returns one more random word, from which the host makes the stride. */
export function drawFavourites(favourites: usize): u32 {
  for (let i: u32 = 0; i < source().segments; i++) store<u32>(favourites + (i << 2), Random.below(source().n));
  return Random.word();
}

export function setStride(stride: u32): void {
  source().stride = stride;
}

export function drift(): void {
  source().shift = wrap(source().shift + offsetOfRank(source().n - 1), source().n);
}

/** Writes `count` requests behind the one that ends at `offsets[0]`. `taken` has a bit for each item, all 0. */
export function write(count: u32, offsets: usize, items: usize, favourites: usize, taken: usize): void {
  const state = source();
  let length = load<u32>(offsets);
  for (const end = offsets + (count << 2); offsets < end; offsets += 4) {
    const size = state.least + Random.below(state.most - state.least + 1);
    const favourite = wrap(load<u32>(favourites + (Random.below(state.segments) << 2)) + state.shift, state.n);
    writeRequest(items + (length << 2), size, favourite, taken);
    length += size;
    store<u32>(offsets, length, 4);
  }
}
