import { describe } from '../../core/text.js';
import type { ReadOptions } from '../options.js';
import { TraceError } from '../outcome.js';

const MONTHS = ['jan', 'feb', 'mar', 'apr', 'may', 'jun', 'jul', 'aug', 'sep', 'oct', 'nov', 'dec'];
/** A leading zero before a point makes it a month, as in 01.2024. */
const NUMBER = /^(?!0\d[.,])[-+]?\d+([.,]\d+)?(e[-+]?\d+)?$/;
const WEEKDAY = /^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? +/;
const CLOCK =
  /(?:^|t|,? +(?:at )?|(?<=\/\d{4}):)(\d\d?):(\d\d)(?::(\d\d(?:[.,]\d+)?))? *(?:([ap])\.?m\.?)? *(?:z|utc|gmt)? *(?:([-+])(\d\d):?(\d\d)?)?$/;
const YEAR_FIRST = /^(\d{4})[-/. ]+(\d\d?|[a-z]{3,9})[-/. ]+(\d\d?)$/;
const YEAR_LAST = /^(\d\d?|[a-z]{3,9})(?:st|nd|rd|th)?[-/. ]+(\d\d?|[a-z]{3,9})(?:st|nd|rd|th)?[-/., ]+(\d{4}|\d\d)$/;
const COMPACT = /^(\d{4})(\d\d)(\d\d)[t ](\d\d):?(\d\d):?(\d\d)/;

/** A moment as milliseconds, read day first and month first. A reading that is impossible is NaN. */
type Readings = [dmy: number, mdy: number];

function midnight(year: string, month: string, day: string): number {
  const monthIndex = /\d/.test(month) ? Number(month) - 1 : MONTHS.indexOf(month.slice(0, 3));
  const century = year.length === 4 ? 0 : Number(year) < 69 ? 2000 : 1900;
  const date = new Date(Date.UTC(century + Number(year), monthIndex, Number(day)));
  return date.getUTCMonth() === monthIndex && date.getUTCDate() === Number(day) ? date.getTime() : NaN;
}

function readDay(text: string): Readings {
  if (text === '') return [0, 0];
  const yearFirst = YEAR_FIRST.exec(text);
  if (yearFirst) return Array(2).fill(midnight(yearFirst[1], yearFirst[2], yearFirst[3])) as Readings;
  const [, first, second, year] = YEAR_LAST.exec(text) ?? [];
  if (!year) return [NaN, NaN];
  const [dmy, mdy] = [midnight(year, second, first), midnight(year, first, second)];
  if (/[a-z]/.test(first)) return [mdy, mdy];
  return /[a-z]/.test(second) ? [dmy, dmy] : [dmy, mdy];
}

function readClock([, hour, minute, second = '0', half, sign, zoneHour, zoneMinute]: RegExpExecArray): number {
  const seconds = Number(second.replace(',', '.'));
  if (Number(hour) > (half ? 12 : 24) || Number(minute) > 59 || seconds >= 61) return NaN;
  const hours = half ? (Number(hour) % 12) + (half === 'p' ? 12 : 0) : Number(hour);
  const zone = sign ? Number(`${sign}1`) * (60 * Number(zoneHour) + Number(zoneMinute ?? 0)) : 0;
  return 1000 * (60 * (60 * hours + Number(minute) - zone) + seconds);
}

export function readMoment(cell: string): Readings {
  if (cell.length > 64) return [NaN, NaN];
  const text = cell.toLowerCase().replace(/\s+/g, ' ').replace(WEEKDAY, '').replace(COMPACT, '$1-$2-$3 $4:$5:$6');
  const clock = CLOCK.exec(text);
  const sinceMidnight = clock ? readClock(clock) : 0;
  return readDay(text.slice(0, clock?.index)).map((day) => day + sinceMidnight) as Readings;
}

export function isMoment(cell: string): boolean {
  return cell !== '' && !readMoment(cell).every(Number.isNaN);
}

/** Reads a time column. It keeps both readings of a date such as 01/02/2024 until the column rules one out. */
export class TimeColumn {
  #isNumeric: boolean | undefined;
  /** For each reading, the value or the flag that ruled it out. */
  readonly #ruledOutBy: (string | undefined)[] = [undefined, undefined];
  #ambiguous: { cell: string; line: number } | undefined;
  #origin: bigint | undefined;
  #lastCell: string | undefined;
  #last: Readings = [0, 0];

  constructor(dateOrder: ReadOptions['dateOrder']) {
    if (dateOrder) this.#ruledOutBy[dateOrder === 'dmy' ? 1 : 0] = `--date-order ${dateOrder}`;
  }

  /** Nanoseconds since 1970 have more digits than a double, so they are counted from the column's first. */
  #readNumber(cell: string): number {
    this.#origin ??= /^\d{16,30}$/.test(cell) ? BigInt(cell) : 0n;
    if (this.#origin > 0n && /^\d{1,30}$/.test(cell)) return Number(BigInt(cell) - this.#origin);
    return Number(cell.replace(',', '.')) - Number(this.#origin);
  }

  read(cell: string, line: number): Readings {
    if (cell === this.#lastCell) return this.#last;
    const isNumeric = NUMBER.test(cell.toLowerCase());
    const readings = isNumeric ? (Array(2).fill(this.#readNumber(cell)) as Readings) : readMoment(cell);
    if (cell === '' || readings.every(Number.isNaN)) {
      throw new TraceError(`the time ${describe(cell)} is neither a number nor a date such as 2024-01-31 08:30`);
    }
    this.#isNumeric ??= isNumeric;
    if (isNumeric !== this.#isNumeric) throw new TraceError(`the time ${describe(cell)} mixes numbers with dates`);
    const impossible = readings.findIndex(Number.isNaN);
    if (impossible >= 0) {
      const other = this.#ruledOutBy[1 - impossible];
      if (other)
        throw new TraceError(`the date ${describe(cell)} has its day and month the other way round than ${other}`);
      this.#ruledOutBy[impossible] ??= `${describe(cell)} on line ${line}`;
    } else if (readings[0] !== readings[1]) {
      this.#ambiguous ??= { cell, line };
    }
    this.#lastCell = cell;
    this.#last = readings;
    return readings;
  }

  /** Which of the two readings holds, now that the whole column has been seen. */
  settle(isWhole: boolean): number {
    if (isWhole && this.#ambiguous && !this.#ruledOutBy.some(Boolean)) {
      const { cell, line } = this.#ambiguous;
      throw new TraceError(
        `${describe(cell)} may have its day or its month first: pass --date-order dmy or mdy`,
        line,
      ).mendedBy({ dateOrder: 'dmy' }, { dateOrder: 'mdy' });
    }
    return this.#ruledOutBy[0] ? 1 : 0;
  }
}
