// Bytes of text, and what every form asks of them.

export const LINE_FEED: u32 = 10;
export const CARRIAGE_RETURN: u32 = 13;
export const SPACE: u32 = 32;
export const QUOTE: u32 = 34;
export const PLUS: u32 = 43;
export const COMMA: u32 = 44;
export const MINUS: u32 = 45;
export const POINT: u32 = 46;
export const SLASH: u32 = 47;
export const COLON: u32 = 58;

export class Text {
  @inline
  static isLineEnd(byte: u32): bool {
    return byte === LINE_FEED || byte === CARRIAGE_RETURN;
  }

  /** Space, tab, vertical tab, form feed, and two strays: NUL and the end-of-file mark of DOS. */
  @inline
  static isBlank(byte: u32): bool {
    const blanks: u64 = (1 << 32) | (1 << 9) | (1 << 11) | (1 << 12) | (1 << 0) | (1 << 26);
    return byte <= SPACE && ((blanks >> byte) & 1) !== 0;
  }

  /** Steps over the LF, CR or CRLF at `at`. */
  @inline
  static afterLineEnd(at: usize): usize {
    return at + (load<u16>(at) === ((LINE_FEED << 8) | CARRIAGE_RETURN) ? 2 : 1);
  }

  @inline
  static toLower(byte: u32): u32 {
    return byte | ((<u32>(byte - 65 < 26)) << 5);
  }

  /** `length` is at least 1. */
  @inline
  static areSame(a: usize, b: usize, length: u32): bool {
    let at: u32 = 0;
    while (at + 8 < length && load<u64>(a + at) === load<u64>(b + at)) at += 8;
    return at + 8 >= length && (load<u64>(a + at) ^ load<u64>(b + at)) << (<u64>(64 - 8 * (length - at))) === 0;
  }

  /** It writes up to fifteen bytes too many. */
  @inline
  static copy(to: usize, from: usize, length: u32): void {
    let at: u32 = 0;
    do {
      store<u64>(to + at, load<u64>(from + at));
      store<u64>(to + at, load<u64>(from + at, 8), 8);
      at += 16;
    } while (at < length);
  }
}

export function lineEndsBetween(start: usize, end: usize): u32 {
  let count: u32 = 0;
  for (let at = start; at < end; at++) count += <u32>(Text.isLineEnd(load<u8>(at)) && Text.afterLineEnd(at) === at + 1);
  return count;
}

/** A hash of the ASCII letters, in either case, and the digits but 0. So 12, 012 and 12.0 hash alike. */
export function looseHash(start: usize, length: u32): u32 {
  let hash: u32 = 0;
  for (const end = start + length; start < end; start++) {
    const byte = Text.toLower(load<u8>(start));
    if (byte - 97 < 26 || byte - 49 < 9) hash = rotl<u32>((hash + byte) * 0x9e3779b1, 15);
  }
  return hash;
}
