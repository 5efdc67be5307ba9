import type { Batch } from '../../core/types.js';
import type { ReadOptions } from '../options.js';
import type { Fields } from '../scan/rows.js';
import type { Scanner } from '../scan/scanner.js';
import { clean, Vocabulary } from '../scan/vocabulary.js';
import { TimeColumn } from './dates.js';
import type { Signs } from './form.js';
import { Groups } from './groups.js';

/** Holds the requests that --request groups or --time sorts, until every file has been read. */
export class Gathering {
  readonly groups = new Groups();
  /** The values of the request columns. */
  readonly keys: Vocabulary;
  readonly #scanner: Scanner;
  readonly #signs: Signs;
  readonly #time: TimeColumn;
  readonly #isPerFile: boolean;
  readonly #keyPairs: number;
  #isSorted = false;
  #file = 0;
  #isFileNew = true;
  /** The rows of a table, and the records of JSON, so far. */
  records = 0;

  constructor({ dateOrder, keysPerFile = false }: ReadOptions, scanner: Scanner, signs: Signs) {
    this.#scanner = scanner;
    this.#signs = signs;
    this.#time = new TimeColumn(dateOrder);
    this.#isPerFile = keysPerFile;
    this.keys = new Vocabulary(scanner, 'keep');
    this.#keyPairs = scanner.createTable();
  }

  nextFile(): void {
    this.#file++;
    this.#isFileNew = true;
  }

  /** One number for the row's request cells, or -1 if all are empty. */
  #keyOf(row: Fields, columns: number[]): number {
    if (columns.length === 0) return this.records;
    let key = -1;
    let isEmpty = true;
    for (let i = 0; i < columns.length; i++) {
      const spelling = row.spelling(this.keys.table, columns[i]);
      const part = spelling < 0 ? -1 : this.keys.itemOf(spelling);
      if (part >= 0) isEmpty = false;
      key = i === 0 ? part : this.#scanner.internPair(this.#keyPairs, key, part);
    }
    if (isEmpty) return -1;
    // The files count down from -2, so that no such pair is one of two columns' values.
    return this.#isPerFile ? this.#scanner.internPair(this.#keyPairs, key, -2 - this.#file) : key;
  }

  /** The request that the row belongs to, or -1 if it has no key. */
  requestOf(row: Fields, line: number, keyColumns: number[], timeColumns: number[]): number {
    const key = this.#keyOf(row, keyColumns);
    if (key < 0) return -1;
    this.#isSorted = timeColumns.length > 0;
    const times = this.#isSorted
      ? this.#time.read(clean(timeColumns.map((column) => row.text(column)).join(' ')), line)
      : undefined;
    const known = this.groups.count;
    const request = this.groups.requestOf(key, times);
    if (this.#isFileNew && request === 0 && known > 1) this.#signs.restartedKey = row.text(keyColumns[0]);
    this.#isFileNew = false;
    return request;
  }

  /** Where the input is only a sample, dates that may be read two ways are no fault yet. */
  batches(isWhole = true): Iterable<Batch> {
    return this.groups.batches(this.#isSorted ? this.#time.settle(isWhole) : undefined);
  }
}
