// The random words of 512 trials, made four at a time. xoshiro128** is linear, so a table can jump each lane to the
// start of its quarter, and the words are those that one generator would give in turn.
import { fillRandom } from './random';
import { DRAWS_AHEAD, Source, STATE } from './source';

/** A trial has three words: for the bucket, for the rank within it, and for the test. */
const LANE_WORDS: u32 = (3 * DRAWS_AHEAD) / 4;
export const TRIAL_BYTES: u32 = 16 * LANE_WORDS;
/** Word i of lane l is at 16·i + 4·l. */
export const TRIALS = memory.data(TRIAL_BYTES, 16);

const RANDOM = STATE + offsetof<Source>('random0');
/** For each of the state's 32 nibbles, and each of its values: what that alone becomes after LANE_WORDS steps. */
const JUMPS = memory.data(32 * 16 * 16, 16);
const LANES = memory.data(64, 16);

for (let entry: u32 = 0; entry < 32 * 16; entry++) {
  v128.store(RANDOM, i32x4.splat(0));
  store<u8>(RANDOM + (entry >> 5), (entry & 15) << ((entry & 16) >> 2));
  fillRandom(TRIALS, LANE_WORDS);
  v128.store(JUMPS + (entry << 4), v128.load(RANDOM));
}

function jump(from: usize, to: usize): void {
  let state = i32x4.splat(0);
  for (let i: u32 = 0; i < 16; i++) {
    const byte = <u32>load<u8>(from + i);
    state = v128.xor(state, v128.load((i << 9) + ((byte & 15) << 4), JUMPS));
    state = v128.xor(state, v128.load((i << 9) + (byte & 240), JUMPS + 256));
  }
  v128.store(to, state);
}

class Lanes {
  /** One word of each lane's state. */
  @inline
  static gather(at: usize): v128 {
    return i32x4(load<i32>(at), load<i32>(at, 16), load<i32>(at, 32), load<i32>(at, 48));
  }

  @inline
  static rotate(words: v128, bits: i32): v128 {
    return v128.or(i32x4.shl(words, bits), i32x4.shr_u(words, 32 - bits));
  }
}

export function fillTrials(): void {
  v128.store(LANES, v128.load(RANDOM));
  for (let lane = LANES; lane < LANES + 48; lane += 16) jump(lane, lane + 16);
  jump(LANES + 48, RANDOM);
  let s0 = Lanes.gather(LANES);
  let s1 = Lanes.gather(LANES + 4);
  let s2 = Lanes.gather(LANES + 8);
  let s3 = Lanes.gather(LANES + 12);
  for (let at: usize = 0; at < TRIAL_BYTES; at += 16) {
    const rotated = Lanes.rotate(i32x4.add(s1, i32x4.shl(s1, 2)), 7);
    v128.store(at, i32x4.add(rotated, i32x4.shl(rotated, 3)), TRIALS);
    const shifted = i32x4.shl(s1, 9);
    s2 = v128.xor(s2, s0);
    s3 = v128.xor(s3, s1);
    s1 = v128.xor(s1, s2);
    s0 = v128.xor(s0, s3);
    s2 = v128.xor(s2, shifted);
    s3 = Lanes.rotate(s3, 11);
  }
}
