// The readers' hot loops: splitting UTF-8 bytes, and numbering labels without making strings of them.
import { Table } from './table';
import { Vector } from './vector';

export { readAmounts } from './amounts';
export { fields, items, rows, values } from './columns';
export { scanTable } from './csv';
export { internList, internValues } from './interning';
export { scanJson } from './json/records';
export { PROGRESS } from './progress';
export { filterBitOf } from './rows';
export { fillDown, selectRows } from './selection';
export { looseHash } from './text';
export { scanWords } from './words';

export function allocate(bytes: usize): usize {
  return heap.alloc(bytes);
}

export function createVector(): Vector {
  return changetype<Vector>(heap.alloc(offsetof<Vector>()));
}

/** Keeps its first `kept` bytes, gives it `more` behind them, and returns where it now starts. */
export function resizeVector(vector: Vector, kept: usize, more: usize): usize {
  vector.size = kept;
  vector.extend(more);
  return vector.start;
}

export function clearTable(table: Table): void {
  table.clear();
}

export function createTable(seed: u32): Table {
  return Table.create(seed);
}

export function intern(table: Table, start: usize, length: u32): i32 {
  return table.intern(table.keyOf(start, length), start, length);
}

export function has(table: Table, start: usize, length: u32): bool {
  return table.has(start, length);
}

/** Where the string with this id starts, which is also where the one before it ends. */
export function startOf(table: Table, id: u32): usize {
  return table.startOf(id);
}

/**
 * For a string of printable ASCII, which normalising cannot change: the id of its lower case, which is put together at
 * `scratch`. Without a `scratch`, its own id. For any other string, and where the table refuses, a negative number.
 */
export function foldPlain(table: Table, id: u32, scratch: usize): i32 {
  const start = table.startOf(id);
  const length = <u32>(table.startOf(id + 1) - start);
  let capitals: u32 = 0;
  for (let i: u32 = 0; i < length; i++) {
    const byte = <u32>load<u8>(start + i);
    if (byte > 127 || byte < 32) return -1;
    const toLower = (<u32>(byte - 65 < 26)) << 5;
    capitals |= toLower;
    if (scratch !== 0) store<u8>(scratch + i, byte | toLower);
  }
  return capitals === 0 || scratch === 0 ? id : intern(table, scratch, length);
}

/** The first string from `id` on that is not printable ASCII, or with `orCapital` has a capital. Else the table's count. */
export function plainUpTo(table: Table, id: u32, orCapital: bool): u32 {
  const end = table.startOf(table.count);
  const capitals: u32 = orCapital ? 26 : 0;
  let at = table.startOf(id);
  while (at < end && <u32>load<u8>(at) - 32 < 96 && <u32>load<u8>(at) - 65 >= capitals) at++;
  while (id < table.count && table.startOf(id + 1) <= at) id++;
  return id;
}

export function countOf(table: Table): u32 {
  return table.count;
}
