// The memory of the generator. The host swaps SOURCE and the tables in and out, so one instance serves every trace.

export const WORDS_AHEAD: u32 = 256;
export const DRAWS_AHEAD: u32 = 512;
/** A random word picks one of 2^11 columns of the alias table, and has 21 bits left. */
export const SHARE_BITS: u32 = 21;

/** @shared */
@unmanaged
export class Source {
  n: u32;
  least: u32;
  most: u32;
  segments: u32;
  stride: u32;
  isZipf: u32;
  random0: u32;
  random1: u32;
  random2: u32;
  random3: u32;
  /** What drifting has added to every favourite. */
  shift: u32;
  wordsLeft: u32;
  drawsLeft: u32;
}

/** A bucket of ranks. Each column of the alias table is two of them: its own, and then its alias. @shared */
@unmanaged
export class Bucket {
  start: u32;
  /** Its width, less 1. */
  mask: u32;
  sure: u32;
  /** In a column's first: the share for which it stands for itself. */
  keep: u32;
}

const HEADER_BYTES: u32 = 64;

/** All that changes as requests are made: a Source, its random words, and its Zipf draws. */
export const STATE_BYTES: u32 = HEADER_BYTES + 4 * (WORDS_AHEAD + DRAWS_AHEAD);
export const STATE = memory.data(STATE_BYTES, 64);
export const WORDS = STATE + HEADER_BYTES;
export const DRAWS = WORDS + 4 * WORDS_AHEAD;

export const COLUMNS = memory.data(32 << (32 - SHARE_BITS), 64);

export function source(): Source {
  return changetype<Source>(STATE);
}
