import { withRoom } from '../../core/batch.js';
import type { Columns } from '../scan/columns.js';
import { Stop } from '../scan/progress.js';
import type { Scanner } from '../scan/scanner.js';
import { clean } from '../values/labels.js';
import type { Signs } from './signs.js';

/** Numbers requests in the order of their first rows: by the fields of --request, or without any by their records. */
export class Keys {
  requests = 0;
  /** The values of the request columns. Those before `#plainUpTo` need no cleaning. */
  readonly #table: number;
  #plainUpTo = 0;
  /** By spelling: that of its clean form + 2, or 0 while that is unknown. */
  #cleanOf = new Int32Array(0);
  readonly #pairs: number;
  /** By key: its request + 1. The keys before `#ownUpTo` are their requests' numbers, as all are in a plain file. */
  #requestOf = new Uint32Array(0);
  #ownUpTo = 0;
  #file = 0;
  #isFileNew = true;

  constructor(
    private readonly scanner: Scanner,
    private readonly isPerFile: boolean,
    private readonly signs: Signs,
  ) {
    this.#table = scanner.createTable();
    this.#pairs = scanner.createTable();
  }

  nextFile(): void {
    this.#file++;
    this.#isFileNew = true;
  }

  has(value: string): boolean {
    return this.scanner.has(this.#table, value);
  }

  firstValues(most: number): string[] {
    const length = Math.min(most, this.scanner.exports.countOf(this.#table));
    return Array.from({ length }, (_, spelling) => this.scanner.spelt(this.#table, spelling));
  }

  /** Gives each row its request, by `width` fields from `field` on. It drops those without a key, and returns how many. */
  assign(columns: Columns, field: number, width: number): number {
    const { count, requests } = columns;
    if (width === 0) {
      for (let row = 0, record = -1; row < count; row++) {
        if (requests[row] !== record) this.requests++;
        record = requests[row];
        requests[row] = this.requests - 1;
      }
      return 0;
    }
    const parts = Array.from({ length: width }, (_, i) => columns.intern(field + i, this.#table, width === 1));
    this.#plainUpTo = this.scanner.exports.plainUpTo(this.#table, this.#plainUpTo);
    let row = 0;
    let keyless = 0;
    try {
      for (; row < count; row++) {
        const key = this.#keyOf(columns, field, parts, row);
        if (key < 0) {
          columns.drop(row);
          keyless += columns.weights[row];
          continue;
        }
        requests[row] = this.#requestFor(key);
        if (this.#isFileNew && requests[row] === 0 && this.requests > 1)
          this.signs.restartedKey = columns.text(field, row);
        this.#isFileNew = false;
      }
    } catch (error) {
      columns.stopAt(row, error);
    }
    return keyless;
  }

  /** -1 for a value that is only spaces. */
  #cleaned(spelling: number): number {
    const { scanner } = this;
    this.#cleanOf = withRoom(this.#cleanOf, spelling + 1);
    if (this.#cleanOf[spelling] === 0) {
      const text =
        scanner.foldPlain(this.#table, spelling, true) < 0 ? clean(scanner.spelt(this.#table, spelling)) : undefined;
      this.#cleanOf[spelling] = 2 + (text === undefined ? spelling : text ? scanner.internText(this.#table, text) : -1);
    }
    return this.#cleanOf[spelling] - 2;
  }

  /** One number for the row's request cells, or -1 if all are empty. */
  #keyOf(columns: Columns, field: number, parts: Int32Array[], row: number): number {
    let key = -1;
    let isEmpty = true;
    for (let i = 0; i < parts.length; i++) {
      const spelling = parts[i][row];
      if (spelling < Stop.noValue) columns.refuse(field + i, row, spelling);
      const part = spelling < this.#plainUpTo ? spelling : this.#cleaned(spelling);
      if (part >= 0) isEmpty = false;
      key = i === 0 ? part : this.scanner.internPair(this.#pairs, key, part);
    }
    if (isEmpty) return -1;
    // The files count down from -2, so that no such pair is one of two columns' values.
    return this.isPerFile ? this.scanner.internPair(this.#pairs, key, -2 - this.#file) : key;
  }

  #requestFor(key: number): number {
    if (key === this.#ownUpTo && key === this.requests) this.#ownUpTo = ++this.requests;
    if (key < this.#ownUpTo) return key;
    this.#requestOf = withRoom(this.#requestOf, key + 1);
    this.#requestOf[key] ||= ++this.requests;
    return this.#requestOf[key] - 1;
  }
}
