// The tests of --where and --mark.
import { describe } from '../../core/text.js';
import { Amount, Kind } from '../../wasm/scanner-layout.generated.js';
import type { ReadOptions } from '../options.js';
import { TraceError } from '../outcome.js';
import type { Reading } from '../reading.js';
import type { Cells } from '../scan/cells.js';
import { type Condition, isOrdering, type Operator } from '../values/conditions.js';
import { clean, foldCase, plainNumber } from '../values/labels.js';
import { readMoment } from '../values/moments.js';
import { numberIn } from '../values/numbers.js';
import { Memo } from './memo.js';

/** Past so many distinct values in a column, as with times, reading each is quicker than remembering it. */
const FEW_VALUES = 1000;
const DAY = 86_400_000;
/** An outcome has a bit for each. A date that can be read two ways may have both, and what cannot be compared has none. */
const HOLDS = 1;
const FAILS = 2;

/** A value of `<`, `<=`, `>` or `>=`, with its two readings. One that --date-order rules out is NaN. */
class Bound {
  readonly kind: number;
  readonly #readings: [number, number];
  /** A date without a time of day stands for its whole day. */
  readonly #isDay: boolean;
  /** For a value below it, equal to it, and above it. */
  readonly #outcomes: number[];

  constructor(operator: Operator, text: string, dateOrder?: string) {
    this.kind = Number.isNaN(numberIn(text)) ? Kind.Date : Kind.Number;
    this.#isDay = this.kind === Kind.Date && !text.includes(':');
    const [first, second] = this.read(text);
    this.#readings = [dateOrder === 'mdy' ? NaN : first, dateOrder === 'dmy' ? NaN : second];
    this.#outcomes = [...'<=>'].map((sign) => (operator.includes(sign) ? HOLDS : FAILS));
  }

  read(text: string): [number, number] {
    if (this.kind === Kind.Number) return [numberIn(text), numberIn(text)];
    return text === '' ? [NaN, NaN] : readMoment(text);
  }

  #against(value: number, bound: number): number {
    const difference = this.#isDay ? Math.floor(value / DAY) - Math.floor(bound / DAY) : value - bound;
    return Number.isNaN(difference) ? 0 : this.#outcomes[Math.sign(difference) + 1];
  }

  outcomeOf(first: number, second: number): number {
    return this.#against(first, this.#readings[0]) | this.#against(second, this.#readings[1]);
  }
}

function boundsOf({ operator, values }: Condition, dateOrder?: string): Bound[] {
  return isOrdering(operator) ? values.map((value) => new Bound(operator, value, dateOrder)) : [];
}

/** The test of a cell, which gives undefined for one that cannot be compared. `comparable` evens out its writing. */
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

/** The same for an amount that the scanner has read, but undefined wherever `testOf` has more to say. */
function verdictOn(amounts: Float64Array, at: number, bounds: Bound[]): boolean | undefined {
  let holds = true;
  for (const bound of bounds) {
    const outcome = amounts[at] === bound.kind ? bound.outcomeOf(amounts[at + 1], amounts[at + 2]) : 0;
    if (outcome !== HOLDS && outcome !== FAILS) return undefined;
    holds &&= outcome === HOLDS;
  }
  return holds;
}

function loosely(text: string): string {
  return plainNumber(foldCase(clean(text)));
}

/** Applies one condition of --where: it sets `kept` to 0 for the rows that fail, and looks only at those still kept. */
export type Filter = (rows: Cells, kept: Uint8Array) => void;

export function filterOf({ scanner, options, noticed }: Reading, field: number, condition: Condition): Filter {
  const { name, operator, values } = condition;
  const [test, looseTest] = [undefined, loosely].map((comparable) => testOf(condition, options, comparable));
  const bounds = boundsOf(condition, options.dateOrder);
  const hashes = new Set(values.map((value) => scanner.looseHash(loosely(value))));
  const odd = noticed.conditions.get(name + operator) ?? { nearMisses: new Set() };
  noticed.conditions.set(name + operator, odd);

  /** Spares making a string of each of many keys. */
  const isUnlikeAll = (id: number, { table } = verdicts): boolean => {
    if (isOrdering(operator) || id < 0 || !table.isPlain(id)) return false;
    return !hashes.has(scanner.exports.looseHash(table.startOf(id), table.startOf(id + 1) - table.startOf(id)));
  };
  const verdicts: Memo<boolean> = new Memo(scanner, field, (rows, row, id) => {
    if (isUnlikeAll(id)) return operator === '!=';
    const cell = rows.text(field, row);
    const verdict = test(cell);
    if (verdict === undefined && cell !== '') odd.incomparable ??= cell;
    if (verdict !== looseTest(cell)) odd.nearMisses.add(clean(cell));
    return verdict === true;
  });

  return (rows, kept) => {
    const amounts = bounds.length > 0 && verdicts.table.count > FEW_VALUES ? rows.amounts(field) : undefined;
    let row = 0;
    try {
      for (; row < rows.count; row++) {
        if (kept[row] === 0) continue;
        if (!((amounts && verdictOn(amounts, Amount.length * row, bounds)) ?? verdicts.get(rows, row))) kept[row] = 0;
      }
    } catch (error) {
      rows.failAt(row, error);
      kept.fill(0, row);
    }
  };
}
