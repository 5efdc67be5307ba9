// Reads numbers and dates in their common forms, since times hardly repeat and would fill a table.
// src/readers/values has the whole rules: it gives the same for these forms, and gets every other text.
import { Columns } from './columns';
import { COLON, COMMA, MINUS, PLUS, POINT, SLASH, SPACE, Text } from './text';

/** @shared */
enum Kind {
  Unknown = 0,
  Number = 1,
  Date = 2,
}

enum Letter {
  A = 97,
  M = 109,
  P = 112,
  T = 116,
  Z = 122,
}

/** A number twice, or a moment in milliseconds read day first and month first. @shared */
@unmanaged
class Amount {
  kind: f64;
  first: f64;
  second: f64;
}

const MOST_BYTES: u32 = 48;
const TEXT = memory.data(MOST_BYTES + 32, 16);
/** A double holds every whole number of this many digits, so one division gives the nearest to a decimal. */
const EXACT_DIGITS: u32 = 15;
/** Three small letters in a word, the first one lowest. */
const UTC: u32 = 0x637475;
const MONTHS = memory.data<u32>([
  0x6e616a, 0x626566, 0x72616d, 0x727061, 0x79616d, 0x6e756a, 0x6c756a, 0x677561, 0x706573, 0x74636f, 0x766f6e,
  0x636564,
]);

let at: usize = 0;
/** How many digits `Next.number` last found. */
let digits: u32 = 0;

class Next {
  /** Steps over this byte if it is next. A small letter stands for its capital too. */
  @inline
  static is(byte: u32): bool {
    const isThere = (<u32>load<u8>(at) | (byte >= 97 ? 32 : 0)) === byte;
    if (isThere) at++;
    return isThere;
  }

  /** Reads on from the digits of `value`. */
  @inline
  static number(value: u64 = 0): u64 {
    let end = at;
    for (; <u32>load<u8>(end) - 48 < 10; end++) value = 10 * value + (<u32>load<u8>(end) - 48);
    digits = <u32>(end - at);
    at = end;
    return value;
  }
}

/** What stands behind a decimal point, added to `whole`. */
function readFraction(whole: u64): f64 {
  const wholeDigits = digits;
  const all = Next.number(whole);
  let scale: f64 = 1;
  for (let i: u32 = 0; i < digits; i++) scale *= 10;
  return digits > 0 && wholeDigits + digits <= EXACT_DIGITS ? <f64>all / scale : NaN;
}

function readMonthName(): u32 {
  for (let month: u32 = 0; month < 12; month++) {
    if (((load<u32>(at) | 0x202020) & 0xffffff) !== load<u32>(MONTHS + 4 * month)) continue;
    at += 3;
    return month + 1;
  }
  return 0;
}

/** Counted from 1 March, a leap day is its year's last. */
function midnight(year: u32, month: u32, day: u32): f64 {
  const isLeap = year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
  const days: u32 = month === 2 ? 28 + <u32>isLeap : 30 + ((month + (month >> 3)) & 1);
  if (month - 1 >= 12 || day - 1 >= days || year < 1000) return NaN;
  const years = year - <u32>(month <= 2);
  const inYear = (153 * (month > 2 ? month - 3 : month + 9) + 2) / 5 + day - 1;
  return <f64>(<i32>(365 * years + years / 4 - years / 100 + years / 400 + inYear) - 719468) * 86400000;
}

/** Minutes east of Greenwich. */
function readZone(): f64 {
  Next.is(SPACE);
  if (((load<u32>(at) | 0x202020) & 0xffffff) === UTC) at += 3;
  else Next.is(Letter.Z);
  const sign: f64 = Next.is(MINUS) ? -1 : Next.is(PLUS) ? 1 : 0;
  if (sign === 0) return 0;
  let zone = <u32>Next.number();
  if (digits === 2 && Next.is(COLON)) {
    zone = <u32>Next.number(zone);
    digits += 2;
  }
  return digits === 2 ? sign * 60 * zone : digits === 4 ? sign * (60 * (zone / 100) + (zone % 100)) : NaN;
}

