// From the items' cells to spellings: each is a label, a list of labels, or a mark in a matrix.
import { withRoom } from '../../core/batch.js';
import { describe } from '../../core/text.js';
import { countSkipped, TraceError } from '../outcome.js';
import type { Reading } from '../reading.js';
import { type Columns, DROPPED, ITEMS } from '../scan/columns.js';
import { Stop } from '../scan/progress.js';
import { conditionOfMark } from '../values/conditions.js';
import { flagOf, splitList } from '../values/labels.js';
import { testOf } from './filter.js';
import { Memo } from './memo.js';

export const NO_ITEM = 'no item';

/** Gives a spelling or a negative number for each item. It may change where the rows' items end. */
export type ItemReader = (columns: Columns) => Int32Array;

function plainItems({ vocabulary, info }: Reading, isOneColumn: boolean): ItemReader {
  return (columns) => {
    const { ends, requests } = columns;
    const spellings = columns.intern(ITEMS, vocabulary.table);
    if (columns.isAllNumbered) return spellings;
    let [row, empty] = [0, 0];
    try {
      for (let at = 0; at < spellings.length; at++) {
        if (spellings[at] >= 0) continue;
        while (ends[row] <= at) row++;
        if (spellings[at] < Stop.noValue) columns.refuse(ITEMS, at, spellings[at]);
        if (isOneColumn && requests[row] !== DROPPED) empty++;
      }
    } catch (error) {
      columns.stopAt(row, error);
    }
    countSkipped(info, NO_ITEM, empty);
    return spellings;
  };
}

function listedItems({ vocabulary, scanner, info }: Reading, isOneColumn: boolean, separator: string): ItemReader {
  const separatorBytes = new TextEncoder().encode(separator);
  const separatorAt = scanner.write(scanner.exports.createVector(), separatorBytes);
  const lists = new Memo(scanner, ITEMS, (columns, at): number[] | null => {
    const [start, end] = columns.spanOf(ITEMS, at);
    if (start === end) return null;
    const ids = scanner.resize(scanner.output, 2 * (end - start + 1));
    const count = scanner.exports.internList(vocabulary.table, start, end, separatorAt, separatorBytes.length, ids);
    if (count < 0)
      return splitList(columns.text(ITEMS, at), separator)
        .filter(Boolean)
        .map((label) => vocabulary.spell(label));
    const list: number[] = [];
    for (let i = 0, { words } = scanner; i < count; i++) list.push(words[(ids >>> 2) + i] | 0);
    return list;
  });
  let spellings = new Int32Array(1024);
  return (columns) => {
    const { count, ends, requests } = columns;
    const newEnds = new Uint32Array(count);
    let [row, length] = [0, 0];
    lists.reset();
    try {
      for (let at = 0; row < count; newEnds[row++] = length) {
        for (; at < ends[row]; at++) {
          const list = lists.get(columns, at);
          if (!list && isOneColumn && requests[row] !== DROPPED) countSkipped(info, NO_ITEM);
          if (!list) continue;
          spellings = withRoom(spellings, length + list.length);
          for (const spelling of list) spellings[length++] = spelling;
        }
      }
    } catch (error) {
      columns.stopAt(row, error);
    }
    ends.set(newEnds);
    return spellings.subarray(0, length);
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
export function markedItems(
  { vocabulary, scanner, info, options }: Reading,
  columnOf: (i: number) => number,
  header?: string[],
): ItemReader {
  const tests = options.mark?.map((mark) => testOf(conditionOfMark(mark), { ignoreCase: options.ignoreCase }));
  const meaningOf = tests ? (cell: string): boolean => tests.some((test) => test(cell)) : flagOf;
  const marks = new Memo(scanner, ITEMS, (columns, at, id) => {
    if (id < Stop.noValue) columns.refuse(ITEMS, at, id);
    return id >= 0 && meaningOf(columns.text(ITEMS, at).trim());
  });
  const spellingOf: number[] = [];
  let spellings = new Int32Array(1024);
  return (columns) => {
    const { count, ends, requests } = columns;
    spellings = withRoom(spellings, columns.startOf(count));
    let [row, length, empty] = [0, 0, 0];
    const newEnds = new Uint32Array(count);
    marks.reset();
    try {
      for (let at = 0; row < count; newEnds[row++] = length) {
        const [first, before] = [at, length];
        for (const end = ends[row]; at < end; at++) {
          const isMark = marks.get(columns, at);
          if (isMark === false) continue;
          const column = columnOf(at - first);
          const name = header?.[column] ?? String(column + 1);
          if (!isMark || name === '') throw markError(column, columns.text(ITEMS, at), isMark === true);
          spellingOf[column] ??= vocabulary.spell(name);
          spellings[length++] = spellingOf[column];
        }
        if (length === before && requests[row] !== DROPPED) empty++;
      }
    } catch (error) {
      columns.stopAt(row, error);
    }
    countSkipped(info, NO_ITEM, empty);
    ends.set(newEnds);
    return spellings.subarray(0, length);
  };
}
