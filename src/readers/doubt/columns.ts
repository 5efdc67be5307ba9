// What a grid's columns look like, and the options that would read them so.
import { columnOf } from '../detect/header.js';
import { FEW, MANY, MANY_ROWS, MOST, NEARLY_ALL, shareOf } from '../detect/sample.js';
import type { Grid } from '../detect/table.js';
import type { ReadOptions } from '../options.js';
import { insideList, splitList } from '../values/labels.js';
import { isMoment } from '../values/moments.js';

/** Only so many columns of a wide table are looked at. */
export const MOST_COLUMNS = 50;
const DATE_ROWS = 100;
/** In a column of request ids, the runs of equal values are at most this share of the rows. */
const GROUPED_RUNS = 0.75;
export const SEPARATORS = ['::', ',', ';', '|', '，', '；', '、'];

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
