import { source, WORDS, WORDS_AHEAD } from './source';

/** xoshiro128**, as in src/core/random.ts. */
export function fillRandom(start: usize, count: u32): void {
  const state = source();
  let s0 = state.random0;
  let s1 = state.random1;
  let s2 = state.random2;
  let s3 = state.random3;
  for (let at = start, end = start + (count << 2); at < end; at += 4) {
    store<u32>(at, rotl<u32>(s1 * 5, 7) * 9);
    const shifted = s1 << 9;
    s2 ^= s0;
    s3 ^= s1;
    s1 ^= s2;
    s0 ^= s3;
    s2 ^= shifted;
    s3 = rotl<u32>(s3, 11);
  }
  state.random0 = s0;
  state.random1 = s1;
  state.random2 = s2;
  state.random3 = s3;
}

export class Random {
  @inline
  static word(): u32 {
    if (source().wordsLeft === 0) {
      fillRandom(WORDS, WORDS_AHEAD);
      source().wordsLeft = WORDS_AHEAD;
    }
    return load<u32>(WORDS + ((WORDS_AHEAD - source().wordsLeft--) << 2));
  }

  @inline
  static below(bound: u32): u32 {
    if (bound === 1) return 0;
    const mask = u32.MAX_VALUE >> clz(bound - 1);
    let drawn: u32;
    do drawn = Random.word() & mask;
    while (drawn >= bound);
    return drawn;
  }
}
