import { List } from './lists/list';

/** xoshiro128** by Blackman and Vigna. Its state is in the list's header, so that a snapshot can carry it. */
function nextWord(list: List): u32 {
  const word = rotl<u32>(list.random1 * 5, 7) * 9;
  const shifted = list.random1 << 9;
  list.random2 ^= list.random0;
  list.random3 ^= list.random1;
  list.random1 ^= list.random2;
  list.random0 ^= list.random3;
  list.random2 ^= shifted;
  list.random3 = rotl<u32>(list.random3, 11);
  return word;
}

/** Uniform on 0..bound-1, by masking and trying again. A bound of 1 draws nothing. */
export function randomBelow(list: List, bound: u32): u32 {
  if (bound === 1) return 0;
  const mask = u32.MAX_VALUE >> clz(bound - 1);
  let drawn = nextWord(list) & mask;
  while (drawn >= bound) drawn = nextWord(list) & mask;
  return drawn;
}

export function randomStateAddress(list: List): usize {
  return changetype<usize>(list) + offsetof<List>('random0');
}
