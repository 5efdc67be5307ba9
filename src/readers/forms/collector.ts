import { BatchBuilder } from '../../core/batch.js';
import type { Batch } from '../../core/types.js';
import { type Condition, testOf } from '../conditions.js';
import type { Columns, ReadOptions } from '../options.js';
import { countSkipped } from '../outcome.js';
import type { Fields } from '../scan/rows.js';
import { clean, foldCase } from '../scan/vocabulary.js';
import type { Reading } from './form.js';
import { plainNumber, splitList } from './labels.js';

export const NO_REQUEST = 'no request key';
/** A filter remembers its verdicts on this many values. */
const MOST_VERDICTS = 10_000;

export function comparableUnder({ ignoreCase }: ReadOptions): (text: string) => string {
  return ignoreCase ? (text) => foldCase(clean(text)) : clean;
}

function filterOf({ options, signs }: Reading, condition: Condition): (cell: string) => boolean {
  const { name, operator } = condition;
  const test = testOf(condition, comparableUnder(options), options.dateOrder);
  const looseTest = testOf(condition, (text) => plainNumber(foldCase(clean(text))), options.dateOrder);
  const verdicts = new Map<string, boolean>();
  return (cell) => {
    const known = verdicts.get(cell);
    if (known !== undefined) return known;
    const verdict = test(cell);
    if (verdict === undefined && cell !== '') signs.incomparable ??= cell;
    if (verdict !== looseTest(cell)) {
      signs.nearMisses.set(name + operator, (signs.nearMisses.get(name + operator) ?? new Set()).add(clean(cell)));
    }
    if (verdicts.size < MOST_VERDICTS) verdicts.set(cell, verdict === true);
    return verdict === true;
  };
}

/** Makes requests of the rows of a table or of JSON: it filters them, and has them grouped and sorted, as the options say. */
export class Collector {
  readonly #reading: Reading;
  readonly #columns: Columns<number>;
  readonly #filters: { column: number; passes: (cell: string) => boolean }[];
  readonly #builder = new BatchBuilder();
  /** Without keys or times, each record is a request, and nothing need be held. */
  readonly #isHeld: boolean;
  #request = 0;

  constructor(reading: Reading, columns: Columns<number>) {
    this.#reading = reading;
    this.#columns = columns;
    this.#filters = columns.where.map(([column, condition]) => ({ column, passes: filterOf(reading, condition) }));
    this.#isHeld = columns.time.length + columns.request.length > 0;
  }

  /** The columns of which every cell will be numbered, each with its table. */
  speltColumns(): { column: number; table: number }[] {
    const { request, item, where } = this.#columns;
    const { vocabulary, gathering, options } = this.#reading;
    if (where.length > 0 || (item !== undefined && request.includes(item))) return [];
    const keys = request.map((column) => ({ column, table: gathering.keys.table }));
    return item === undefined || options.split ? keys : [{ column: item, table: vocabulary.table }, ...keys];
  }

  /** Starts a row, and returns whether its items are wanted. */
  admit(row: Fields, line: number): boolean {
    for (const { column, passes } of this.#filters) {
      if (passes(row.text(column))) continue;
      countSkipped(this.#reading.info, 'filtered by --where');
      return false;
    }
    if (!this.#isHeld) return true;
    this.#request = this.#reading.gathering.requestOf(row, line, this.#columns.request, this.#columns.time);
    if (this.#request < 0) countSkipped(this.#reading.info, NO_REQUEST);
    return this.#request >= 0;
  }

  add(spelling: number): void {
    if (this.#isHeld) this.#reading.gathering.groups.add(this.#request, spelling);
    else this.#builder.push(spelling);
  }

  /** Adds a label, or with --split the labels of a list. */
  addText(text: string): void {
    const { vocabulary, options } = this.#reading;
    for (const label of options.split ? splitList(text, options.split) : [text]) {
      if (label !== '') this.add(vocabulary.spell(label));
    }
  }

  /** Ends a table's row, or a JSON record with all the rows in it. */
  endRecord(): void {
    this.#reading.gathering.records++;
    this.#builder.endRequest();
  }

  /** The requests that are complete so far. */
  take(): Batch[] {
    return [this.#builder.take()];
  }
}
