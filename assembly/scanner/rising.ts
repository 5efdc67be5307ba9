// An export's keys mostly rise or fall from row to row. While they do, each is new, and need not be hashed.
import { Columns, EMPTY } from './columns';
import { Stop } from './progress';
import { MAX_LABEL_BYTES, Table } from './table';

/** The sign of a text against a table's string. The shorter comes first, as with numbers. */
function compare(start: usize, length: u32, table: Table, id: u32): i32 {
  const other = table.startOf(id);
  const otherLength = <u32>(table.startOf(id + 1) - other);
  if (length !== otherLength) return length > otherLength ? 1 : -1;
  for (let at: u32 = 0; at < length; at += 8) {
    const difference = load<u64>(start + at) ^ load<u64>(other + at);
    const first = at + (<u32>ctz(difference) >> 3);
    if (difference !== 0 && first < length) return load<u8>(start + first) > load<u8>(other + first) ? 1 : -1;
  }
  return 0;
}

function directionOf(table: Table): i32 {
  return table.count < 2 ? 0 : compare(table.startOf(1), <u32>(table.startOf(2) - table.startOf(1)), table, 0);
}

/** Does the work of `internValues` for as many values as keep their order, and returns how many those are. */
export function internRising(table: Table, column: usize, stride: usize, count: u32, ids: usize): u32 {
  if (table.indexed > 0) return 0;
  let direction = directionOf(table);
  for (let index: u32 = 0; index < count; index++, column += stride) {
    const length = Columns.lengthOf(load<u32>(column));
    const start = Columns.textOf(load<u32>(column));
    if (load<u32>(column) > EMPTY) {
      if (length > MAX_LABEL_BYTES || !table.hasRoomFor(1)) return index;
      const sign = table.count === 0 ? 1 : compare(start, length, table, table.count - 1);
      if (sign * direction < 0) return index;
      if (sign !== 0) table.append(start, length);
      if (direction === 0) direction = directionOf(table);
    }
    store<i32>(ids + (index << 2), length === 0 ? Stop.NoValue : table.count - 1);
  }
  return count;
}

/** Whether a table has this string. One that is in order is searched by halves, and stays unhashed. */
export function hasString(table: Table, start: usize, length: u32): bool {
  if (table.indexed > 0) return table.has(start, length);
  const direction = directionOf(table) | 1;
  for (let low: u32 = 0, high = table.count; low < high; ) {
    const middle = (low + high) >> 1;
    const sign = direction * compare(start, length, table, middle);
    if (sign === 0) return true;
    if (sign > 0) low = middle + 1;
    else high = middle;
  }
  return false;
}
