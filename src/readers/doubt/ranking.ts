// Which columns hold the requests and the items, and which cells are marks. All the evidence for that is weighed here.
import { columnOf, isNumber } from '../detect/header.js';
import { FEW, MANY, MANY_ROWS, MOST, NEARLY_ALL, SOME_ROWS, shareOf } from '../detect/sample.js';
import type { Grid } from '../detect/table.js';
import type { ReadOptions, Remedy } from '../options.js';
import { flagOf, insideList, isMissing, splitList } from '../values/labels.js';
import { itemWeightOf, keyWeightOf } from '../values/names.js';
import { columnRef, dateColumns, MOST_COLUMNS, ownColumns, separatorOf } from './columns.js';

/** Ratings and quantities are whole numbers with at most this many values. */
const SCALE_VALUES = 10;
/** Two readings that are closer than this are about as likely. */
const EVEN_WITHIN = 1;
/** A reading that trails the best by more is not worth a line. */
const OFFERED_WITHIN = 6;
const MOST_OFFERED = 6;
const FAILED = /^(fail(ed|ure)?|error(ed)?|broken|ko)$/i;

/** What a column's cells show. */
interface Profile {
  column: number;
  ref: string;
  name: string;
  cells: string[];
  /** Shares of the rows: those with a value, and those with a new one. */
  filled: number;
  distinct: number;
  repeats: boolean;
  isConstant: boolean;
  /** Equal values stand together. */
  isAdjacent: boolean;
  isDate: boolean;
  isScale: boolean;
}

interface Candidate {
  remedy: ReadOptions;
  points: number;
  /** Candidates that give the same requests but for their labels, as a product's code and its name do, are no rivals. */
  kind: string;
}

function profilesOf(grid: Grid): Profile[] {
  const { header, body, free } = grid;
  const dates = dateColumns(grid);
  return free.slice(0, MOST_COLUMNS).flatMap((column) => {
    const cells = columnOf(body, column);
    const isAmount = shareOf(cells, (cell) => /^\D?[-+]?\d+[.,]\d*[1-9]\d*$|^\D?\d+[.,]00$/.test(cell)) > FEW;
    if (cells.length === 0 || isAmount) return [];
    const values = new Set(cells).size;
    const runs = cells.filter((cell, i) => cell !== cells[i - 1]).length;
    const isScale =
      body.length >= MANY_ROWS && values <= SCALE_VALUES && cells.every((cell) => /^-?\d\d?(\.0)?$/.test(cell));
    return {
      column,
      ref: columnRef(grid, column),
      name: header?.[column] ?? '',
      cells,
      filled: cells.length / body.length,
      distinct: values / body.length,
      repeats: values < cells.length,
      isConstant: values === 1 && body.length > 2,
      isAdjacent: values >= NEARLY_ALL * runs,
      isDate: dates.includes(column),
      isScale,
    };
  });
}

/** Whether the column has a value only on each request's first row, as pivot tables and reports print it. */
export function standsOnFirstRows({ body }: Grid, column: number): boolean {
  const cells = columnOf(body, column);
  const isEachNew = shareOf(cells, (cell, i) => cell !== cells[i - 1]) > NEARLY_ALL;
  return Boolean(body[0]?.[column]) && cells.length < NEARLY_ALL * body.length && isEachNew;
}

/** A key's rows are adjacent, and its name says order. Of two such columns the finer one is the order, and the other its day. */
function keysOf(grid: Grid, profiles: Profile[]): Candidate[] {
  // A few nameless rows can repeat a value by chance, and then only the columns' order counts.
  const isTelling = grid.header !== undefined || grid.body.length >= SOME_ROWS;
  return profiles.flatMap((one) => {
    const { column, ref, name, filled, distinct, repeats, isAdjacent } = one;
    const isOnFirstRows = isAdjacent && standsOnFirstRows(grid, column);
    if ((filled <= MOST && !isOnFirstRows) || (one.isConstant && grid.body.length >= MANY_ROWS)) return [];
    const rows = isOnFirstRows
      ? 3 + distinct
      : !repeats
        ? -4
        : isAdjacent && !one.isConstant
          ? 4 + 2 * distinct
          : one.isScale
            ? -2
            : 0;
    const faults =
      2 * Number(one.isDate) + Math.max(0, itemWeightOf(name) - 2) + (isOnFirstRows ? 0 : 2 * (1 - filled));
    const remedy = { request: ref, ...(isOnFirstRows && { fillDown: [ref] }) };
    return {
      remedy,
      points: (isTelling ? rows : 0) + keyWeightOf(name) - faults - column / MOST_COLUMNS,
      kind: `${Math.round(100 * distinct)}`,
    };
  });
}

