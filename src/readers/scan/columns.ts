import { withRoom } from '../../core/batch.js';
import { TraceError } from '../outcome.js';
import { faultError, Stop } from './progress.js';
import type { Scanner } from './scanner.js';

/** In place of a field's number: the items of all the rows. */
export const ITEMS = -1;
export const DROPPED = -1;
/** The kinds of an amount, as in assembly/scanner/amounts.ts. Any other is for JavaScript to read. */
export const [NUMBER, DATE] = [1, 2];

/** Which adjacent rows become one, as in assembly/scanner/selection.ts. */
export const Joining = { never: 0, byRecord: 1, byKey: 2 } as const;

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
  /** By selected row: where its items end, how many scanned rows it stands for, and its request or DROPPED. */
  ends = new Uint32Array(0);
  weights = new Uint32Array(0);
  requests = new Int32Array(0);
  /** The first fault. The rows from its own on do not count. */
  error: TraceError | undefined;
  /** Whether the last `intern` gave every value a number. */
  isAllNumbered = true;
  readonly #copies: Uint8Array<ArrayBuffer>[] = [];
  #copiesInUse = 0;
  #firstLine = 0;
  #lines: Uint32Array | undefined;
  /** Where each part stands among the scanner's words, and the values among its bytes. */
  #rows = 0;
  #fields = 0;
  #items = 0;
  #values = 0;
  #leftOver = [0, 0];

  constructor(
    private readonly scanner: Scanner,
    private readonly fieldCount: number,
    private readonly rule: TextRule = (text) => text,
  ) {}

  load(firstLine: number): this {
    const [rows, fields, items, values] = this.scanner.columns;
    [this.#rows, this.#fields, this.#items] = [rows, fields, items].map(({ start }) => start >>> 2);
    this.#values = values.start;
    this.#firstLine = firstLine;
    this.#lines = undefined;
    this.#copiesInUse = 0;
    this.count = rows.size / (4 * ROW_WORDS);
    this.#leftOver = [this.count && this.scanner.words[this.#rows + ROW_WORDS * (this.count - 1)], items.size >>> 2];
    return this;
  }

  /** Keeps the rows that have a 1 in `kept`, or all. Each record is then a request. Items are read only after this. */
  select(joining: number = Joining.never, firstKey = 0, kept?: Uint8Array): this {
    const { scanner, count } = this;
    const buffer = this.#takeOutput(
      16 * count,
      (output) => {
        if (kept) scanner.bytes.set(kept.subarray(0, count), output + 16 * count);
        this.count = scanner.exports.selectRows(
          count,
          kept ? output + 16 * count : 0,
          this.fieldCount,
          firstKey,
          joining,
          output,
        );
      },
      count,
    );
    [this.ends, , this.#lines, this.weights] = [0, 1, 2, 3].map(
      (part) => new Uint32Array(buffer, 4 * count * part, count),
    );
    this.requests = new Int32Array(buffer, 4 * count, count);
    return this;
  }

  lineOf(row: number): number {
    return this.#firstLine + (this.#lines?.[row] ?? this.scanner.words[this.#rows + ROW_WORDS * row + 1]);
  }

  startOf(row: number): number {
    return row > 0 ? this.ends[row - 1] : 0;
  }

  /** Empties a selected row, so that its items get into no table. */
  drop(row: number): void {
    this.requests[row] = DROPPED;
    this.scanner.words.fill(0, this.#items + this.startOf(row), this.#items + this.ends[row]);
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

  /** Gives each empty cell of a field the value above it, starting from `above`. Returns the last row's, for the next batch. */
  fillDown(field: number, above: Uint8Array<ArrayBuffer>): Uint8Array<ArrayBuffer> {
    const { scanner, count } = this;
    if (count === 0) return above;
    scanner.exports.fillDown(
      4 * this.#placeOf(field, 0),
      4 * this.fieldCount,
      count,
      scanner.write(scanner.output, above),
      above.length,
    );
    this.#values = scanner.columns[3].start;
    const [start, end] = this.spanOf(field, count - 1);
    return scanner.bytes.slice(start, end);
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
    const [first, end] = this.#leftOver;
    return Array.from({ length: end - first }, (_, i) => this.text(ITEMS, first + i));
  }

  /** A copy of the `bytes` that `write` puts out. It may use `spare` more behind them. */
  #takeOutput(bytes: number, write: (output: number) => void, spare = 0): ArrayBuffer {
    const output = this.scanner.resize(this.scanner.output, bytes + spare);
    write(output);
    const copy = withRoom(this.#copies[this.#copiesInUse] ?? new Uint8Array(), bytes);
    this.#copies[this.#copiesInUse++] = copy;
    copy.set(this.scanner.bytes.subarray(output, output + bytes));
    return copy.buffer;
  }

  /** The number of each value in a table, or a negative Stop. `mayRise` is for keys, which often come in order. */
  intern(field: number, table: number, mayRise = false): Int32Array {
    const { exports } = this.scanner;
    const [count, stride] = field === ITEMS ? [this.startOf(this.count), 4] : [this.count, 4 * this.fieldCount];
    const buffer = this.#takeOutput(4 * count, (ids) => {
      const done = mayRise ? exports.internRising(table, 4 * this.#placeOf(field, 0), stride, count, ids) : 0;
      const column = 4 * this.#placeOf(field, done);
      this.isAllNumbered = exports.internValues(table, column, stride, count - done, ids + 4 * done) === 1 && !mayRise;
    });
    return new Int32Array(buffer, 0, count);
  }

  /** Throws the reason why `intern` gave a value no number. */
  refuse(field: number, index: number, stop: number): never {
    if (stop === Stop.notALabel) this.text(field, index);
    throw faultError(stop);
  }

  /** For each row: a kind, and two readings of `width` fields as a number or a date. See assembly/scanner/amounts.ts. */
  amounts(field: number, width: number, origin: bigint): Float64Array {
    const { count, fieldCount, scanner } = this;
    const write = (out: number): void =>
      scanner.exports.readAmounts(4 * this.#placeOf(field, 0), width, 4 * fieldCount, count, origin, out);
    return new Float64Array(this.#takeOutput(AMOUNT_BYTES * count, write), 0, 3 * count);
  }

  /** For each row: its outcome against the bound at this address, or 0. */
  compare(field: number, bound: number): Uint8Array {
    const { count, fieldCount, scanner } = this;
    const write = (out: number): void =>
      scanner.exports.compareAmounts(4 * this.#placeOf(field, 0), 4 * fieldCount, count, bound, out);
    return new Uint8Array(this.#takeOutput(count, write), 0, count);
  }
}
