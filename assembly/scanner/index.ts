// The readers' hot loops: splitting UTF-8 bytes, and numbering labels without making strings of them.
import { Table } from './table';

export { scanCells } from './cells';
export { PROGRESS } from './progress';
export { scanWords } from './words';

export function allocate(bytes: usize): usize {
  return heap.alloc(bytes);
}

export function createTable(seed: u32): Table {
  return Table.create(seed);
}

export function intern(table: Table, start: usize, length: u32): i32 {
  return table.intern(table.keyOf(start, length), start, length);
}

/** Where the string with this id starts, which is also where the one before it ends. */
export function startOf(table: Table, id: u32): usize {
  return table.startOf(id);
}

/** Whether a string is ASCII without capitals, so that neither normalising nor case folding can change it. */
export function isPlain(table: Table, id: u32): bool {
  const end = table.startOf(id + 1);
  for (let at = table.startOf(id); at < end; at++) {
    const byte = <u32>load<u8>(at);
    if (byte > 127 || byte < 32 || byte - 65 < 26) return false;
  }
  return true;
}
