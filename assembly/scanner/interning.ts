// Numbers the values of the columns in a table.
import { Columns, EMPTY, NOT_A_LABEL } from './columns';
import { NOT_DECIMAL, smallDecimal } from './digits';
import { Stop } from './progress';
import { flush, QUEUE, QUEUE_END, QUEUE_WORDS, Word } from './queue';
import { Table } from './table';
import { SPACE, Text } from './text';

/** By queued word: where its id goes. */
const TARGETS = memory.data(4 * <i32>QUEUE_WORDS, 16);
const IDS = memory.data(4 * <i32>QUEUE_WORDS, 16);

function flushToTargets(table: Table, queued: usize): void {
  flush(table, queued, IDS);
  for (let at: usize = 0; at < (queued - QUEUE) >> 2; at += 4)
    store<u32>(load<usize>(TARGETS + at), load<u32>(IDS + at));
}

/** Writes an id, or a negative Stop, for each of `count` values that stand `stride` bytes apart. */
export function internValues(table: Table, column: usize, stride: usize, count: u32, ids: usize): void {
  const end = ids + (count << 2);
  let queued = QUEUE;
  for (let out = ids; out < end; out += 4, column += stride) {
    const value = load<u32>(column);
    const length = Columns.lengthOf(value);
    const start = Columns.textOf(value);
    let id: i32 = value <= EMPTY ? Stop.NoValue : Stop.NotALabel;
    if (value > EMPTY && length < NOT_A_LABEL) {
      const decimal = table.directLimit === 0 ? NOT_DECIMAL : smallDecimal(start, length);
      id = table.directId(decimal);
      if (id < 0 && decimal < table.directLimit && table.hasRoomFor(1)) id = table.addDirect(decimal, start, length);
      if (id < 0) {
        const word = changetype<Word>(queued);
        word.key = table.keyOf(start, length);
        word.start = start;
        word.length = length;
        store<usize>(TARGETS + ((queued - QUEUE) >> 2), out);
        queued += offsetof<Word>();
      }
    }
    store<i32>(out, id);
    if (queued < QUEUE_END) continue;
    flushToTargets(table, queued);
    queued = QUEUE;
  }
  flushToTargets(table, queued);
}

/**
 * Numbers the labels of a list that is printable ASCII without quotes or brackets, and returns how many there are.
 * For any other text, and where the table refuses, it returns a negative number.
 */
export function internList(table: Table, start: usize, end: usize, separator: usize, length: u32, ids: usize): i32 {
  for (let at = start; at < end; at++) {
    const byte = <u32>load<u8>(at);
    if (byte - SPACE >= 96 || byte === 34 || byte === 39 || byte === 40 || (byte | 32) === 123) return -1;
  }
  let count = 0;
  for (let at = start; at <= end; at++) {
    if (at < end && (at + length > end || !Text.areSame(at, separator, length))) continue;
    let last = at;
    while (start < last && load<u8>(start) === SPACE) start++;
    while (start < last && load<u8>(last - 1) === SPACE) last--;
    if (start < last) {
      const id = table.intern(table.keyOf(start, <u32>(last - start)), start, <u32>(last - start));
      if (id < 0) return id;
      store<i32>(ids + 4 * count++, id);
    }
    start = at + length;
    at = start - 1;
  }
  return count;
}
