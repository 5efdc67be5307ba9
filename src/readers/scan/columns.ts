import { withRoom } from '../../core/batch.js';
import { TraceError } from '../outcome.js';
import { faultError, Stop } from './progress.js';
import type { Scanner } from './scanner.js';

/** In place of a field's number: the items of all the rows. */
export const ITEMS = -1;
export const DROPPED = -1;
/** The kinds of an amount, as in assembly/scanner/amounts.ts. Any other is for JavaScript to read. */
export const [NUMBER, DATE] = [1, 2];

const ROW_WORDS = 3;
const AMOUNT_BYTES = 24;
const NOT_A_LABEL = 2 ** 31;

/** A form's last word on a value's text. For one that is no label it gets the JSON, and must throw. */
export type TextRule = (text: string, field: number, isLabel: boolean) => string;

/**
 * The rows that a scan has just left, as assembly/scanner/columns.ts lays them out. What its methods return is valid until
 * the next `load`. They give copies, since the scanner's memory may grow while those are used.
 */
export class Columns {
  count = 0;
  /** By row: where its items end. */
  ends = new Uint32Array(0);
  /** By row: its request, or DROPPED. At first each record is one, counted from 0. */
  requests = new Int32Array(0);
  /** The first fault. The rows from its own on do not count. */
  error: TraceError | undefined;
  readonly #copies: Uint8Array<ArrayBuffer>[] = [];
  #copiesInUse = 0;
  #firstLine = 0;
  #rows = 0;
  #fields = 0;
  #items = 0;
  #itemCount = 0;
  #values = 0;

  constructor(
    readonly scanner: Scanner,
    readonly fieldCount: number,
    private readonly rule: TextRule = (text) => text,
  ) {}

  load(firstLine: number): this {
    const [rows, fields, items, values] = this.scanner.columns;
    [this.#rows, this.#fields, this.#items, this.#values] = [
      rows.start >>> 2,
      fields.start >>> 2,
      items.start >>> 2,
      values.start,
    ];
    this.#itemCount = items.size >>> 2;
    this.#firstLine = firstLine;
    this.#copiesInUse = 0;
    this.count = rows.size / (4 * ROW_WORDS);
    this.ends = withRoom(this.ends, this.count);
    this.requests = withRoom(this.requests, this.count);
    const {
      count,
      ends,
      requests,
      scanner: { words },
    } = this;
    for (let row = 0, at = this.#rows, record = -1; row < count; row++, at += ROW_WORDS) {
      ends[row] = words[at];
      record += words[at + 2];
      requests[row] = record;
    }
    return this;
  }

  lineOf(row: number): number {
    return this.#firstLine + this.scanner.words[this.#rows + ROW_WORDS * row + 1];
  }

  startOf(row: number): number {
    return row > 0 ? this.ends[row - 1] : 0;
  }

  /** Empties the row, so that its values get into no table. */
  drop(row: number): void {
    const { words } = this.scanner;
    this.requests[row] = DROPPED;
    for (let field = 0; field < this.fieldCount; field++) words[this.#placeOf(field, row)] = 0;
    for (let item = this.startOf(row); item < this.ends[row]; item++) words[this.#items + item] = 0;
  }

  /** Each pass stops at its first fault, and the next sees only the rows before it. So the first of all is reported. */
  stopAt(row: number, error: unknown): void {
    if (!(error instanceof TraceError)) throw error;
    this.error = error.at(this.lineOf(row));
    this.count = row;
  }

  #placeOf(field: number, index: number): number {
    return field === ITEMS ? this.#items + index : this.#fields + index * this.fieldCount + field;
  }

  /** Whether any row's record has the field, even as null. */
  has(field: number): boolean {
    const { words } = this.scanner;
    for (let row = 0; row < this.count; row++) if (words[this.#placeOf(field, row)] !== 0) return true;
    return false;
  }

  /** Where the text of a row's field, or of an item, starts and ends. */
  spanOf(field: number, index: number): [start: number, end: number, isLabel: boolean] {
    const { words, bytes } = this.scanner;
    const at = this.#values + words[this.#placeOf(field, index)];
    const length = bytes[at] + (bytes[at + 1] << 8) + (bytes[at + 2] << 16) + bytes[at + 3] * 2 ** 24;
    return [at + 4, at + 4 + (length % NOT_A_LABEL), length < NOT_A_LABEL];
  }

  text(field: number, index: number): string {
    const [start, end, isLabel] = this.spanOf(field, index);
    return this.rule(this.scanner.text(start, end), field, isLabel);
  }

  /** The items that stand behind the last row's: those of the row or the record at which the scan stopped. */
  leftOver(): string[] {
    const first = this.startOf(this.count);
    return Array.from({ length: this.#itemCount - first }, (_, i) => this.text(ITEMS, first + i));
  }

  #takeOutput(bytes: number, write: (output: number) => void): ArrayBuffer {
    const output = this.scanner.resize(this.scanner.output, bytes);
    write(output);
    const copy = withRoom(this.#copies[this.#copiesInUse] ?? new Uint8Array(), bytes);
    this.#copies[this.#copiesInUse++] = copy;
    copy.set(this.scanner.bytes.subarray(output, output + bytes));
    return copy.buffer;
  }

  /** The number of each value in a table, or a negative Stop. */
  intern(field: number, table: number): Int32Array {
    const [count, stride] = field === ITEMS ? [this.startOf(this.count), 4] : [this.count, 4 * this.fieldCount];
    const write = (ids: number): void =>
      this.scanner.exports.internValues(table, 4 * this.#placeOf(field, 0), stride, count, ids);
    return new Int32Array(this.#takeOutput(4 * count, write), 0, count);
  }

  /** Throws the reason why `intern` gave a value no number. */
  refuse(field: number, index: number, stop: number): never {
    if (stop === Stop.notALabel) this.text(field, index);
    throw faultError(stop);
  }

  /** For each row: a kind, and two readings of `width` fields as a number or a date. `origin` is as in assembly/scanner. */
  amounts(field: number, width = 1, origin = 0n): Float64Array {
    const { count, fieldCount, scanner } = this;
    const write = (out: number): void =>
      scanner.exports.readAmounts(4 * this.#placeOf(field, 0), width, 4 * fieldCount, count, origin, out);
    return new Float64Array(this.#takeOutput(AMOUNT_BYTES * count, write), 0, 3 * count);
  }
}
