import { withRoom } from '../../core/batch.js';
import { Stop } from '../../wasm/scanner-layout.generated.js';
import type { SelectedRows } from '../scan/rows.js';
import type { Scanner } from '../scan/scanner.js';
import { StringTable } from '../scan/string-table.js';
import { Vocabulary } from '../scan/vocabulary.js';

/** Numbers requests in the order of their first rows: by the fields of --request, or without any by their records. */
export class Keys {
  requests = 0;
  /** The first file's first key, if a later file began with it too. */
  restartedKey: string | undefined;
  /** The values of the request columns. */
  readonly values: Vocabulary;
  readonly #pairs: StringTable;
  /** By key: its request + 1. */
  #requestOf = new Uint32Array(0);
  #file = 0;
  #isFileNew = true;

  constructor(
    scanner: Scanner,
    private readonly isPerFile: boolean,
  ) {
    this.values = new Vocabulary(new StringTable(scanner), false);
    this.#pairs = new StringTable(scanner);
  }

  nextFile(): void {
    this.#file++;
    this.#isFileNew = true;
  }

  /** Gives each row its request, by `width` fields from `field` on. It drops those without a key, and returns how many. */
  assign(rows: SelectedRows, field: number, width: number): number {
    const { count, requests } = rows;
    if (width === 0) {
      for (let row = 0, record = -1; row < count; row++) {
        if (requests[row] !== record) this.requests++;
        record = requests[row];
        requests[row] = this.requests - 1;
      }
      return 0;
    }
    const parts = Array.from({ length: width }, (_, i) => rows.intern(field + i, this.values.table));
    this.values.adopt(this.values.size);
    let row = 0;
    let keyless = 0;
    try {
      for (; row < count; row++) {
        const key = this.#keyOf(rows, field, parts, row);
        if (key < 0) {
          rows.drop(row);
          keyless += rows.weights[row];
          continue;
        }
        requests[row] = this.#requestFor(key);
        if (this.#isFileNew && requests[row] === 0 && this.requests > 1) this.restartedKey = rows.text(field, row);
        this.#isFileNew = false;
      }
    } catch (error) {
      rows.failAt(row, error);
    }
    return keyless;
  }

  /** One number for the row's request cells, or -1 if all are empty. */
  #keyOf(rows: SelectedRows, field: number, parts: Int32Array[], row: number): number {
    let key = -1;
    let isEmpty = true;
    for (let i = 0; i < parts.length; i++) {
      const stringId = parts[i][row];
      if (stringId < Stop.NoValue) rows.refuse(field + i, row, stringId);
      const part = stringId < 0 ? -1 : Math.max(-1, this.values.itemOf(stringId));
      if (part >= 0) isEmpty = false;
      key = i === 0 ? part : this.#pairs.internPair(key, part);
    }
    if (isEmpty) return -1;
    // The files count down from -2, so that no such pair is one of two columns' values.
    return this.isPerFile ? this.#pairs.internPair(key, -2 - this.#file) : key;
  }

  #requestFor(key: number): number {
    this.#requestOf = withRoom(this.#requestOf, key + 1);
    this.#requestOf[key] ||= ++this.requests;
    return this.#requestOf[key] - 1;
  }
}
