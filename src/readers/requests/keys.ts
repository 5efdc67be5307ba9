import { withRoom } from '../../core/batch.js';
import { type Columns, DROPPED } from '../scan/columns.js';
import { Stop } from '../scan/progress.js';
import type { Scanner } from '../scan/scanner.js';
import { Vocabulary } from '../scan/vocabulary.js';
import type { Signs } from './signs.js';

/** Numbers requests in the order of their first rows: by the fields of --request, or without any by their records. */
export class Keys {
  /** The values of the request columns. */
  readonly values: Vocabulary;
  requests = 0;
  readonly #pairs: number;
  /** By key: its request + 1. */
  #requestOfKey = new Uint32Array(1024);
  #file = 0;
  #isFileNew = true;

  constructor(
    private readonly scanner: Scanner,
    private readonly isPerFile: boolean,
    private readonly signs: Signs,
  ) {
    this.values = new Vocabulary(scanner, 'keep');
    this.#pairs = scanner.createTable();
  }

  nextFile(): void {
    this.#file++;
    this.#isFileNew = true;
  }

  /** Gives each row its request, by `width` fields from `field` on. It drops those without a key, and returns how many. */
  assign(columns: Columns, field: number, width: number): number {
    const { count, requests } = columns;
    const parts: Int32Array[] = width === 0 ? [requests.slice(0, count)] : [];
    for (let i = 0; i < width; i++) parts.push(columns.intern(field + i, this.values.table));
    let [row, above, request, keyless] = [0, -1, DROPPED, 0];
    try {
      for (; row < count; row++) {
        if (requests[row] === DROPPED) continue;
        let isAsAbove = above >= 0;
        for (let i = 0; isAsAbove && i < parts.length; i++) isAsAbove = parts[i][row] === parts[i][above];
        if (!isAsAbove) request = width === 0 ? this.requests++ : this.#requestOf(columns, field, parts, row);
        above = row;
        requests[row] = request;
        if (request !== DROPPED) continue;
        columns.drop(row);
        keyless++;
      }
    } catch (error) {
      columns.stopAt(row, error);
    }
    return keyless;
  }

  #requestOf(columns: Columns, field: number, parts: Int32Array[], row: number): number {
    let key = -1;
    let isEmpty = true;
    for (let i = 0; i < parts.length; i++) {
      const spelling = parts[i][row];
      if (spelling < Stop.noValue) columns.refuse(field + i, row, spelling);
      const part = spelling < 0 ? -1 : this.values.itemOf(spelling);
      if (part >= 0) isEmpty = false;
      key = i === 0 ? part : this.scanner.internPair(this.#pairs, key, part);
    }
    if (isEmpty) return DROPPED;
    // The files count down from -2, so that no such pair is one of two columns' values.
    if (this.isPerFile) key = this.scanner.internPair(this.#pairs, key, -2 - this.#file);
    this.#requestOfKey = withRoom(this.#requestOfKey, key + 1);
    this.#requestOfKey[key] ||= ++this.requests;
    const request = this.#requestOfKey[key] - 1;
    if (this.#isFileNew && request === 0 && this.requests > 1) this.signs.restartedKey = columns.text(field, row);
    this.#isFileNew = false;
    return request;
  }
}
