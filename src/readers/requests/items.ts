// From the items' cells to string ids: each is a label, a list of labels, or a mark in a matrix.
import { withRoom } from '../../core/batch.js';
import { describe } from '../../core/text.js';
import { Stop } from '../../wasm/scanner-layout.generated.js';
import { countSkipped, TraceError } from '../outcome.js';
import type { Reading } from '../reading.js';
import { ITEMS } from '../scan/cells.js';
import { DROPPED, type SelectedRows } from '../scan/rows.js';
import { conditionOfMark } from '../values/conditions.js';
import { flagOf, splitList } from '../values/labels.js';
import { testOf } from './filter.js';
import { Memo } from './memo.js';

export const NO_ITEM = 'no item';

/** Gives a string id or a negative number for each item. It may change where the rows' items end. */
export type ItemReader = (rows: SelectedRows) => Int32Array;

function plainItems({ vocabulary, info }: Reading, isOneColumn: boolean): ItemReader {
  return (rows) => {
    const stringIds = rows.intern(ITEMS, vocabulary.table);
    let [row, empty] = [0, 0];
    try {
      for (let at = 0; at < stringIds.length; at++) {
        if (stringIds[at] >= 0) continue;
        while (rows.ends[row] <= at) row++;
        if (stringIds[at] < Stop.NoValue) rows.refuse(ITEMS, at, stringIds[at]);
        if (isOneColumn && rows.requests[row] !== DROPPED) empty++;
      }
    } catch (error) {
      rows.failAt(row, error);
    }
    countSkipped(info, NO_ITEM, empty);
    return stringIds;
  };
}

/** For cells that stand for any number of items. `read` adds those of a row's cells, and tells how often it found none. */
function expanded(
  { info }: Reading,
  read: (rows: SelectedRows, first: number, end: number, add: (stringId: number) => void) => number,
): ItemReader {
  let stringIds = new Int32Array(1024);
  let length = 0;
  const add = (stringId: number): void => {
    stringIds = withRoom(stringIds, length + 1);
    stringIds[length++] = stringId;
  };
  return (rows) => {
    const ends = rows.ends.slice();
    let [row, empty] = [0, 0];
    try {
      for (length = 0; row < rows.count; rows.ends[row++] = length) {
        const misses = read(rows, row > 0 ? ends[row - 1] : 0, ends[row], add);
        if (rows.requests[row] !== DROPPED) empty += misses;
      }
    } catch (error) {
      rows.failAt(row, error);
    }
    countSkipped(info, NO_ITEM, empty);
    return stringIds.subarray(0, length);
  };
}

function listedItems(reading: Reading, isOneColumn: boolean, separator: string): ItemReader {
  const { scanner, vocabulary } = reading;
  const separatorBytes = new TextEncoder().encode(separator);
  const separatorAt = scanner.write(scanner.exports.createVector(), separatorBytes);
  const { address } = vocabulary.table;
  // The scanner splits the plain lists itself.
  const oddLists = new Memo(scanner, ITEMS, (rows, at) =>
    splitList(rows.text(ITEMS, at), separator).flatMap((label) => (label ? vocabulary.table.intern(label) : [])),
  );
  return expanded(reading, (rows, first, end, add) => {
    let empty = 0;
    for (let at = first; at < end; at++) {
      const [from, to] = rows.spanOf(ITEMS, at);
      if (from === to && isOneColumn) empty++;
      const ids = scanner.resize(scanner.output, 2 * (to - from + 1));
      const count = scanner.exports.internList(address, from, to, separatorAt, separatorBytes.length, ids);
      for (let i = 0; i < count; i++) add(scanner.words[(ids >>> 2) + i]);
      if (count < 0) for (const stringId of oddLists.get(rows, at)) add(stringId);
    }
    return empty;
  });
}

/** With `isOneColumn`, an empty cell is a row without an item. */
export function labelledItems(reading: Reading, isOneColumn: boolean): ItemReader {
  const { split } = reading.options;
  return split ? listedItems(reading, isOneColumn, split) : plainItems(reading, isOneColumn);
}

function markError(column: number, cell: string, isMark: boolean): TraceError {
  const fault = isMark ? 'no name' : `${describe(cell)}, which is no mark such as 0, 1, true or no`;
  const error = new TraceError(`column ${column + 1} has ${fault}: if it is no item, pass --skip-column ${column + 1}`);
  return error.mendedBy(...(/^\d/.test(cell) && column > 0 ? [{ mark: ['>0'] }] : []), {
    skipColumns: [String(column + 1)],
  });
}

/** `columnOf` tells in which column a row's i-th item cell stands. */
export function markedItems(reading: Reading, columnOf: (i: number) => number, header?: string[]): ItemReader {
  const { vocabulary, scanner, options } = reading;
  const tests = options.mark?.map((mark) => testOf(conditionOfMark(mark), { ignoreCase: options.ignoreCase }));
  const meaningOf = tests ? (cell: string): boolean => tests.some((test) => test(cell)) : flagOf;
  const marks = new Memo(scanner, ITEMS, (rows, at, id) => {
    if (id < Stop.NoValue) rows.refuse(ITEMS, at, id);
    return id >= 0 && meaningOf(rows.text(ITEMS, at).trim());
  });
  const stringOf: number[] = [];
  return expanded(reading, (rows, first, end, add) => {
    let isEmpty = true;
    for (let at = first; at < end; at++) {
      const isMark = marks.get(rows, at);
      if (isMark === false) continue;
      const column = columnOf(at - first);
      const name = header?.[column] ?? String(column + 1);
      if (!isMark || name === '') throw markError(column, rows.text(ITEMS, at), isMark === true);
      stringOf[column] ??= vocabulary.table.intern(name);
      add(stringOf[column]);
      isEmpty = false;
    }
    return Number(isEmpty);
  });
}
