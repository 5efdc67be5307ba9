// Finds bytes of a kind sixteen at a time, as a mask with a bit for each. Only this file differs between the two builds.
import { Digits } from './digits';

const ONES: u64 = 0x0101010101010101;
const LOWS: u64 = 0x7f7f7f7f7f7f7f7f;

/** Eight bytes in a word. A result has the top bit of each byte that passes. */
class Bytes {
  @inline
  static below(bytes: u64, limit: u32): u64 {
    return ~(((bytes & LOWS) + ONES * (128 - limit)) | bytes | LOWS);
  }

  @inline
  static anyOf(bytes: u64, a: u32, b: u32, c: u32, d: u32): u64 {
    const either = Bytes.below(bytes ^ (ONES * a), 1) | Bytes.below(bytes ^ (ONES * b), 1);
    return either | Bytes.below(bytes ^ (ONES * c), 1) | Bytes.below(bytes ^ (ONES * d), 1);
  }

  @inline
  static inString(bytes: u64): u64 {
    return Bytes.anyOf(bytes, 34, 92, 34, 92) | Bytes.below(bytes, 32);
  }

  /** The multiplication moves the eight top bits together. */
  @inline
  static mask(low: u64, high: u64): u32 {
    return <u32>(((low * 0x0002040810204081) >> 56) | (((high * 0x0002040810204081) >> 56) << 8));
  }
}

export class Marks {
  @inline
  static anyOf(at: usize, a: u32, b: u32, c: u32, d: u32): u32 {
    if (ASC_FEATURE_SIMD) {
      const bytes = v128.load(at);
      const first = v128.or(i8x16.eq(bytes, i8x16.splat(<i8>a)), i8x16.eq(bytes, i8x16.splat(<i8>b)));
      const second = v128.or(i8x16.eq(bytes, i8x16.splat(<i8>c)), i8x16.eq(bytes, i8x16.splat(<i8>d)));
      return i8x16.bitmask(v128.or(first, second));
    }
    return Bytes.mask(Bytes.anyOf(load<u64>(at), a, b, c, d), Bytes.anyOf(load<u64>(at, 8), a, b, c, d));
  }

  /** The same for 64 bytes. */
  @inline
  static anyOf64(at: usize, a: u32, b: u32, c: u32, d: u32): u64 {
    const low = Marks.anyOf(at, a, b, c, d) | (Marks.anyOf(at + 16, a, b, c, d) << 16);
    return <u64>low | ((<u64>(Marks.anyOf(at + 32, a, b, c, d) | (Marks.anyOf(at + 48, a, b, c, d) << 16))) << 32);
  }

  @inline
  static notDigits(at: usize): u32 {
    if (ASC_FEATURE_SIMD)
      return i8x16.bitmask(i8x16.gt_s(i8x16.add(v128.load(at), i8x16.splat(80)), i8x16.splat(-119)));
    return Bytes.mask(Bytes.below(Digits.at(at), 10), Bytes.below(Digits.at(at + 8), 10)) ^ 0xffff;
  }

  @inline
  static notDigits64(at: usize): u64 {
    const low = Marks.notDigits(at) | (Marks.notDigits(at + 16) << 16);
    return <u64>low | ((<u64>(Marks.notDigits(at + 32) | (Marks.notDigits(at + 48) << 16))) << 32);
  }

  /** What may end a run of a JSON string: a quote, a backslash or a control, and with `orWide` a byte past ASCII. */
  @inline
  static inString(at: usize, orWide: bool): u32 {
    if (ASC_FEATURE_SIMD) {
      const bytes = v128.load(at);
      const odd = orWide ? i8x16.lt_s(bytes, i8x16.splat(32)) : i8x16.le_u(bytes, i8x16.splat(31));
      return i8x16.bitmask(v128.or(odd, v128.or(i8x16.eq(bytes, i8x16.splat(34)), i8x16.eq(bytes, i8x16.splat(92)))));
    }
    const wide: u64 = orWide ? ~LOWS : 0;
    const low = load<u64>(at);
    const high = load<u64>(at, 8);
    return Bytes.mask(Bytes.inString(low) | (low & wide), Bytes.inString(high) | (high & wide));
  }
}