/** Milliseconds since midnight in Greenwich. */
function readClock(): f64 {
  let hour = <u32>Next.number();
  if (digits - 1 >= 2 || !Next.is(COLON)) return NaN;
  const minute = <u32>Next.number();
  if (digits !== 2 || minute > 59) return NaN;
  let seconds: f64 = 0;
  if (Next.is(COLON)) {
    const whole = Next.number();
    if (digits !== 2 || whole > 60) return NaN;
    seconds = Next.is(POINT) || Next.is(COMMA) ? readFraction(whole) : <f64>whole;
  }
  Next.is(SPACE);
  const isPm = Next.is(Letter.P);
  if (isPm || Next.is(Letter.A)) {
    if (!Next.is(Letter.M) || hour > 12) return NaN;
    hour = (hour % 12) + (isPm ? 12 : 0);
  }
  return hour > 24 ? NaN : 1000 * (60 * (<f64>(60 * hour + minute) - (load<u8>(at) === 0 ? 0 : readZone())) + seconds);
}

function readDate(amount: Amount): bool {
  const first = <u32>Next.number();
  const firstDigits = digits;
  const separator = <u32>load<u8>(at++);
  if (separator !== MINUS && separator !== POINT && separator !== SLASH && separator !== SPACE) return false;
  const named = <u32>load<u8>(at) > COLON ? readMonthName() : 0;
  const second = named > 0 ? named : <u32>Next.number();
  if ((named === 0 && digits - 1 >= 2) || !Next.is(separator)) return false;
  const third = <u32>Next.number();
  if (firstDigits === 4 && digits - 1 < 2) {
    amount.first = amount.second = midnight(first, second, third);
  } else if (firstDigits - 1 < 2 && (digits === 2 || digits === 4)) {
    const year = digits === 4 ? third : third + (third < 69 ? 2000 : 1900);
    amount.first = midnight(year, second, first);
    amount.second = named > 0 ? amount.first : midnight(year, first, second);
  } else return false;
  const clock = Next.is(SPACE) || Next.is(Letter.T) ? readClock() : 0;
  amount.first += clock;
  amount.second += clock;
  return !F64.isNaN(amount.first) || !F64.isNaN(amount.second);
}

/** With an `origin` above 0 it reads only whole numbers, and counts them from there. With one below 0 it reads none. */
function readNumber(origin: i64): f64 {
  const isNegative = origin === 0 && Next.is(MINUS);
  const hasLeadingZero = load<u8>(at) === 48;
  const whole = Next.number();
  if (digits === 0 || origin < 0) return NaN;
  if (origin > 0) return digits <= 19 && <i64>whole >= 0 ? <f64>(<i64>whole - origin) : NaN;
  let value = digits <= EXACT_DIGITS ? <f64>whole : NaN;
  const isComma = Next.is(COMMA);
  if (isComma || Next.is(POINT)) {
    // 01.2024 is a month, and 1,234 may be either of two numbers.
    value = hasLeadingZero && digits > 1 ? NaN : readFraction(whole);
    if (isComma && digits === 3) return NaN;
  }
  return isNegative ? -value : value;
}

function read(amount: Amount, end: usize, origin: i64): Kind {
  store<u32>(end, 0);
  at = TEXT;
  amount.first = amount.second = readNumber(origin);
  if (!F64.isNaN(amount.first) && at === end) return Kind.Number;
  at = TEXT;
  return readDate(amount) && at === end ? Kind.Date : Kind.Unknown;
}

/** Reads the text of `width` adjacent fields, joined by spaces. */
function readFields(amount: Amount, fields: usize, width: u32, origin: i64): void {
  let length: u64 = 0;
  for (let i: u32 = 0; i < width; i++) {
    const value = load<u32>(fields + 4 * i);
    const start = TEXT + <usize>length;
    length += <u64>Columns.lengthOf(value) + 1;
    if (length > MOST_BYTES) break;
    Text.copy(start, Columns.textOf(value), Columns.lengthOf(value));
    store<u8>(TEXT + <usize>length - 1, SPACE);
  }
  amount.kind = length > MOST_BYTES ? Kind.Unknown : read(amount, TEXT + <usize>length - 1, origin);
}

/** Writes an Amount for each of `count` rows. */
export function readAmounts(column: usize, width: u32, stride: usize, count: u32, origin: i64, out: usize): void {
  for (let row: u32 = 0; row < count; row++, column += stride, out += offsetof<Amount>()) {
    // Equal cells in a run are one value.
    const isAsAbove = row > 0 && width === 1 && load<u32>(column) === load<u32>(column - stride);
    if (isAsAbove) memory.copy(out, out - offsetof<Amount>(), offsetof<Amount>());
    else readFields(changetype<Amount>(out), column, width, origin);
  }
}
