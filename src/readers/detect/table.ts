// Decides which kind of table a sample is. Where the rows allow two readings, it stops and says so.
import { describe, printable } from '../../core/text.js';
import { isMoment } from '../forms/dates.js';
import type { Reading } from '../forms/form.js';
import { flagOf, isPlainFlag, type TableLayout } from '../forms/table.js';
import { allColumns, columnsOf, mapColumns } from '../options.js';
import { TraceError } from '../outcome.js';
import { clean } from '../scan/vocabulary.js';
import {
  columnOf,
  findHeader,
  ITEM_WORDS,
  indexOfName,
  isColumnNumber,
  isNumber,
  numberedFrom,
  REQUEST_WORDS,
  wordsOf,
} from './header.js';
import { isRectangular, listCells, type Sample, shareOf } from './sample.js';

interface Table {
  header?: string[];
  body: string[][];
  /** The columns that no option names: the ones that could hold items. */
  free: number[];
  line: number;
}

function flagFor({ header }: Table, column: number): string {
  const name = /\D/.test(header?.[column] ?? '') ? (header as string[])[column] : String(column + 1);
  return /^[\w.-]+$/.test(name) ? name : `'${printable(name.slice(0, 60)).replaceAll("'", "'\\''")}'`;
}

function listColumns({ header }: Table, columns: number[]): string {
  return listCells(columns.map((column) => header?.[column] || `column ${column + 1}`));
}

function skipAdvice(table: Table, columns: number[], what: string): TraceError {
  const flags = columns.slice(0, 4).map((column) => `--skip-column ${flagFor(table, column)}`);
  return new TraceError(`${what}. Pass ${flags.join(' ')}, or --format rows to read it all the same`, table.line);
}

function longAdvice(table: Table): TraceError {
  const guess = (words: RegExp, fallback: number): string => {
    const column = table.header?.findIndex((name) => wordsOf(name).some((word) => words.test(word))) ?? fallback;
    return column < 0 ? 'COL' : flagFor(table, column);
  };
  const seen = table.header ? `has the columns ${listCells(table.header)}` : `starts ${listCells(table.body[0])}`;
  return new TraceError(
    `this table ${seen}, and it is not plain which are items. If each row has one item, name the columns, as in ` +
      `--request ${guess(REQUEST_WORDS, 0)} --item ${guess(ITEM_WORDS, 1)}${table.header ? '' : ', with --header if that row names them'}. If each row is a request, pass --format rows, and --skip-column for what is no item`,
    table.line,
  );
}

/** Whether equal values stand together, and often: the mark of a column of request ids. */
export function isGrouped(values: readonly string[]): boolean {
  const runs = values.filter((value, i) => value !== values[i - 1]).length;
  return runs > 1 && runs <= 0.75 * values.length && runs === new Set(values).size;
}

/** What the first free column holds, if that is not items. */
export function leadingColumnKind({ body, free }: Pick<Table, 'body' | 'free'>): string | undefined {
  const values = columnOf(body, free[0]);
  if (body.length < 2 || values.length < body.length || free.length < 2) return undefined;
  const rest = body.map((cells) =>
    free
      .slice(1, cells.length)
      .map((column) => cells[column])
      .filter(Boolean),
  );
  if (values.every((value, i) => value === String(rest[i].length))) return "each row's size";
  const others = rest.flat();
  if (values.every(isNumber) && shareOf(others, isNumber) < 0.5) return 'numbers, unlike the others';
  const numbers = values.map((value) => Number(/^\D*(\d+)$/.exec(value)?.[1]));
  const steps = numbers.slice(1).map((number, i) => number - numbers[i]);
  // A few baskets can start with rising labels by chance, but seldom with consecutive ones.
  const isRising = steps.every((step) => (body.length < 8 ? step === 1 : step > 0));
  if (body.length >= 3 && isRising) return 'rising ids';
  return undefined;
}

/** In a table of baskets a label can stand in any column. In a long table each column has values of its own. */
export function columnsShareLabels({ body, free }: Pick<Table, 'body' | 'free'>): boolean {
  const vocabularies = free.slice(0, 50).map((column) => new Set(columnOf(body, column)));
  return vocabularies.every(
    (labels) =>
      labels.size === 0 ||
      shareOf([...labels], (label) => vocabularies.some((other) => other !== labels && other.has(label))) >= 0.1,
  );
}

