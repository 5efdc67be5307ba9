// Decimal numbers of up to eight digits, read from one 64-bit word.

export const NOT_DECIMAL: u32 = u32.MAX_VALUE;

export class Digits {
  /** Turns each digit's byte into its value. */
  @inline
  static at(start: usize): u64 {
    return load<u64>(start) ^ 0x3030303030303030;
  }

  /** How many of the first bytes are digits. */
  @inline
  static count(digits: u64): u32 {
    return <u32>ctz(((digits + 0x7676767676767676) | digits) & 0x8080808080808080) >> 3;
  }

  /** 007 is another label than 7. */
  @inline
  static hasLeadingZero(digits: u64, count: u32): bool {
    return (<u32>digits & 255) === 0 && count > 1;
  }

  /** Joins neighbours into pairs, fours and then all eight. `count` is at least 1. */
  @inline
  static value(digits: u64, count: u32): u32 {
    const pairs = (((digits << (<u64>(64 - 8 * count))) * 2561) >> 8) & 0x00ff00ff00ff00ff;
    const fours = ((pairs * 6553601) >> 16) & 0x0000ffff0000ffff;
    return <u32>((fours * 42949672960001) >> 32);
  }
}

export function smallDecimal(start: usize, length: u32): u32 {
  const digits = Digits.at(start);
  if (Digits.count(digits) < length || Digits.hasLeadingZero(digits, length)) return NOT_DECIMAL;
  return Digits.value(digits, length);
}

/** Writes a number's digits so that they end at `end`, and returns where they start. */
export function writeDecimal(end: usize, value: u32): usize {
  do {
    store<u8>(--end, 48 + (value % 10));
    value /= 10;
  } while (value > 0);
  return end;
}
