import { Random } from './random';
import { DRAWS, source } from './source';
import { drawAhead, offsetOfRank, wrap } from './zipf';

/** Up to this size, looking through a request for a repeat is faster than a table of bits. */
const SEARCH_UP_TO: u32 = 16;
const REDRAWS: u32 = 64;

function holds(start: usize, end: usize, item: u32): bool {
  let found = false;
  for (let at = start; at < end; at += 4) found |= load<u32>(at) === item;
  return found;
}

/** Sets the item's bit, and returns whether it was set. */
function mark(taken: usize, item: u32): bool {
  const byte = <u32>load<u8>(taken + (item >> 3));
  store<u8>(taken + (item >> 3), byte | (1 << (item & 7)));
  return ((byte >> (item & 7)) & 1) !== 0;
}

/** Draws one item at a time, and again after a repeat. */
export function writeCarefully(start: usize, size: u32, favourite: u32, taken: usize): void {
  const state = source();
  const end = start + (size << 2);
  let repeats: u32 = 0;
  let spareRank: u32 = 0;
  for (let at = start; at < end; ) {
    let item: u32;
    if (!state.isZipf) item = Random.below(state.n);
    else if (repeats >= REDRAWS) item = wrap(favourite + offsetOfRank(spareRank++), state.n);
    else {
      while (state.drawsLeft === 0) drawAhead();
      item = wrap(favourite + load<u32>(--state.drawsLeft << 2, DRAWS), state.n);
    }
    const isNew = <u32>!(size <= SEARCH_UP_TO ? holds(start, at, item) : mark(taken, item));
    store<u32>(at, item);
    at += isNew << 2;
    repeats = (repeats + 1) & (isNew - 1);
  }
  if (size > SEARCH_UP_TO) for (let at = start; at < end; at += 4) store<u8>(taken + (load<u32>(at) >> 3), 0);
}

/** Where the next four Zipf draws differ, a request of up to four takes them as they are. It may write all four. */
export function writeRequest(start: usize, size: u32, favourite: u32, taken: usize): void {
  const left = source().drawsLeft;
  if (size <= 4 && left >= 4) {
    const a = load<u32>(left << 2, DRAWS - 4);
    const b = load<u32>(left << 2, DRAWS - 8);
    const c = load<u32>(left << 2, DRAWS - 12);
    const d = load<u32>(left << 2, DRAWS - 16);
    if (!(<u32>(a === b) | <u32>(a === c) | <u32>(a === d) | <u32>(b === c) | <u32>(b === d) | <u32>(c === d))) {
      const n = source().n;
      store<u32>(start, wrap(favourite + a, n));
      store<u32>(start, wrap(favourite + b, n), 4);
      store<u32>(start, wrap(favourite + c, n), 8);
      store<u32>(start, wrap(favourite + d, n), 12);
      source().drawsLeft = left - size;
      return;
    }
  }
  writeCarefully(start, size, favourite, taken);
}
