import { Bucket, COLUMNS, DRAWS, SHARE_BITS, source } from './source';
import { fillTrials, TRIAL_BYTES, TRIALS } from './trials';

/** The host's own power of `base` to the exponent, so that nothing rounds otherwise than in JavaScript. */
declare function power(base: f64): f64;

/** From one trial of a lane to its next. */
const TRIAL_STEP: usize = 48;

class Trial {
  /** Where in COLUMNS the bucket stands that a random word picks. */
  @inline
  static bucket(at: usize): usize {
    const word = load<u32>(at, TRIALS);
    const column = (word >> SHARE_BITS) << 5;
    const keep = load<u32>(column, COLUMNS + offsetof<Bucket>('keep'));
    return column + ((<u32>((word & ((1 << SHARE_BITS) - 1)) >= keep)) << 4);
  }

  @inline
  static rank(at: usize, bucket: usize): u32 {
    const mask = load<u32>(bucket, COLUMNS + offsetof<Bucket>('mask'));
    return load<u32>(bucket, COLUMNS) + (load<u32>(at, TRIALS + 16) & mask);
  }
}

/** How far the item of a rank lies from the favourite. */
export function offsetOfRank(rank: u32): u32 {
  return <u32>((<u64>rank * source().stride) % source().n);
}

/** From `at` on, turns a lane's trials into draws until one needs the power. Without a call in it, the loop keeps its registers. */
function acceptSure(at: usize): usize {
  const n = source().n;
  const stride = source().stride;
  // Shoup's multiplication: the quotient is at most 1 too low, and there is no division.
  const scaledStride = ((<u64>stride) << 32) / n;
  let out = (<usize>source().drawsLeft) << 2;
  for (; at < TRIAL_BYTES; at += TRIAL_STEP) {
    const bucket = Trial.bucket(at);
    if (load<u32>(at, TRIALS + 32) >> 1 > load<u32>(bucket, COLUMNS + offsetof<Bucket>('sure'))) break;
    const rank = Trial.rank(at, bucket);
    store<u32>(out, wrap(rank * stride - <u32>((rank * scaledStride) >> 32) * n, n), DRAWS);
    out += (<usize>(rank < n)) << 2;
  }
  source().drawsLeft = <u32>out >> 2;
  return at;
}

/** Fills DRAWS, which is empty, with the offsets of the ranks that the next trials accept. */
export function drawAhead(): void {
  fillTrials();
  for (let lane: usize = 0; lane < 16; lane += 4) acceptLane(lane);
}

function acceptLane(first: usize): void {
  for (let at = acceptSure(first); at < TRIAL_BYTES; at = acceptSure(at + TRIAL_STEP)) {
    const bucket = Trial.bucket(at);
    const rank = Trial.rank(at, bucket);
    const weight = power(<f64>(load<u32>(bucket, COLUMNS) + 1) / <f64>(rank + 1));
    if (<f64>(load<u32>(at, TRIALS + 32) >> 1) < weight * 2147483648.0 && rank < source().n) {
      store<u32>(source().drawsLeft++ << 2, offsetOfRank(rank), DRAWS);
    }
  }
}

/** `value` mod n, for a value below 2n. */
export function wrap(value: u32, n: u32): u32 {
  const less = value - n;
  return less + (n & <u32>(<i32>less >> 31));
}
