// The fast path for lines of decimal ids: one pass reads their values, and a second numbers them without hashing.
import { Digits, writeDecimal } from './digits';
import { Marks } from './marks';
import { progress } from './progress';
import { Table } from './table';
import { CARRIAGE_RETURN, LINE_FEED, SPACE } from './text';

const TAB: u32 = 9;

/** Eight digits, and what the table may read past them. */
const DIGITS = memory.data(16, 8);

/** For a value that the direct table lacks. */
function internValue(table: Table, value: u32): u32 {
  const start = writeDecimal(DIGITS + 8, value);
  const length = <u32>(DIGITS + 8 - start);
  if (value < table.directLimit) return table.addDirect(value, start, length);
  return table.intern(table.keyOf(start, length), start, length);
}

/** Replaces values by their ids, up to the first that the direct table lacks. */
function numberKnown(table: Table, at: usize, end: usize): usize {
  const direct = table.direct;
  const limit = table.directLimit;
  for (; at < end; at += 4) {
    const value = load<u32>(at);
    const known = value < limit ? load<u32>(direct + (value << 2)) : 0;
    if (known === 0) break;
    store<u32>(at, known - 1);
  }
  return at;
}

/** Reads lines up to the first that is empty, or holds anything but blanks and plain decimals. Returns where that is. */
function readValues(start: usize, end: usize, ids: usize, offsets: usize, limit: u32): usize {
  let strays: usize = 0;
  let out = ids;
  let ends = offsets;
  let lineStart = start;
  let wordStart = start;
  // Each number's end comes from a mask, so that reading one need not wait for the one before.
  for (let block = start, goesOn = true; goesOn; block += 64) {
    for (let marks = Marks.notDigits64(block); goesOn && marks !== 0; marks &= marks - 1) {
      const at = block + <usize>ctz(marks);
      const count = <u32>(at - wordStart);
      if (count > 0) {
        const digits = Digits.at(wordStart);
        const value = Digits.value(digits, count);
        store<u32>(out, value);
        out += 4;
        // Values past the direct table are slower here than as text, so only one in sixteen is taken.
        goesOn = count <= 8 && !Digits.hasLeadingZero(digits, count) && (value < limit || ++strays <= (out - ids) >> 6);
      }
      wordStart = at + 1;
      const next = <u32>load<u8>(at);
      if (next === SPACE || next === TAB || (next === CARRIAGE_RETURN && <u32>load<u8>(at, 1) === LINE_FEED)) continue;
      const words = <u32>((out - ids) >> 2);
      goesOn = goesOn && next === LINE_FEED && words > load<u32>(ends);
      if (!goesOn) break;
      ends += 4;
      store<u32>(ends, words);
      lineStart = wordStart;
      goesOn = lineStart < end;
    }
  }
  progress.rows = <u32>((ends - offsets) >> 2);
  return lineStart;
}

/** Does the work of `scanWords` for as many of the first lines as it can, and returns where they end. */
export function scanDecimals(table: Table, start: usize, end: usize, ids: usize, offsets: usize): usize {
  // It has no way to report a fault, so it stays clear of the table's limit.
  if (table.directLimit === 0 || !table.hasRoomFor(<u32>(end - start))) return start;
  const rest = readValues(start, end, ids, offsets, table.directLimit);
  progress.lines += progress.rows;
  const idsEnd = ids + (load<u32>(offsets + (progress.rows << 2)) << 2);
  for (let at = numberKnown(table, ids, idsEnd); at < idsEnd; at = numberKnown(table, at + 4, idsEnd)) {
    store<u32>(at, internValue(table, load<u32>(at)));
  }
  return rest;
}