/** Items recur, in no order, and their name says product. */
function itemPointsOf({ column, name, cells, filled, repeats, ...one }: Profile, rows: number): number {
  const faults = [
    one.isScale,
    !repeats && rows >= MANY_ROWS,
    repeats && one.isAdjacent,
    one.isConstant,
    keyWeightOf(name) > 0,
  ];
  return (
    itemWeightOf(name) +
    Number(!cells.every(isNumber)) / 2 -
    2 * faults.filter(Boolean).length -
    6 * (1 - filled) -
    column / MOST_COLUMNS
  );
}

/** Where a column holds lists, each row is a request already. A list's parts recur in other lists, and a name's do not. */
function listsOf(profiles: Profile[], rows: number): Candidate[] {
  const hasRowForEachOrder = profiles.some(({ name, repeats }) => keyWeightOf(name) > 2 && !repeats);
  return profiles.flatMap((one) => {
    const split = !one.isDate && one.filled > MOST && keyWeightOf(one.name) <= 0 && separatorOf(one.cells);
    if (!split) return [];
    const lists = [...new Set(one.cells)];
    const parts = lists.flatMap((list) => splitList(list, split));
    const isListLike =
      new Set(parts).size <= lists.length || shareOf(lists, (list) => insideList(list) !== undefined) > MOST;
    const points =
      (isListLike ? 5 : 0) +
      (hasRowForEachOrder ? 3 : 0) +
      itemPointsOf({ ...one, repeats: true, isAdjacent: false }, rows);
    return { remedy: { item: one.ref, split }, points, kind: `list ${one.column}` };
  });
}

function ranked(candidates: Candidate[]): Remedy[] {
  const sorted = candidates.toSorted((a, b) => b.points - a.points);
  const offered = sorted.filter(({ points }) => points >= sorted[0].points - OFFERED_WITHIN).slice(0, MOST_OFFERED);
  return offered.map(({ remedy, points, kind }) => {
    const isGuess = offered.some(
      (other) =>
        other.kind !== kind &&
        Math.abs(other.points - points) < EVEN_WITHIN &&
        other.points > sorted[0].points - EVEN_WITHIN,
    );
    return { format: undefined, ...remedy, ...(isGuess && { isGuess }) };
  });
}

/** Readings of a table that was not plainly baskets, the likeliest first. `mayBeBaskets` makes that one of them. */
export function readingsOf(grid: Grid, { request }: ReadOptions, mayBeBaskets = false): Remedy[] {
  const rows = grid.body.length;
  const profiles = profilesOf(grid);
  const keys = request ? [{ remedy: {}, points: 4, kind: '' } as Candidate] : keysOf(grid, profiles);
  const pairs = keys.flatMap((key) =>
    profiles
      .filter(({ ref, isDate, filled }) => ref !== key.remedy.request && !isDate && filled > MOST)
      .map((item) => ({
        remedy: { ...key.remedy, item: item.ref },
        points: key.points + itemPointsOf(item, rows),
        kind: `${key.kind} ${itemWeightOf(item.name) > 2 ? 'product' : item.column}`,
      })),
  );
  const readings = ranked([...listsOf(profiles, rows), ...pairs]);
  if (!mayBeBaskets) return readings;
  // In baskets a label can stand in any column. That makes them as likely as a table whose columns have no names.
  const isEven = !grid.header && ownColumns(grid).length === 0;
  const asBaskets: Remedy = { format: 'rows' };
  return isEven
    ? readings.toSpliced(1, 0, asBaskets).map((one) => ({ ...one, isGuess: true }))
    : readings.toSpliced(2, 0, asBaskets);
}

/** Readings of a matrix's cells. A mark is of the kind that most cells are, and a word for no value is none. */
export function marksOf(all: string[]): Remedy[] {
  const cells = all.filter((cell) => !isMissing(cell));
  const values = [...new Set(cells)];
  const marking = (mark: string[]): Remedy => ({ format: undefined, mark });
  if (values.every((cell) => flagOf(cell) !== undefined) && cells.length === all.length) return [{ format: 'onehot' }];
  const isMostly = (test: (cell: string) => boolean): boolean => shareOf(cells, test) > 1 - MANY;
  if (values.some((cell) => isNumber(cell) && flagOf(cell) === undefined) && isMostly(isNumber))
    return [marking(['>0'])];
  if (isMostly((cell) => flagOf(cell) !== undefined)) return [marking(values.filter(flagOf))];
  if (values.some((cell) => FAILED.test(cell))) return [marking(values.filter((cell) => FAILED.test(cell)))];
  // Of other words the commonest means none, and the next is the mark.
  const count = (value: string): number => cells.filter((cell) => cell === value).length;
  const [commonest, ...others] = values.sort((a, b) => count(b) - count(a));
  const isEven = others.length > 1 || (others.length === 1 && count(others[0]) > MOST * count(commonest));
  return (others.length > 0 ? others : [commonest]).map((value) => ({
    ...marking([value]),
    ...(isEven && { isGuess: true }),
  }));
}
