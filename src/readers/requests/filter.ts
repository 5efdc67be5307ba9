// The tests of --where and --mark.
import { describe } from '../../core/text.js';
import type { ReadOptions } from '../options.js';
import { TraceError } from '../outcome.js';
import { type Columns, DATE, NUMBER } from '../scan/columns.js';
import type { Scanner } from '../scan/scanner.js';
import { type Condition, isOrdering, numberIn, type Operator } from '../values/conditions.js';
import { clean, foldCase, plainNumber } from '../values/labels.js';
import { readMoment } from '../values/moments.js';
import { Memo } from './memo.js';
import type { Signs } from './signs.js';

const DAY = 86_400_000;
/** An outcome has a bit for each. A date that can be read two ways may have both, and what cannot be compared has none. */
const [HOLDS, FAILS] = [1, 2];

/** A value of `<`, `<=`, `>` or `>=`, with its two readings. One that --date-order rules out is NaN. */
class Bound {
  readonly kind: number;
  readonly #first: number;
  readonly #second: number;
  /** A date without a time of day stands for its whole day. */
  readonly #isDay: boolean;
  readonly #ifBelow: number;
  readonly #ifEqual: number;
  readonly #ifAbove: number;

  constructor(operator: Operator, text: string, dateOrder?: string) {
    this.kind = Number.isNaN(numberIn(text)) ? DATE : NUMBER;
    this.#isDay = this.kind === DATE && !text.includes(':');
    const [first, second] = this.read(text);
    this.#first = dateOrder === 'mdy' ? NaN : first;
    this.#second = dateOrder === 'dmy' ? NaN : second;
    [this.#ifBelow, this.#ifEqual, this.#ifAbove] = [...'<=>'].map((sign) => (operator.includes(sign) ? HOLDS : FAILS));
  }

  read(text: string): [number, number] {
    if (this.kind === NUMBER) return [numberIn(text), numberIn(text)];
    return text === '' ? [NaN, NaN] : readMoment(text);
  }

  #against(value: number, bound: number): number {
    const difference = this.#isDay ? Math.floor(value / DAY) - Math.floor(bound / DAY) : value - bound;
    return difference > 0 ? this.#ifAbove : difference < 0 ? this.#ifBelow : difference === 0 ? this.#ifEqual : 0;
  }

  outcomeOf(first: number, second: number): number {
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
    const outcomes = bounds.map((bound) => bound.outcomeOf(...bound.read(cell.trim())));
    if (!outcomes.includes(HOLDS | FAILS)) return outcomes.includes(0) ? undefined : !outcomes.includes(FAILS);
    const doubt = new TraceError(`${describe(cell.trim())} may have its day or its month first`);
    throw doubt.mendedBy({ dateOrder: 'dmy' }, { dateOrder: 'mdy' });
  };
}

function loosely(text: string): string {
  return plainNumber(foldCase(clean(text)));
}

/** One condition of --where, on one field. */
export class Filter {
  readonly #field: number;
  readonly #bounds: Bound[];
  readonly #verdicts: Memo<boolean>;
  #amounts: Float64Array = new Float64Array(0);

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
    this.#field = field;
    this.#bounds = boundsOf(condition, options.dateOrder);
    this.#verdicts = new Memo(scanner, field, (columns, row, id) => {
      if (isUnlikeAll(id)) return operator === '!=';
      const cell = columns.text(field, row);
      const verdict = test(cell);
      if (verdict === undefined && cell !== '') signs.incomparable ??= cell;
      if (verdict !== looseTest(cell)) {
        signs.nearMisses.set(name + operator, (signs.nearMisses.get(name + operator) ?? new Set()).add(clean(cell)));
      }
      return verdict === true;
    });
  }

  load(columns: Columns): void {
    this.#verdicts.reset();
    if (this.#bounds.length > 0) this.#amounts = columns.amounts(this.#field);
  }

  passes(columns: Columns, row: number): boolean {
    const bounds = this.#bounds;
    const amounts = this.#amounts;
    let outcomes = 0;
    for (let i = 0; i < bounds.length; i++) {
      const outcome =
        amounts[3 * row] === bounds[i].kind ? bounds[i].outcomeOf(amounts[3 * row + 1], amounts[3 * row + 2]) : 0;
      if (outcome !== HOLDS && outcome !== FAILS) return this.#verdicts.get(columns, row);
      outcomes |= outcome;
    }
    return outcomes === 0 ? this.#verdicts.get(columns, row) : outcomes === HOLDS;
  }
}
