// Finds bytes of a kind sixteen at a time, as a mask with a bit for each. Only this file differs between the two builds.

/** For hosts without SIMD: the bytes that are one of the first four, or lie outside `least` to `most`. */
function marksByBytes(at: usize, a: u32, b: u32, c: u32, d: u32, least: u32 = 0, most: u32 = 255): u32 {
  let marks: u32 = 0;
  for (let i: u32 = 0; i < 16; i++) {
    const byte = <u32>load<u8>(at + i);
    marks |= (<u32>(byte === a || byte === b || byte === c || byte === d || byte - least > most - least)) << i;
  }
  return marks;
}

export class Marks {
  @inline
  static anyOf(at: usize, a: u32, b: u32, c: u32, d: u32): u32 {
    if (!ASC_FEATURE_SIMD) return marksByBytes(at, a, b, c, d);
    const bytes = v128.load(at);
    const first = v128.or(i8x16.eq(bytes, i8x16.splat(<i8>a)), i8x16.eq(bytes, i8x16.splat(<i8>b)));
    const second = v128.or(i8x16.eq(bytes, i8x16.splat(<i8>c)), i8x16.eq(bytes, i8x16.splat(<i8>d)));
    return i8x16.bitmask(v128.or(first, second));
  }

  /** The same for 64 bytes. */
  @inline
  static anyOf64(at: usize, a: u32, b: u32, c: u32, d: u32): u64 {
    const low = Marks.anyOf(at, a, b, c, d) | (Marks.anyOf(at + 16, a, b, c, d) << 16);
    return <u64>low | ((<u64>(Marks.anyOf(at + 32, a, b, c, d) | (Marks.anyOf(at + 48, a, b, c, d) << 16))) << 32);
  }

  @inline
  static notDigits(at: usize): u32 {
    if (!ASC_FEATURE_SIMD) return marksByBytes(at, 0, 0, 0, 0, 48, 57);
    return i8x16.bitmask(i8x16.gt_s(i8x16.add(v128.load(at), i8x16.splat(80)), i8x16.splat(-119)));
  }

  @inline
  static notDigits64(at: usize): u64 {
    const low = Marks.notDigits(at) | (Marks.notDigits(at + 16) << 16);
    return <u64>low | ((<u64>(Marks.notDigits(at + 32) | (Marks.notDigits(at + 48) << 16))) << 32);
  }

  /** What may end a run of a JSON string: a quote, a backslash or a control, and with `orWide` a byte past ASCII. */
  @inline
  static inString(at: usize, orWide: bool): u32 {
    if (!ASC_FEATURE_SIMD) return marksByBytes(at, 34, 92, 34, 92, 32, orWide ? 127 : 255);
    const bytes = v128.load(at);
    const odd = orWide ? i8x16.lt_s(bytes, i8x16.splat(32)) : i8x16.le_u(bytes, i8x16.splat(31));
    return i8x16.bitmask(v128.or(odd, v128.or(i8x16.eq(bytes, i8x16.splat(34)), i8x16.eq(bytes, i8x16.splat(92)))));
  }
}
