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

/** Gives a string id for each item of the rows, or Stop.NoValue for a missing one. It may change where the rows' items end. */
export type ItemReader = (rows: SelectedRows) => Int32Array;

/** For cells that are not one item each. `read` pushes the ids of the cells from `first` up to `end`. */
function byRow(read: (rows: SelectedRows, first: number, end: number, stringIds: number[]) => void): ItemReader {
  return (rows) => {
    const stringIds: number[] = [];
    let row = 0;
    try {
      for (let first = 0; row < rows.count; row++) {
        read(rows, first, rows.ends[row], stringIds);
        first = rows.ends[row];
        rows.ends[row] = stringIds.length;
      }
    } catch (error) {
      rows.failAt(row, error);
    }
    return new Int32Array(stringIds);
  };
}

function plainItems({ vocabulary }: Reading): ItemReader {
  return (rows) => {
    const stringIds = rows.intern(ITEMS, vocabulary.table);
    let at = 0;
    try {
      for (; at < stringIds.length; at++) if (stringIds[at] < Stop.NoValue) rows.refuse(ITEMS, at, stringIds[at]);
    } catch (error) {
      rows.failAt(rows.ends.filter((end) => end <= at).length, error);
    }
    return stringIds;
  };
}

function listedItems({ scanner, vocabulary: { table } }: Reading, separator: string): ItemReader {
  const separatorBytes = new TextEncoder().encode(separator);
  const separatorAt = scanner.write(scanner.exports.createVector(), separatorBytes);
  // The scanner splits the plain lists itself.
  const oddLists = new Memo(scanner, ITEMS, (rows, at) =>
    splitList(rows.text(ITEMS, at), separator).flatMap((label) => (label ? table.intern(label) : [])),
  );
  return byRow((rows, first, last, stringIds) => {
    for (let at = first; at < last; at++) {
      const [start, end] = rows.spanOf(ITEMS, at);
      if (start === end) stringIds.push(Stop.NoValue);
      const ids = scanner.resize(scanner.output, 2 * (end - start + 1));
      const count = scanner.exports.internList(table.address, start, end, separatorAt, separatorBytes.length, ids);
      for (let i = 0; i < count; i++) stringIds.push(scanner.words[(ids >>> 2) + i]);
      if (count < 0) for (const stringId of oddLists.get(rows, at)) stringIds.push(stringId);
    }
  });
}

export function labelledItems(reading: Reading): ItemReader {
  return reading.options.split ? listedItems(reading, reading.options.split) : plainItems(reading);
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
  return byRow((rows, first, end, stringIds) => {
    const before = stringIds.length;
    for (let at = first; at < end; at++) {
      const isMark = marks.get(rows, at);
      if (isMark === false) continue;
      const column = columnOf(at - first);
      const name = header?.[column] ?? String(column + 1);
      if (!isMark || name === '') throw markError(column, rows.text(ITEMS, at), isMark === true);
      stringOf[column] ??= vocabulary.table.intern(name);
      stringIds.push(stringOf[column]);
    }
    if (stringIds.length === before) stringIds.push(Stop.NoValue);
  });
}
