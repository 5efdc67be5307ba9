import { describe } from '../../core/text.js';
import { listLabels, TraceError } from '../outcome.js';
import { clean, flagOf, foldCase, isPlainFlag } from '../values/labels.js';
import { isMoment } from '../values/moments.js';
import { isColumnName } from '../values/names.js';
import { isNumber } from '../values/numbers.js';
import { FEW, MOST, type SampleRow, SOME_ROWS, shareOf } from './sample.js';

/** A header is looked for in this many rows. */
const TITLE_ROWS = 50;
/** The same, where no option names a column. */
const UNNAMED_TITLE_ROWS = 10;
/** A row is held against this many below it. */
const JUDGED_ROWS = 500;

/** A body of which this share is marks makes a row of other words a matrix's header. */
const MATRIX_MARKS = 0.6;
/** Columns named 0, 1, 2 are a header only where no more than this share of the labels are whole numbers too. */
const NUMBERS_UNDER_NUMBERS = 0.3;

export function columnOf(body: readonly string[][], column: number): string[] {
  return body.map((cells) => cells[column]).filter(Boolean);
}

function stemOf(cell: string): string | undefined {
  return /^(\D{0,40})\d+\)?$/.exec(cell)?.[1].toLowerCase();
}

/** Where a run such as "Item 1", "Item 2", … starts that goes on to the row's end, or -1. */
export function numberedFrom(cells: readonly string[]): number {
  const numberIn = (column: number): number => Number(/\d+/.exec(cells[column])?.[0]);
  let first = cells.length - 1;
  const stem = stemOf(cells[first]);
  while (first > 0 && stemOf(cells[first - 1]) === stem && numberIn(first - 1) === numberIn(first) - 1) first--;
  return stem !== undefined && first < cells.length - 1 && numberIn(first) <= 1 ? first : -1;
}

/** `plain` where the row can only be a header, `maybe` where it is unlike the others without being like a header. */
function headerEvidence(cells: string[], body: string[][]): 'plain' | 'maybe' | undefined {
  const all = body.flat().filter(Boolean);
  const labels = new Set(all);
  const isWidest = shareOf(body, (row) => row.length > cells.length) < FEW;
  const isTyped = (cell: string): boolean => isNumber(cell) || isPlainFlag(cell) || isMoment(cell);
  if (body.length > 1 && cells.length > 1 && shareOf(all, (cell) => flagOf(cell) !== undefined) > MATRIX_MARKS) {
    if (shareOf(cells, (cell) => flagOf(cell) === undefined) >= MOST) return 'plain';
  }
  // pandas heads its index with an empty cell, and numbers the other columns as it does the rows.
  if (cells.length > 2 && cells.every((cell, column) => cell === (column === 0 ? '' : String(column - 1))))
    return 'plain';
  const named = cells.filter(Boolean);
  // A header may come again in full, where files were joined.
  const others = new Set(body.filter((row) => row.join() !== cells.join()).flat());
  if (named.some((cell) => others.has(cell))) return undefined;
  // R heads its row names with an empty cell too.
  const hasRowNames = body.length >= SOME_ROWS && new Set(columnOf(body, 0)).size === body.length;
  if (cells[0] === '' && hasRowNames) return 'plain';
  if (numberedFrom(cells) >= 0) {
    const stem = stemOf(cells[cells.length - 1]);
    return isWidest &&
      shareOf([...others], (cell) => stemOf(cell) === stem) <= (stem === '' ? NUMBERS_UNDER_NUMBERS : 0) &&
      (body.length > 0 || stem)
      ? 'plain'
      : undefined;
  }
  if (shareOf(named, isColumnName) >= MOST) return 'plain';
  if (!isWidest || body.length < 2 || named.some(isTyped)) return undefined;
  const namesATypedColumn = cells.some(
    (_, column) => columnOf(body, column).length > 1 && columnOf(body, column).every(isTyped),
  );
  if (namesATypedColumn) return cells.length > 1 ? 'plain' : 'maybe';
  if (cells.length > 1 && isColumnName(cells[0])) return 'maybe';
  const stems = named.flatMap((cell) => stemOf(cell) || []);
  if (stems.length > 1 && new Set(stems).size === 1 && !all.some((cell) => stemOf(cell) === stems[0])) return 'maybe';
  return cells.length > 1 && all.length >= SOME_ROWS && labels.size <= all.length / 2 ? 'maybe' : undefined;
}

export function isColumnNumber(name: string): boolean {
  return /^\d+$/.test(name);
}

export function indexOfName(cells: readonly string[], name: string): number {
  const exact = cells.findIndex((cell) => clean(cell) === clean(name));
  return exact >= 0 ? exact : cells.findIndex((cell) => foldCase(cell) === foldCase(clean(name)));
}

/** The first row that has all the names which are not column numbers, or -1. */
export function findNamedHeader(rows: readonly SampleRow[], names: readonly string[]): number {
  const words = names.filter((name) => !isColumnNumber(name));
  if (words.length === 0) return -1;
  return rows.slice(0, TITLE_ROWS).findIndex(({ cells }) => words.every((name) => indexOfName(cells, name) >= 0));
}

function missingColumn(rows: readonly SampleRow[], names: readonly string[]): TraceError {
  const score = ({ cells }: SampleRow): number =>
    names.filter((name) => indexOfName(cells, name) >= 0).length + Math.min(cells.length, 2) / 4;
  const { cells, line } = rows.slice(0, TITLE_ROWS).reduce((best, row) => (score(row) > score(best) ? row : best));
  const name = names.find((candidate) => !isColumnNumber(candidate) && indexOfName(cells, candidate) < 0);
  return new TraceError(`there is no column ${describe(name)}. This row has ${listLabels(cells)}`, line);
}

/** The header's index among the rows, or -1 for none. The rows above it are a title. */
export function findHeader(
  rows: readonly SampleRow[],
  names: readonly string[],
  stated: boolean | undefined,
): { index: number; isUnsure?: boolean } {
  if (stated === false || rows.length === 0) return { index: -1 };
  if (names.some((name) => !isColumnNumber(name))) {
    const index = findNamedHeader(rows, names);
    if (index < 0) throw missingColumn(rows, names);
    return { index };
  }
  const cells = rows.slice(0, JUDGED_ROWS).map((row) => row.cells);
  const filled = (row: string[]): number => row.filter(Boolean).length;
  let titleWidth = 0;
  let index = stated ? 0 : -1;
  // A title has one or two cells, or starts with #, and a header below one has more cells than that.
  for (let i = 0; i < Math.min(UNNAMED_TITLE_ROWS, cells.length) && titleWidth <= 2; i++) {
    const evidence = filled(cells[i]) > titleWidth ? headerEvidence(cells[i], cells.slice(i + 1)) : undefined;
    if (evidence === 'plain') index = i;
    if (evidence === 'maybe' && i === 0 && !stated) return { index, isUnsure: true };
    if (!cells[i][0].startsWith('#')) titleWidth = Math.max(titleWidth, filled(cells[i]));
  }
  return { index };
}
