// The tests of --where and --mark.
import { describe } from '../../core/text.js';
import type { ReadOptions } from '../options.js';
import { TraceError } from '../outcome.js';
import { type Columns, DATE, NUMBER } from '../scan/columns.js';
import type { Scanner } from '../scan/scanner.js';
import { type Condition, isOrdering, type Operator } from '../values/conditions.js';
import { clean, foldCase, plainNumber } from '../values/labels.js';
import { readMoment } from '../values/moments.js';
import { numberIn } from '../values/numbers.js';
import { Memo } from './memo.js';
import type { Signs } from './signs.js';

const DAY = 86_400_000;
/** An outcome has a bit for each. A date that can be read two ways may have both, and what cannot be compared has none. */
const [HOLDS, FAILS] = [1, 2];

function isPlain(outcome: number): boolean {
  return outcome === HOLDS || outcome === FAILS;
}

/** A value of `<`, `<=`, `>` or `>=`, with its two readings. One that --date-order rules out is NaN. */
class Bound {
  readonly #kind: number;
  readonly #first: number;
  readonly #second: number;
  /** A date without a time of day stands for its whole day. */
  readonly #isDay: boolean;
  readonly #ifBelow: number;
  readonly #ifEqual: number;
  readonly #ifAbove: number;

  constructor(operator: Operator, text: string, dateOrder?: string) {
    this.#kind = Number.isNaN(numberIn(text)) ? DATE : NUMBER;
    this.#isDay = this.#kind === DATE && !text.includes(':');
    const [first, second] = this.#read(text);
    this.#first = dateOrder === 'mdy' ? NaN : first;
    this.#second = dateOrder === 'dmy' ? NaN : second;
    [this.#ifBelow, this.#ifEqual, this.#ifAbove] = [...'<=>'].map((sign) => (operator.includes(sign) ? HOLDS : FAILS));
  }

  #read(text: string): [number, number] {
    if (this.#kind === NUMBER) return [numberIn(text), numberIn(text)];
    return text === '' ? [NaN, NaN] : readMoment(text);
  }

  #against(value: number, bound: number): number {
    const difference = this.#isDay ? Math.floor(value / DAY) - Math.floor(bound / DAY) : value - bound;
    return difference > 0 ? this.#ifAbove : difference < 0 ? this.#ifBelow : difference === 0 ? this.#ifEqual : 0;
  }

  /** For the scanner, which compares the common forms itself: Bound in assembly/scanner/amounts.ts. */
  get bytes(): Uint8Array {
    const outcomes = [this.#ifBelow, this.#ifEqual, this.#ifAbove];
    return new Uint8Array(
      Float64Array.of(this.#kind, this.#first, this.#second, this.#isDay ? DAY : 0, ...outcomes).buffer,
    );
  }

  outcomeOf(text: string): number {
    const [first, second] = this.#read(text);
    return this.#against(first, this.#first) | this.#against(second, this.#second);
  }
}

function boundsOf({ operator, values }: Condition, dateOrder?: string): Bound[] {
  return isOrdering(operator) ? values.map((value) => new Bound(operator, value, dateOrder)) : [];
}

/** The test of a cell, which gives undefined for one that cannot be compared. `comparable` evens out spellings. */
export function testOf(
  condition: Condition,
  { ignoreCase, dateOrder }: ReadOptions,
  comparable = ignoreCase ? (text: string): string => foldCase(clean(text)) : clean,
): (cell: string) => boolean | undefined {
  const listed = new Set(condition.values.map(comparable));
  if (!isOrdering(condition.operator)) return (cell) => listed.has(comparable(cell)) === (condition.operator === '=');
  const bounds = boundsOf(condition, dateOrder);
  return (cell) => {
    const outcomes = bounds.map((bound) => bound.outcomeOf(cell.trim()));
    if (!outcomes.includes(HOLDS | FAILS)) return outcomes.includes(0) ? undefined : !outcomes.includes(FAILS);
    const doubt = new TraceError(`${describe(cell.trim())} may have its day or its month first`);
    throw doubt.mendedBy({ dateOrder: 'dmy' }, { dateOrder: 'mdy' });
  };
}

function loosely(text: string): string {
  return plainNumber(foldCase(clean(text)));
}

/** A sign that a row gave. It waits for the other conditions, so that signs come in the order of their rows. */
interface Notice {
  row: number;
  note(): unknown;
}

/** One condition of --where, on one field. */
export class Filter {
  readonly #field: number;
  /** Where the scanner has its bounds. */
  readonly #bounds: number[];
  readonly #verdicts: Memo<boolean>;
  readonly #notices: Notice[] = [];

  constructor(scanner: Scanner, field: number, condition: Condition, options: ReadOptions, signs: Signs) {
    const { name, operator, values } = condition;
    const [test, looseTest] = [undefined, loosely].map((comparable) => testOf(condition, options, comparable));
    const prints = new Set(values.map((value) => scanner.printOf(loosely(value))));
    /** Spares making a string of each of many keys. */
    const isUnlikeAll = (id: number, { table } = this.#verdicts): boolean => {
      if (isOrdering(operator) || id < 0 || scanner.foldPlain(table, id, true) < 0) return false;
      const start = scanner.startOf(table, id);
      return !prints.has(scanner.exports.printOf(start, scanner.startOf(table, id + 1) - start));
    };
    const noteNearMiss = (cell: string): unknown =>
      signs.nearMisses.set(name + operator, (signs.nearMisses.get(name + operator) ?? new Set()).add(cell));
    this.#field = field;
    this.#bounds = boundsOf(condition, options.dateOrder).map(({ bytes }) =>
      scanner.write(scanner.exports.createVector(), bytes),
    );
    this.#verdicts = new Memo(scanner, field, (columns, row, id) => {
      if (isUnlikeAll(id)) return operator === '!=';
      const cell = columns.text(field, row);
      const verdict = test(cell);
      if (verdict === undefined && cell !== '') this.#notices.push({ row, note: () => (signs.incomparable ??= cell) });
      if (verdict !== looseTest(cell)) this.#notices.push({ row, note: () => noteNearMiss(clean(cell)) });
      return verdict === true;
    });
  }

  /** Sets `kept` to 0 for the rows that fail. It looks only at those that are still kept. */
  apply(columns: Columns, kept: Uint8Array): Notice[] {
    const { count } = columns;
    const verdicts = this.#verdicts;
    const [outcomes, ...others] = this.#bounds.map((bound) => columns.compare(this.#field, bound));
    for (const other of others) {
      for (let row = 0; row < count; row++)
        if (other[row] !== HOLDS) outcomes[row] = other[row] === FAILS && isPlain(outcomes[row]) ? FAILS : 0;
    }
    verdicts.reset();
    let row = 0;
    try {
      for (; row < count; row++) {
        const outcome = outcomes ? outcomes[row] : 0;
        if (outcome === HOLDS || kept[row] === 0) continue;
        if (outcome === FAILS || !verdicts.get(columns, row)) kept[row] = 0;
      }
    } catch (error) {
      columns.stopAt(row, error);
    }
    return this.#notices.splice(0);
  }
}
