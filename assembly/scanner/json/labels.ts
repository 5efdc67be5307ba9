// From a JSON value that has been checked to a value of the columns.
import { Columns, EMPTY, NOT_A_LABEL, values } from '../columns';
import { QUOTE, SPACE } from '../text';
import { BACKSLASH, hexAt, SMALL_U, Token, unescaped } from './tokens';

function writeUtf8(out: usize, point: u32): usize {
  const more = <u32>(point >= 0x80) + <u32>(point >= 0x800) + <u32>(point >= 0x10000);
  store<u8>(out++, more === 0 ? point : (0xff80 >> more) | (point >> (6 * more)));
  for (let left = more; left > 0; left--) store<u8>(out++, 0x80 | ((point >> (6 * left - 6)) & 63));
  return out;
}

/** Writes the text between a string's quotes without its escapes. Returns its end, or 0 for half a surrogate pair. */
export function writeUnescaped(out: usize, at: usize, end: usize): usize {
  while (at < end) {
    if (load<u8>(at) !== BACKSLASH) {
      store<u8>(out++, load<u8>(at++));
    } else if (load<u8>(at, 1) !== SMALL_U) {
      store<u8>(out++, unescaped(load<u8>(at, 1)));
      at += 2;
    } else {
      let point = hexAt(at + 2);
      at += 6;
      if (point >> 11 === 0x1b) {
        const low = load<u16>(at) === ((SMALL_U << 8) | BACKSLASH) ? hexAt(at + 2) : 0;
        if (point >> 10 !== 0x36 || low >> 10 !== 0x37) return 0;
        point = 0x10000 + (((point & 1023) << 10) | (low & 1023));
        at += 6;
      }
      out = writeUtf8(out, point);
    }
  }
  return out;
}

/** The bytes of the character at `at` if JavaScript's `trim` drops it, or else 0. */
function spaceBytes(at: usize): u32 {
  const byte = <u32>load<u8>(at);
  if (byte < 0x80) return <u32>(byte === SPACE || byte - 9 < 5);
  if (load<u16>(at) === 0xa0c2) return 2;
  if (byte >> 4 !== 14) return 0;
  const point = ((byte & 15) << 12) | ((<u32>load<u8>(at, 1) & 63) << 6) | (<u32>load<u8>(at, 2) & 63);
  const isInPunctuation = point - 0x2000 <= 10 || point - 0x2028 <= 1 || point === 0x202f || point === 0x205f;
  return isInPunctuation || point === 0x1680 || point === 0x3000 || point === 0xfeff ? 3 : 0;
}

export function notALabel(start: usize, end: usize): u32 {
  const value = Columns.addValue(start, <u32>(end - start));
  store<u32>(values.start + value, <u32>(end - start) | NOT_A_LABEL);
  return value;
}

/** The host cleans a label that is not plain ASCII, so this need only find those of nothing but spaces. */
function labelOfString(start: usize, end: usize): u32 {
  const text = values.reserve(4 + end - start) + 4;
  let last = writeUnescaped(text, start + 1, end - 1);
  if (last === 0) return notALabel(start, end);
  let first = text;
  while (first < last && spaceBytes(first) > 0) first += spaceBytes(first);
  while (first < last && <u32>load<u8>(last - 1) === SPACE) last--;
  if (first === last) return EMPTY;
  memory.copy(text, first, last - first);
  store<u32>(values.extend(4 + last - first), last - first);
  return <u32>(text - 4 - values.start);
}

/** A number is its text, so that no id is rounded, and 1.0 is not 1. */
export function labelOf(start: usize, end: usize): u32 {
  const byte = <u32>load<u8>(start);
  if (byte === QUOTE) {
    const isTrimmed = end - start > 2 && <u32>load<u8>(start, 1) !== SPACE && <u32>load<u8>(end - 2) !== SPACE;
    if (!isTrimmed || Token.endOfPlain(start + 1) !== end - 1) return labelOfString(start, end);
    start++;
    end--;
  } else if (Token.opens(byte)) return notALabel(start, end);
  else if (Token.isNoValue(start)) return EMPTY;
  return Columns.addValue(start, <u32>(end - start));
}
