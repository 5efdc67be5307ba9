import { Joining, MISSING, Row } from '../../wasm/scanner-layout.generated.js';
import { Cells, ITEMS, type RowFormat } from './cells.js';
import type { Scanner } from './scanner.js';

/** In place of a row's request. */
export const DROPPED = -1;

/** The rows as the last scan left them. */
export class ScannedRows extends Cells {
  /** `lineAt` makes a line of the file out of one of the scan. */
  constructor(
    scanner: Scanner,
    format: RowFormat,
    private readonly lineAt: (line: number) => number,
  ) {
    super(scanner, format, scanner.sizeOf(scanner.columns.rows) / (4 * Row.length));
  }

  #read(row: number, field: (typeof Row)[number]): number {
    const { scanner } = this;
    return scanner.words[(scanner.startOf(scanner.columns.rows) >>> 2) + Row.length * row + Row.indexOf(field)];
  }

  lineOf(row: number): number {
    return this.lineAt(this.#read(row, 'line'));
  }

  /** Whether any row's record has the field, even as null. */
  has(field: number): boolean {
    for (let row = 0; row < this.count; row++)
      if (this.scanner.words[this.placeOf(field, row)] !== MISSING) return true;
    return false;
  }

  /** The items that stand behind the last row's: those of the row or the record at which the scan stopped. */
  leftOver(): string[] {
    const first = this.count && this.#read(this.count - 1, 'itemsEnd');
    const length = (this.scanner.sizeOf(this.scanner.columns.items) >>> 2) - first;
    return Array.from({ length }, (_, i) => this.text(ITEMS, first + i));
  }

  /** Gives each empty cell of a field the value above it, starting from `above`. Returns the last row's, for the next batch. */
  fillDown(field: number, above: Uint8Array<ArrayBuffer>): Uint8Array<ArrayBuffer> {
    const { scanner, format, count } = this;
    if (count === 0) return above;
    const aboveAt = scanner.write(scanner.output, above);
    scanner.exports.fillDown(4 * this.placeOf(field, 0), 4 * format.fieldCount, count, aboveAt, above.length);
    const [start, end] = this.spanOf(field, count - 1);
    return scanner.bytes.slice(start, end);
  }

  /** Keeps the rows that have a 1 in `kept`, or all. The columns close up in place, so of this object only `leftOver` then holds. */
  select(joining: number = Joining.Never, firstKey = 0, kept?: Uint8Array): SelectedRows {
    const { scanner, format, count } = this;
    let left = 0;
    const buffer = scanner.takeOutput('rows', 17 * count, (output) => {
      const keptAt = kept ? output + 16 * count : 0;
      if (kept) scanner.bytes.set(kept, keptAt);
      left = scanner.exports.selectRows(count, keptAt, format.fieldCount, firstKey, joining, output);
    });
    const [ends, records, lines, weights] = [0, 1, 2, 3].map((part) => new Int32Array(buffer, 4 * count * part, left));
    const selected = new SelectedRows(scanner, format, ends, records, weights, (row) => this.lineAt(lines[row]));
    selected.fault = this.fault;
    return selected;
  }
}

/** The rows that passed the filters, with neighbours of one request joined into one. */
export class SelectedRows extends Cells {
  /** By row: where its items end, its request (at first its record), and how many scanned rows it stands for. */
  constructor(
    scanner: Scanner,
    format: RowFormat,
    readonly ends: Int32Array,
    readonly requests: Int32Array,
    readonly weights: Int32Array,
    readonly lineOf: (row: number) => number,
  ) {
    super(scanner, format, ends.length);
    this.itemCount = ends.at(-1) ?? 0;
  }

  lacksItems(row: number): boolean {
    for (let at = this.ends[row - 1] ?? 0; at < this.ends[row]; at++) {
      const [start, end] = this.spanOf(ITEMS, at);
      if (end > start) return false;
    }
    return true;
  }

  /** Empties a row, so that its items get into no table. */
  drop(row: number): void {
    this.requests[row] = DROPPED;
    this.scanner.words.fill(MISSING, this.placeOf(ITEMS, this.ends[row - 1] ?? 0), this.placeOf(ITEMS, this.ends[row]));
  }
}