function detectOneHot(table: Table): boolean {
  const { body, free, header } = table;
  const flagged = (column: number): boolean => body.every((cells) => flagOf(cells[column] ?? '') !== undefined);
  const others = free.filter((column) => !flagged(column));
  const flagColumns = free.filter((column) => flagged(column) && columnOf(body, column).length > 0).length;
  if (flagColumns < 2 || others.length > flagColumns) return false;
  if (!header && others.length > 0 && !isRectangular(body.map((cells) => cells.length))) return false;
  if (others.length > 0) {
    const names = listColumns(table, others);
    throw skipAdvice(table, others, `this looks like a one-hot matrix, but ${names} has more than 0 and 1`);
  }
  if (header && body.every((cells) => free.every((column) => isPlainFlag(cells[column] ?? '')))) return true;
  throw new TraceError(
    'this looks like a one-hot matrix, but not plainly: pass --format onehot or --format rows',
    table.line,
  );
}

export function dateColumns({ body, free }: Pick<Table, 'body' | 'free'>): number[] {
  return free.slice(0, 50).filter((column) => {
    // A web server's log puts its times in brackets.
    const cells = columnOf(body.slice(0, 100), column).map((cell) => cell.replace(/^\[|]$/g, ''));
    return cells.length > 1 && shareOf(cells, isMoment) > 0.9;
  });
}

/** Returns if every free column plainly holds items. */
function checkBaskets(table: Table, isGroupedByOption: boolean): void {
  const { header, body, free } = table;
  const numbered = header ? numberedFrom(header) : -1;
  if (numbered >= 0) {
    const before = free.filter((column) => column < numbered);
    if (before.length === 0) return;
    const names = listColumns(table, before);
    throw skipAdvice(table, before, `the items seem to start at ${describe(header?.[numbered])}, after ${names}`);
  }
  if (free.length <= 1 || body.length === 0) return;
  const sizes = body.map((cells) => free.slice(0, cells.length).filter((column) => cells[column]).length);
  const namesEachColumn = header !== undefined && body.every((cells) => cells.length <= header.length);
  if (isGroupedByOption || (isRectangular(sizes) && (body.length > 1 || header))) {
    const isNumeric = shareOf(body.flat(), isNumber) > 0.9;
    if (isGroupedByOption || namesEachColumn || isNumeric || !columnsShareLabels(table)) throw longAdvice(table);
  }
  const dates = dateColumns(table);
  const kind = dates.length > 0 ? 'dates or times' : leadingColumnKind(table);
  const isLong = body.length >= 8 && isGrouped(columnOf(body, free[0]));
  if ((namesEachColumn || isLong) && !columnsShareLabels(table)) throw longAdvice(table);
  if (kind) {
    const columns = dates.length > 0 ? dates : [free[0]];
    throw skipAdvice(table, columns, `column ${columns[0] + 1} seems to hold ${kind}, not items`);
  }
}

export function detectTable(reading: Reading, { rows, delimiter, isBroken }: Sample): TableLayout {
  const { options } = reading;
  const named = columnsOf(options);
  const headerIndex = findHeader(rows, allColumns(named), options.header);
  const header = rows[headerIndex]?.cells;
  const bodyRows = rows.slice(headerIndex + 1, headerIndex + 2000);
  const line = rows[Math.max(headerIndex, 0)]?.line ?? 1;
  const width = rows.reduce((widest, { cells }) => Math.max(widest, cells.length), 0);

  const columns = mapColumns(named, (name) => {
    // A number is a column's place, even where another column has that number for its name.
    if (isColumnNumber(name) && Number(name) >= 1 && Number(name) <= width) return Number(name) - 1;
    const index = header ? indexOfName(header, name) : -1;
    if (index >= 0 && header?.findLastIndex((cell) => clean(cell) === clean(header[index])) !== index) {
      throw new TraceError(`two columns are named ${describe(name)}: pass a column's number instead`, line);
    }
    if (index >= 0) return index;
    throw new TraceError(`there is no column ${describe(name)}: the columns are numbered 1 to ${width}`, line);
  });
  const taken = new Set(allColumns(columns));
  const free = [...Array(width).keys()].filter((column) => !taken.has(column));
  const body = bodyRows.map(({ cells }) => cells).filter((cells) => cells.join() !== header?.join());
  const table = { header, body, free, line };

  let format = options.format as TableLayout['format'] | undefined;
  const wantsLong = format === 'long' || (!format && columns.request.length > 0);
  if (wantsLong && free.length === 1) columns.item ??= free[0];
  if (columns.item !== undefined) format = 'long';
  else if (format === 'long') throw longAdvice(table);
  // Broken quotes are the reader's to report, with their line.
  else if (!format && isBroken) format = 'rows';
  else if (!format) {
    format = detectOneHot(table) ? 'onehot' : 'rows';
    if (format === 'rows') checkBaskets(table, wantsLong);
  }
  return { format, delimiter, header, lastHeadLine: header ? line : line - 1, columns };
}
