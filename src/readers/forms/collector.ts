import { BatchBuilder } from '../../core/batch.js';
import { formatCount } from '../../core/text.js';
import type { Batch } from '../../core/types.js';
import type { Columns } from '../options.js';
import { countSkipped } from '../outcome.js';
import type { Fields } from '../scan/rows.js';
import { clean, foldCase, Vocabulary } from '../scan/vocabulary.js';
import { TimeColumn } from './dates.js';
import type { Reading } from './form.js';
import { Groups } from './groups.js';

const NO_REQUEST = 'no request key';

/** A list as Python or R writes one. */
export const BRACKETED = /^(\[.*]|\{.*}|\(.*\))$/s;

function unwrap(text: string, wrapped: RegExp): string {
  return wrapped.test(text) ? text.slice(1, -1) : text;
}

/** Makes requests of the rows of a table or of JSON: it filters, groups and sorts them as the options say. */
export class Collector {
  readonly #reading: Reading;
  readonly #columns: Columns<number>;
  readonly #filters: [column: number, values: Set<string>][];
  readonly #builder = new BatchBuilder();
  /** Without keys or times, each record is a request, and nothing need be held. */
  readonly #groups: Groups | undefined;
  readonly #time: TimeColumn | undefined;
  readonly #keys: Vocabulary;
  readonly #keyPairs: number;
  #records = 0;
  #request = 0;

  constructor(reading: Reading, columns: Columns<number>) {
    this.#reading = reading;
    this.#columns = columns;
    this.#filters = columns.where.map(([column, values]) => [column, new Set(values.map(this.#comparable, this))]);
    this.#time = columns.time.length > 0 ? new TimeColumn(reading.options.dateOrder) : undefined;
    this.#groups = this.#time || columns.request.length > 0 ? new Groups() : undefined;
    this.#keys = new Vocabulary(reading.scanner, 'keep');
    this.#keyPairs = reading.scanner.createTable();
  }

  #comparable(text: string): string {
    return this.#reading.options.ignoreCase ? foldCase(clean(text)) : clean(text);
  }

  /** The columns of which every cell will be numbered, each with its table. */
  speltColumns(): { column: number; table: number }[] {
    const { request, item, where } = this.#columns;
    const { vocabulary, options } = this.#reading;
    if (where.length > 0 || (item !== undefined && request.includes(item))) return [];
    const keys = request.map((column) => ({ column, table: this.#keys.table }));
    return item === undefined || options.split ? keys : [{ column: item, table: vocabulary.table }, ...keys];
  }

  /** One number for the row's request cells, or -1 if all are empty. */
  #keyOf(row: Fields): number {
    const { request } = this.#columns;
    if (request.length === 0) return this.#records;
    let key = -1;
    let isEmpty = true;
    for (let i = 0; i < request.length; i++) {
      const spelling = row.spelling(this.#keys.table, request[i]);
      const part = spelling < 0 ? -1 : this.#keys.itemOf(spelling);
      if (part >= 0) isEmpty = false;
      key = i === 0 ? part : this.#reading.scanner.internPair(this.#keyPairs, key, part);
    }
    return isEmpty ? -1 : key;
  }

  /** Starts a row, and returns whether its items are wanted. */
  admit(row: Fields, line: number): boolean {
    for (const [column, values] of this.#filters) {
      if (values.has(this.#comparable(row.text(column)))) continue;
      countSkipped(this.#reading.info, 'filtered by --where');
      return false;
    }
    if (!this.#groups) return true;
    const key = this.#keyOf(row);
    if (key < 0) {
      countSkipped(this.#reading.info, NO_REQUEST);
      return false;
    }
    const times = this.#time?.read(clean(this.#columns.time.map((column) => row.text(column)).join(' ')), line);
    this.#request = this.#groups.requestOf(key, times);
    return true;
  }

  add(spelling: number): void {
    if (this.#groups) this.#groups.add(this.#request, spelling);
    else this.#builder.push(spelling);
  }

  /** Adds a label, or with --split the labels of a list, which may be written as ['a', 'b'] or {a,b}. */
  addText(text: string): void {
    const { vocabulary, options } = this.#reading;
    const labels = options.split ? unwrap(text, BRACKETED).split(options.split) : [text];
    for (const label of labels) {
      const bare = options.split ? unwrap(label.trim(), /^('.*'|".*")$/s).trim() : label;
      if (bare !== '') this.add(vocabulary.spell(bare));
    }
  }

  /** Ends a table's row, or a JSON record with all the rows in it. */
  endRecord(): void {
    this.#records++;
    this.#builder.endRequest();
  }

  /** The requests that are complete so far. */
  take(): Batch[] {
    return [this.#builder.take()];
  }

  end(): Iterable<Batch> {
    const { skipped, warnings } = this.#reading.info;
    if (skipped[NO_REQUEST])
      warnings.push(`Rows with no --request value were left out: ${formatCount(skipped[NO_REQUEST])}.`);
    return this.#groups?.batches(this.#time?.settle()) ?? this.take();
  }
}
