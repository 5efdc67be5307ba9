// The doubt that a table read as baskets is a matrix, with a column for each item.
import { columnOf, isNumber, numberedFrom } from '../detect/header.js';
import { isRectangular, MANY, MOST, shareOf } from '../detect/sample.js';
import type { Grid } from '../detect/table.js';
import type { ReadOptions } from '../options.js';
import { listLabels } from '../outcome.js';
import { flagOf } from '../values/labels.js';
import { columnRef, skipping } from './columns.js';
import { type Doubt, isBaskets } from './doubt.js';
import type { Evidence } from './evidence.js';

/** Such as passed, failed, error and skipped. */
const MOST_MARK_WORDS = 5;
const FAILED = /^(fail(ed|ure)?|error(ed)?|broken|ko)$/i;

function flagColumns({ grid: { header, body, free }, format }: Evidence): number[] {
  const columns = free.filter((column) => body.every((cells) => flagOf(cells[column] ?? '') !== undefined));
  const isEven = isRectangular(body.map((cells) => cells.length));
  const isAll = columns.length === free.length;
  const mayBeTable = format === 'rows' ? header !== undefined || isAll || isEven : isAll && isEven;
  return mayBeTable && columns.filter((column) => body.some((cells) => cells[column])).length >= 2 ? columns : [];
}

/** Numbers, of which many are 0 or left out. In baskets, only a row's last cells are empty. */
function quantityColumns({ body, free }: Grid): number[] {
  const isNone = (cell = ''): boolean => Number(cell.replace(',', '.')) === 0;
  const isEven = isRectangular(body.map((cells) => cells.length));
  const hasGaps = shareOf(body, (cells) => (isEven ? cells.some(isNone) : cells.includes(''))) > MOST;
  const isQuantity = (column: number): boolean =>
    columnOf(body, column).every(isNumber) && shareOf(body, (cells) => isNone(cells[column])) > MANY;
  return hasGaps ? free.filter(isQuantity) : [];
}

/** A few words, which each request then says over and over. */
function wordColumns({ grid: { body, free }, requests }: Evidence): number[] {
  const columns = free.filter((column) => new Set(columnOf(body, column)).size <= MOST_MARK_WORDS);
  const words = new Set(columns.flatMap((column) => columnOf(body, column)));
  const isRepetitive = shareOf(requests, (request) => new Set(request).size < request.length) > MOST;
  return words.size <= MOST_MARK_WORDS && isRepetitive ? columns : [];
}

function marksOf(cells: string[]): ReadOptions[] {
  const values = [...new Set(cells)];
  if (values.every((cell) => flagOf(cell) !== undefined)) return [{ format: 'onehot' }];
  if (values.every(isNumber)) return [{ format: undefined, mark: ['>0'] }];
  const failures = values.filter((cell) => FAILED.test(cell));
  const count = (value: string): number => cells.filter((cell) => cell === value).length;
  const rarer = values.sort((a, b) => count(a) - count(b)).slice(0, Math.max(1, values.length - 1));
  return (failures.length > 0 ? [failures] : rarer.map((value) => [value])).map((mark) => ({
    format: undefined,
    mark,
  }));
}

export const matrix: Doubt = (evidence) => {
  const { grid, format } = evidence;
  const { header, body, free } = grid;
  if (!isBaskets(evidence) || body.length === 0) return undefined;
  const namesItems = format === 'rows' && header !== undefined && numberedFrom(header) < 0;
  const kinds = [flagColumns(evidence), ...(namesItems ? [quantityColumns(grid), wordColumns(evidence)] : [])];
  const marked = new Set(kinds.reduce((most, columns) => (columns.length > most.length ? columns : most)));
  const others = free.filter((column) => !marked.has(column));
  if (marked.size < 2 || others.length > marked.size) return undefined;
  const but = others.length > 0 ? `, but for ${listLabels(others.map((column) => columnRef(grid, column)))}` : '';
  return {
    seen: `this looks like a matrix with a column for each item${but} (--format onehot, or --mark)`,
    remedies: marksOf([...marked].flatMap((column) => columnOf(body, column))).map((marks) => ({
      ...skipping(grid, others),
      ...marks,
    })),
    stops: format === 'rows',
  };
};
