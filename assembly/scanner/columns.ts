// What every tabular form is scanned into: rows, each with its fields and any number of items. Both are values.
//
//   rows    for each row: a Row
//   fields  for each row: a value for each column that --where, --request or --time names
//   items   values
//   values  for each: its length, then its text. A value is named by its offset here.
//
// Nothing in these four points elsewhere, so a copy of them means the same on another thread.
import { Text } from './text';
import { Vector } from './vector';

const COLUMNS = memory.data(4 * offsetof<Vector>(), 4);
export const rows = changetype<Vector>(COLUMNS);
export const fields = changetype<Vector>(COLUMNS + offsetof<Vector>());
export const items = changetype<Vector>(COLUMNS + 2 * offsetof<Vector>());
export const values = changetype<Vector>(COLUMNS + 3 * offsetof<Vector>());

/** The first two values have no text. A JSON field that is absent is missing, and one that is null is empty. @shared */
export const MISSING: u32 = 0;
export const EMPTY: u32 = 4;
/** In a length: the text is the JSON of something that cannot be a label. @shared */
export const NOT_A_LABEL: u32 = 1 << 31;

/** @shared */
@unmanaged
export class Row {
  itemsEnd: u32;
  line: u32;
  /** Counted from 0 in each scan. A JSON record can have many rows. */
  record: u32;
}

export function clearColumns(): void {
  rows.size = fields.size = items.size = 0;
  store<u64>(values.reset(8), 0);
}

export class Columns {
  @inline
  static lengthOf(value: u32): u32 {
    return load<u32>(values.start + value);
  }

  @inline
  static textOf(value: u32): usize {
    return values.start + value + 4;
  }

  @inline
  static addValue(start: usize, length: u32): u32 {
    const value = <u32>values.size;
    const at = values.extend(4 + length);
    store<u32>(at, length);
    Text.copy(at + 4, start, length);
    return value;
  }

  @inline
  static endRow(itemsEnd: usize, line: u32, record: u32): void {
    const row = changetype<Row>(rows.extend(offsetof<Row>()));
    row.itemsEnd = <u32>(itemsEnd >> 2);
    row.line = line;
    row.record = record;
  }
}
