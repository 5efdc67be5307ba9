// From the items' cells to string ids: each is a label, a list of labels, or a mark in a matrix.
import { describe } from '../../core/text.js';
import { Stop } from '../../wasm/scanner-layout.generated.js';
import { TraceError } from '../outcome.js';
import type { Reading } from '../reading.js';
import { ITEMS } from '../scan/cells.js';
import type { SelectedRows } from '../scan/rows.js';
import { conditionOfMark } from '../values/conditions.js';
import { flagOf, splitList } from '../values/labels.js';
import { testOf } from './filter.js';
import { Memo } from './memo.js';

export const NO_ITEM = 'no item';

/** For some rows: a function that gives one row's items to `add`, and tells how often it found no item. */
export type ItemReader = (rows: SelectedRows, add: (stringId: number, row: number) => void) => (row: number) => number;

function plainItems({ vocabulary }: Reading, isOneColumn: boolean): ItemReader {
  return (rows, add) => {
    const stringIds = rows.intern(ITEMS, vocabulary.table);
    return (row) => {
      let empty = 0;
      for (let at = rows.startOf(row), end = rows.ends[row]; at < end; at++) {
        if (stringIds[at] >= 0) add(stringIds[at], row);
        else if (stringIds[at] < Stop.NoValue) rows.refuse(ITEMS, at, stringIds[at]);
        else if (isOneColumn) empty++;
      }
      return empty;
    };
  };
}

function listedItems({ scanner, vocabulary }: Reading, isOneColumn: boolean, separator: string): ItemReader {
  const separatorBytes = new TextEncoder().encode(separator);
  const separatorAt = scanner.write(scanner.exports.createVector(), separatorBytes);
  const { table } = vocabulary;
  // The scanner splits the plain lists itself.
  const oddLists = new Memo(scanner, ITEMS, (rows, at) =>
    splitList(rows.text(ITEMS, at), separator).flatMap((label) => (label ? table.intern(label) : [])),
  );
  return (rows, add) => (row) => {
    let empty = 0;
    for (let at = rows.startOf(row); at < rows.ends[row]; at++) {
      const [start, end] = rows.spanOf(ITEMS, at);
      if (start === end && isOneColumn) empty++;
      const ids = scanner.resize(scanner.output, 2 * (end - start + 1));
      const count = scanner.exports.internList(table.address, start, end, separatorAt, separatorBytes.length, ids);
      for (let i = 0; i < count; i++) add(scanner.words[(ids >>> 2) + i], row);
      if (count < 0) for (const stringId of oddLists.get(rows, at)) add(stringId, row);
    }
    return empty;
  };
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
  return (rows, add) => (row) => {
    let isEmpty = true;
    for (let first = rows.startOf(row), at = first; at < rows.ends[row]; at++) {
      const isMark = marks.get(rows, at);
      if (isMark === false) continue;
      const column = columnOf(at - first);
      const name = header?.[column] ?? String(column + 1);
      if (!isMark || name === '') throw markError(column, rows.text(ITEMS, at), isMark === true);
      stringOf[column] ??= vocabulary.table.intern(name);
      add(stringOf[column], row);
      isEmpty = false;
    }
    return Number(isEmpty);
  };
}
