// The tests of --where and --mark.
import { checkChoice } from '../core/checks.js';
import { ArgumentError } from '../core/errors.js';
import { describe } from '../core/text.js';
import { isMoment, readMoment } from './forms/dates.js';
import { TraceError } from './outcome.js';

const OPERATORS = ['=', '!=', '<', '<=', '>', '>='] as const;
const DAY = 86_400_000;

export type Operator = (typeof OPERATORS)[number];
type Value = string | number;

/** A value, a list of alternatives, or tests by operator, all of which must hold. */
export type Where = string | string[] | Partial<Record<Operator, Value | Value[]>>;

export interface Condition {
  /** The column, as the options name it. */
  name: string;
  operator: Operator;
  /** For `=` they are alternatives. Otherwise the test must hold for each. */
  values: string[];
}

/** NaN also for 1,234, which may be either of two numbers. */
export function numberIn(text: string): number {
  const isNumber = /^[-+]?(\d+([.,]\d*)?|\.\d+)(e[-+]?\d+)?$/i.test(text) && !/^[-+]?[1-9]\d{0,2},\d{3}$/.test(text);
  return isNumber ? Number(text.replace(',', '.')) : NaN;
}

function isOrdering(operator: Operator): boolean {
  return operator !== '=' && operator !== '!=';
}

function checkedBound(text: string): string {
  const value = text.trim();
  if (!Number.isNaN(numberIn(value)) || isMoment(value)) return value;
  throw new ArgumentError(`Only a number or a date can be compared by < or >, but found ${describe(value)}`);
}

export function conditionsOf(name: string, where: Where): Condition[] {
  const isPlain = typeof where !== 'object' || where === null || Array.isArray(where);
  return Object.entries(isPlain ? { '=': where } : where).map(([sign, given]) => {
    const operator = checkChoice('operator', sign, OPERATORS);
    const values = [given].flat().map((value) => {
      if (typeof value === 'string' || (typeof value === 'number' && !isPlain)) return String(value);
      throw new TypeError(`where takes strings, but has ${describe(value)}`);
    });
    if (isOrdering(operator)) return { name, operator, values: values.map(checkedBound) };
    return { name, operator, values };
  });
}

/** A mark such as `fail` or `>0`, as a condition. */
export function conditionOfMark(mark: string): Condition {
  const [, operator = '=', value] = /^(!=|[<>]=?|=)?(.*)$/s.exec(mark) as string[];
  return { name: '', operator: operator as Operator, values: [value.trim()] };
}

export function checkComparisons(marks: readonly string[] = []): void {
  for (const { operator, values } of marks.map(conditionOfMark)) if (isOrdering(operator)) checkedBound(values[0]);
}

function holds(operator: Operator, difference: number): boolean {
  return difference === 0 ? operator.endsWith('=') : operator[0] === (difference < 0 ? '<' : '>');
}

function compare(cell: string, operator: Operator, bound: string, dateOrder?: string): boolean | undefined {
  if (!Number.isNaN(numberIn(bound))) {
    return Number.isNaN(numberIn(cell)) ? undefined : holds(operator, numberIn(cell) - numberIn(bound));
  }
  if (cell === '') return undefined;
  const [cells, bounds] = [cell, bound].map(readMoment);
  const readings = [0, 1].filter((reading) => dateOrder !== ['mdy', 'dmy'][reading]);
  // A date without a time of day stands for its whole day.
  const rounded = (moment: number): number => (bound.includes(':') ? moment : Math.floor(moment / DAY) * DAY);
  const differences = readings
    .map((reading) => rounded(cells[reading]) - rounded(bounds[reading]))
    .filter((one) => !Number.isNaN(one));
  const outcomes = new Set(differences.map((difference) => holds(operator, difference)));
  if (outcomes.size < 2) return [...outcomes][0];
  throw new TraceError(`${describe(cell)} may have its day or its month first`).mendedBy(
    { dateOrder: 'dmy' },
    { dateOrder: 'mdy' },
  );
}

/** The test of a cell, which gives undefined for one that cannot be compared. `comparable` evens out spellings. */
export function testOf(
  { operator, values }: Condition,
  comparable: (text: string) => string,
  dateOrder?: string,
): (cell: string) => boolean | undefined {
  if (isOrdering(operator)) {
    return (cell) => {
      const outcomes = values.map((bound) => compare(cell.trim(), operator, bound, dateOrder));
      return outcomes.includes(undefined) ? undefined : !outcomes.includes(false);
    };
  }
  const listed = new Set(values.map(comparable));
  return (cell) => listed.has(comparable(cell)) === (operator === '=');
}
