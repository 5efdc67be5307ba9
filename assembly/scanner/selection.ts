// Reshapes the rows of the columns: fills their gaps, drops those that a filter refused, and joins those that are alike.
import { Columns, EMPTY, fields, items, Row, rows } from './columns';
import { MAX_LABEL_BYTES } from './table';
import { Text } from './text';

/** Gives each of `count` empty values the one above it. The text at `start` is the one above the first. */
export function fillDown(column: usize, stride: usize, count: u32, start: usize, length: u32): void {
  for (let above = length === 0 ? EMPTY : Columns.addValue(start, length); count > 0; count--, column += stride) {
    if (load<u32>(column) > EMPTY) above = load<u32>(column);
    else store<u32>(column, above);
  }
}

/** Which adjacent rows become one. @shared */
enum Joining {
  Never = 0,
  /** The rows of one record. */
  ByRecord = 1,
  /** Rows with the same values in the fields from `firstKey` on. */
  ByKey = 2,
}

/**
 * `kept` has a byte for each of `count` rows, or is 0 to keep all. The fields and the items close up in place. `out` gets
 * four arrays of `count` words: where each row's items end, its record, its line, and how many rows it stands for.
 */
export function selectRows(count: u32, kept: usize, fieldCount: u32, firstKey: u32, joining: Joining, out: usize): u32 {
  const stride = (<usize>fieldCount) << 2;
  const keyBytes = (fieldCount - firstKey) << 2;
  const size = (<usize>count) << 2;
  const allItems = items.start;
  let next = out;
  let nextFields = fields.start;
  let itemsEnd: u32 = 0;
  for (let index: u32 = 0, item: u32 = 0, own = fields.start; index < count; index++, own += stride) {
    const row = changetype<Row>(rows.start + index * offsetof<Row>());
    if (kept !== 0 && load<u8>(kept + index) === 0) {
      item = row.itemsEnd;
      continue;
    }
    let joins = next > out && joining !== Joining.Never;
    joins = joins && (joining === Joining.ByKey || load<u32>(next - 4 + size) === row.record);
    joins = joins && (keyBytes === 0 || Text.areSame(own + stride - keyBytes, nextFields - keyBytes, keyBytes));
    for (const end = row.itemsEnd; item < end; item++) {
      const value = load<u32>(allItems + (item << 2));
      store<u32>(allItems + (itemsEnd++ << 2), value);
      // Its error must name its own line.
      if (Columns.lengthOf(value) > MAX_LABEL_BYTES) joins = false;
    }
    if (!joins) {
      store<u32>(next + size, row.record);
      store<u32>(next + 2 * size, row.line);
      store<u32>(next + 3 * size, 0);
      for (let at: usize = 0; at < stride; at += 4) store<u32>(nextFields + at, load<u32>(own + at));
      nextFields += stride;
      next += 4;
    }
    store<u32>(next - 4, itemsEnd);
    store<u32>(next - 4 + 3 * size, load<u32>(next - 4 + 3 * size) + 1);
  }
  return <u32>(next - out) >> 2;
}
