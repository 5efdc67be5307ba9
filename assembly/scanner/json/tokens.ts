// JSON's tokens, checked against RFC 8259, but for the NaN and Infinity that Python writes.
// Each function takes where one starts, and returns where it ends.
import { Digits } from '../digits';
import { Marks } from '../marks';
import { COLON, COMMA, MINUS, PLUS, POINT, QUOTE, SLASH, SPACE, Text } from '../text';

/**
 * Returned for what is not JSON. The byte at this address is 0, as is the one behind the text, and no token takes a 0.
 * So a caller need not check for either: its next step fails too.
 */
export const INVALID: usize = 0;

export const BACKSLASH: u32 = 92;
export const SMALL_U: u32 = 117;
export const OPEN_ARRAY: u32 = 91;
export const OPEN_OBJECT: u32 = 123;
/** A closing bracket is this far from its opening one. */
export const TO_CLOSING: u32 = 2;
/** @shared */
export const MAX_DEPTH: u32 = 64;

/** Set when white space had a line end, so that only such records have their lines counted. */
export const SAW_LINE_END = memory.data(1);

export function hexAt(at: usize): i32 {
  let value = 0;
  for (let i: usize = 0; i < 4; i++) {
    const digit = Text.toLower(load<u8>(at + i));
    if (digit - 48 >= 10 && digit - 97 >= 6) return -1;
    value = (value << 4) | (digit < 97 ? digit - 48 : digit - 87);
  }
  return value;
}

/** What a backslash and this letter stand for, or 0. */
export function unescaped(letter: u32): u32 {
  if (letter === QUOTE || letter === BACKSLASH || letter === SLASH) return letter;
  return letter === 110 ? 10 : letter === 116 ? 9 : letter === 114 ? 13 : letter === 98 ? 8 : letter === 102 ? 12 : 0;
}

function afterSpaces(at: usize): usize {
  for (; ; at++) {
    const byte = <u32>load<u8>(at);
    if (Text.isLineEnd(byte)) store<bool>(SAW_LINE_END, true);
    else if (byte !== SPACE && byte !== 9) break;
  }
  return at;
}

/** `at` is inside the string. */
export function afterRestOfString(at: usize): usize {
  while (true) {
    const marks = Marks.inString(at, false);
    at += ctz(marks | 65536);
    if (marks === 0) continue;
    if (load<u8>(at) === QUOTE) return at + 1;
    if (load<u8>(at) !== BACKSLASH) return INVALID;
    if (load<u8>(at, 1) === SMALL_U ? hexAt(at + 2) < 0 : unescaped(load<u8>(at, 1)) === 0) return INVALID;
    at += 2;
  }
}

/** A number's fraction and exponent. */
function afterRestOfNumber(at: usize): usize {
  if (load<u8>(at) === POINT) at = Token.afterDigits(at + 1);
  if ((load<u8>(at) | 32) !== 101) return at;
  return Token.afterDigits(at + (load<u8>(at, 1) === PLUS || load<u8>(at, 1) === MINUS ? 2 : 1));
}

function afterWord(at: usize): usize {
  if (load<u32>(at) === TRUE || load<u32>(at) === NULL) return at + 4;
  if (load<u8>(at) === 102 && load<u32>(at, 1) === ALSE) return at + 5;
  return load<u32>(at) << 8 === NAN << 8 ? at + 3 : load<u64>(at) === INFINITY ? at + 8 : INVALID;
}

const TRUE: u32 = 0x65757274;
const ALSE: u32 = 0x65736c61;
const NULL: u32 = 0x6c6c756e;
const NAN: u32 = 0x4e614e;
const INFINITY: u64 = 0x7974696e69666e49;

export class Token {
  @inline
  static opens(byte: u32): bool {
    return (byte | 32) === OPEN_OBJECT;
  }

  @inline
  static afterSpace(at: usize): usize {
    if (<u32>load<u8>(at) > SPACE) return at;
    return <u32>load<u8>(at) === SPACE && <u32>load<u8>(at, 1) > SPACE ? at + 1 : afterSpaces(at);
  }

  /** Where the printable ASCII of a string ends, which for most is at the closing quote. */
  @inline
  static endOfPlain(at: usize): usize {
    let marks = Marks.inString(at, true);
    for (; marks === 0; marks = Marks.inString(at, true)) at += 16;
    return at + ctz(marks);
  }

  @inline
  static afterDigits(start: usize): usize {
    let at = start;
    let count = Digits.count(Digits.at(at));
    for (; count === 8; count = Digits.count(Digits.at(at))) at += 8;
    return at + count > start ? at + count : INVALID;
  }

  /** For a word or a number: null, NaN and Infinity, with or without a minus. */
  @inline
  static isNoValue(at: usize): bool {
    return (load<u8>(at) | 32) === 110 || load<u8>(at + <usize>(load<u8>(at) === MINUS)) === <u8>INFINITY;
  }

  /** Any value but an array or an object. */
  @inline
  static afterScalar(at: usize): usize {
    const byte = <u32>load<u8>(at);
    if (byte === QUOTE) {
      const end = Token.endOfPlain(at + 1);
      return load<u8>(end) === QUOTE ? end + 1 : afterRestOfString(end);
    }
    if (byte > COLON) return afterWord(at);
    if (byte === MINUS && load<u64>(++at) === INFINITY) return at + 8;
    at = load<u8>(at) === 48 ? at + 1 : Token.afterDigits(at);
    return load<u8>(at) === COMMA ? at : afterRestOfNumber(at);
  }
}
