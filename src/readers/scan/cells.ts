import { Amount, NOT_A_LABEL, Stop } from '../../wasm/scanner-layout.generated.js';
import { TraceError } from '../outcome.js';
import { faultError } from './faults.js';
import type { Scanner } from './scanner.js';
import type { StringTable } from './string-table.js';

/** In place of a field's number: the items of all the rows. */
export const ITEMS = -1;

/** What a form says of its rows. */
export interface RowFormat {
  fieldCount: number;
  /** The last word on a value's text. For one that is no label it gets the JSON, and must throw. */
  textOf?(text: string, field: number, isLabel: boolean): string;
}

/** The cells of some rows, in the columns of assembly/scanner/columns.ts. They are there until the next scan. */
export abstract class Cells {
  /** That of the earliest row, whichever step found it. */
  fault: TraceError | undefined;
  /** Items are read only from selected rows. */
  protected itemCount = 0;
  #faultyRow = Infinity;

  constructor(
    protected readonly scanner: Scanner,
    protected readonly format: RowFormat,
    readonly count: number,
  ) {}

  abstract lineOf(row: number): number;

  failAt(row: number, error: unknown): void {
    if (!(error instanceof TraceError)) throw error;
    if (row < this.#faultyRow) [this.#faultyRow, this.fault] = [row, error.at(this.lineOf(row))];
  }

  /** Where a row's field, or an item, stands among the scanner's words. */
  protected placeOf(field: number, index: number): number {
    const { scanner } = this;
    if (field === ITEMS) return (scanner.startOf(scanner.columns.items) >>> 2) + index;
    return (scanner.startOf(scanner.columns.fields) >>> 2) + index * this.format.fieldCount + field;
  }

  spanOf(field: number, index: number): [start: number, end: number, isLabel: boolean] {
    const { words, bytes, columns } = this.scanner;
    const at = this.scanner.startOf(columns.values) + words[this.placeOf(field, index)];
    const length = bytes[at] + (bytes[at + 1] << 8) + (bytes[at + 2] << 16) + bytes[at + 3] * 2 ** 24;
    return [at + 4, at + 4 + (length % NOT_A_LABEL), length < NOT_A_LABEL];
  }

  text(field: number, index: number): string {
    const [start, end, isLabel] = this.spanOf(field, index);
    const text = this.scanner.text(start, end);
    return this.format.textOf?.(text, field, isLabel) ?? text;
  }

  /** The id of each value in a table, or a negative Stop. */
  intern(field: number, table: StringTable): Int32Array {
    const { scanner, format } = this;
    const count = field === ITEMS ? this.itemCount : this.count;
    const column = 4 * this.placeOf(field, 0);
    const stride = field === ITEMS ? 4 : 4 * format.fieldCount;
    const fill = (ids: number): void => scanner.exports.internValues(table.address, column, stride, count, ids);
    return new Int32Array(scanner.takeOutput(`ids of ${field}`, 4 * count, fill), 0, count);
  }

  /** Throws the reason why `intern` gave a value no id. */
  refuse(field: number, index: number, stop: number): never {
    if (stop === Stop.NotALabel) this.text(field, index);
    throw faultError(stop);
  }

  /** An Amount for each row: its `width` fields from `field` on, read as a number or a date. */
  amounts(field: number, width = 1, origin = 0n): Float64Array {
    const { scanner, format, count } = this;
    const fill = (out: number): void =>
      scanner.exports.readAmounts(4 * this.placeOf(field, 0), width, 4 * format.fieldCount, count, origin, out);
    return new Float64Array(scanner.takeOutput('amounts', 8 * Amount.length * count, fill), 0, Amount.length * count);
  }
}
