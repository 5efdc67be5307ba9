// What a grid's columns look like, and the options that would read them so.
import { columnOf, isNumber } from '../detect/header.js';
import { FEW, MANY, MANY_ROWS, MOST, NEARLY_ALL, SOME_ROWS, shareOf } from '../detect/sample.js';
import type { Grid } from '../detect/table.js';
import type { ReadOptions } from '../options.js';
import { insideList, splitList } from '../values/labels.js';
import { isMoment } from '../values/moments.js';
import { ITEM_WORDS, REQUEST_WORDS, wordsOf } from '../values/names.js';

/** Only so many columns of a wide table are looked at. */
export const MOST_COLUMNS = 50;
const DATE_ROWS = 100;
/** In a column of request ids, the runs of equal values are at most this share of the rows. */
const GROUPED_RUNS = 0.75;
/** Ratings and quantities are whole numbers with at most this many values. */
const SCALE_VALUES = 10;
export const SEPARATORS = ['::', ',', ';', '|', '，', '；', '、'];
const CHOICES = 2;

/** How a flag names a column: by its name where that is plain and its own, and otherwise by number. */
export function columnRef({ header = [] }: Grid, column: number): string {
  const name = header[column] ?? '';
  const isOwn = header.filter((other) => other.toLowerCase() === name.toLowerCase()).length === 1;
  return isOwn && /\D/.test(name) && /^[^,=<>!\p{Cc}]{1,60}$/u.test(name) ? name : String(column + 1);
}

export function skipping(grid: Grid, columns: number[]): ReadOptions {
  return columns.length > 0 ? { skipColumns: columns.map((column) => columnRef(grid, column)) } : {};
}

/** Whether equal values stand together, and often: the mark of a column of request ids. */
export function isGrouped(values: readonly string[]): boolean {
  const runs = values.filter((value, i) => value !== values[i - 1]).length;
  return runs > 1 && runs <= GROUPED_RUNS * values.length && runs === new Set(values).size;
}

/** The columns whose labels hardly occur in any other. Among baskets, a label can stand anywhere. */
export function ownColumns({ body, free }: Grid): number[] {
  const columns = free.slice(0, MOST_COLUMNS);
  const sets = columns.map((column) => new Set(columnOf(body, column)));
  const isShared = (label: string, own: Set<string>): boolean =>
    sets.some((other) => other !== own && other.has(label));
  return columns.filter((_, i) => sets[i].size > 0 && shareOf([...sets[i]], (label) => isShared(label, sets[i])) < FEW);
}

export function dateColumns({ body, free }: Grid): number[] {
  return free.slice(0, MOST_COLUMNS).filter((column) => {
    // A web server's log puts its times in brackets.
    const cells = columnOf(body.slice(0, DATE_ROWS), column).map((cell) => cell.replace(/^\[|]$/g, ''));
    return cells.length > 1 && isMoment(cells[1]) && shareOf(cells, isMoment) > NEARLY_ALL;
  });
}

/** What separates the items of these cells, if they are lists: many hold it, and its parts recur more than they do. */
export function separatorOf(cells: readonly string[]): string | undefined {
  const candidates =
    shareOf(cells, (cell) => insideList(cell) !== undefined || /^[\d ]+$/.test(cell)) > MOST
      ? [...SEPARATORS, ' ']
      : SEPARATORS;
  return candidates.find((separator) => {
    const lists = cells.map((cell) => splitList(cell, separator));
    const recur = cells.length < MANY_ROWS || new Set(lists.flat()).size < lists.flat().length * NEARLY_ALL;
    return shareOf(lists, ({ length }) => length > 1) > MANY && recur;
  });
}

/** The columns that score best: all within a point of the highest, if that is above 0. */
function likeliest(columns: number[], score: (column: number) => number): number[] {
  const scored = columns.map((column) => ({ column, points: score(column) })).sort((a, b) => b.points - a.points);
  const close = scored.filter(({ points }) => points > 0 && points >= scored[0].points - 1);
  return close.slice(0, CHOICES).map(({ column }) => column);
}

/** Readings of the grid as a table with an item in each row, the likeliest first. */
export function asLongTable(grid: Grid, { request }: ReadOptions): ReadOptions[] {
  const { header, body } = grid;
  const dates = dateColumns(grid);
  const isNamed = (column: number, words: RegExp): number =>
    Number(wordsOf(header?.[column] ?? '').some((word) => words.test(word)));
  const valuesOf = (column: number): string[] => columnOf(body, column);
  const distinct = (column: number): number => new Set(valuesOf(column)).size;
  const isAmount = (column: number): boolean =>
    shareOf(valuesOf(column), (cell) => /^\D?[-+]?\d+[.,]\d*[1-9]\d*$/.test(cell)) > FEW;
  const isScale = (column: number): boolean =>
    body.length >= MANY_ROWS &&
    distinct(column) <= SCALE_VALUES &&
    valuesOf(column).every((cell) => /^-?\d\d?(\.0)?$/.test(cell));
  const usable = grid.free
    .slice(0, MOST_COLUMNS)
    .filter((column) => valuesOf(column).length > MOST * body.length && !isAmount(column));

  const itemScore = (column: number): number => {
    const neverRepeats = body.length >= MANY_ROWS && distinct(column) === body.length;
    const isText = !valuesOf(column).every(isNumber);
    const faults =
      Number(isScale(column)) +
      Number(neverRepeats) +
      Number(isGrouped(valuesOf(column))) +
      Number(distinct(column) === 1);
    return dates.includes(column)
      ? 0
      : 5 + 4 * isNamed(column, ITEM_WORDS) + Number(isText) - 2 * faults - column / MOST_COLUMNS;
  };
  const requestScore = (column: number): number => {
    const isKey = body.length < MANY_ROWS || (distinct(column) > 1 && distinct(column) < body.length);
    const faults =
      Number(dates.includes(column)) +
      Number(isScale(column) && !isGrouped(valuesOf(column))) +
      isNamed(column, ITEM_WORDS);
    return isKey
      ? 3 +
          4 * isNamed(column, REQUEST_WORDS) +
          2 * Number(body.length >= SOME_ROWS && isGrouped(valuesOf(column))) -
          2 * faults -
          column / 4
      : 0;
  };
  const keys = request ? [undefined] : likeliest(usable, requestScore);
  // Where a column holds lists, each row is a request already.
  const lists = usable.flatMap((column) => {
    const split = separatorOf(valuesOf(column));
    return split && !isNamed(column, REQUEST_WORDS)
      ? [{ format: undefined, item: columnRef(grid, column), split }]
      : [];
  });
  const pairs = keys.flatMap((key) =>
    likeliest(
      usable.filter((column) => column !== key),
      itemScore,
    ).map((item) => ({
      format: undefined,
      ...(key !== undefined && { request: columnRef(grid, key) }),
      item: columnRef(grid, item),
    })),
  );
  return [...lists, ...pairs];
}
