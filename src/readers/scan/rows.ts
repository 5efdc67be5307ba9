import { TraceError } from '../outcome.js';
import { LineBuffer } from './line-buffer.js';
import type { Scanner } from './scanner.js';

/** The cells of a table's row, or the fields of a JSON record. A missing one is empty. */
export interface Fields {
  text(column: number): string;
  /** The cell's number in one of the scanner's tables, or -1 if it is empty. */
  spelling(table: number, column: number): number;
}

/** 16 bits of a cell that ignore letter case. It makes no string, so every row can be asked. */
export function sketchOf(bytes: Uint8Array, start: number, end: number): number {
  return end === start ? 0 : (((end - start) & 63) << 10) | ((bytes[start] & 31) << 5) | (bytes[end - 1] & 31);
}

/** A cursor on the rows that the scanner split. It is valid only during the call that receives it. */
export class Row implements Fields {
  line = 0;
  length = 0;
  /** The cells up to the last one that is not empty. */
  filled = 0;
  /** Where the cells' starts and ends stand among the scanner's words. */
  at = 0;
  /** Its place among the rows of this scan. */
  index = 0;
  /** By column: where the numbers of its cells stand among the scanner's words, if they were looked up ahead. */
  speltAt: number[] = [];
  /** Whether the next row is not on the next line. */
  maySpanLines = false;
  /** Where each column stands, once a header has come again in another order. */
  places: number[] | undefined;

  constructor(private readonly scanner: Scanner) {}

  text(column: number): string {
    return this.#textAt(this.places?.[column] ?? column);
  }

  #textAt(column: number): string {
    const { words } = this.scanner;
    return column < this.filled ? this.scanner.text(words[this.at + 2 * column], words[this.at + 2 * column + 1]) : '';
  }

  spelling(table: number, wanted: number): number {
    const column = this.places?.[wanted] ?? wanted;
    if (column >= this.filled) return -1;
    const { words } = this.scanner;
    if (!this.places && column < this.speltAt.length && this.speltAt[column] > 0)
      return words[this.speltAt[column] + this.index] | 0;
    const start = words[this.at + 2 * column];
    const length = words[this.at + 2 * column + 1] - start;
    return length === 0 ? -1 : this.scanner.intern(table, start, length);
  }

  sketch(column: number): number {
    const { words, bytes } = this.scanner;
    return sketchOf(bytes, words[this.at + 2 * column], words[this.at + 2 * column + 1]);
  }

  texts(): string[] {
    return Array.from({ length: this.filled }, (_, column) => this.#textAt(column));
  }
}

/** A column that is numbered in the same table, and no other, for every row from `fromLine` on. */
export interface SpeltColumn {
  column: number;
  table: number;
  fromLine: number;
}

/** The line buffer's third output has room for this many. */
const MOST_SPELT_COLUMNS = 3;

/** Numbers whole columns at once, which is several times as fast as a cell at a time in a large table. */
function spellAhead({ exports, words }: Scanner, outputs: number[], count: number, columns: SpeltColumn[]): number[] {
  const [cells, rows, ids] = outputs;
  const firstLine = words[(rows >>> 2) + 2];
  const speltAt: number[] = [];
  for (const [i, { column, table, fromLine }] of columns.slice(0, MOST_SPELT_COLUMNS).entries()) {
    const address = ids + 4 * count * i;
    if (firstLine < fromLine || !exports.spellColumn(table, column, cells, rows, count, address)) continue;
    while (speltAt.length <= column) speltAt.push(0);
    speltAt[column] = address >>> 2;
  }
  return speltAt;
}

/** Splits text into rows of cells. Those that are not empty go to `onRow`, whose errors get the row's line. */
export function rowSplitter(
  scanner: Scanner,
  { delimiter, quotes }: { delimiter: string; quotes: boolean },
  onRow: (row: Row) => void,
  onEmptyRows?: (count: number) => void,
  speltColumns: SpeltColumn[] = [],
): LineBuffer {
  const row = new Row(scanner);
  const buffer: LineBuffer = new LineBuffer(
    scanner,
    (start, end) =>
      scanner.exports.scanCells(
        start,
        end,
        delimiter.charCodeAt(0),
        quotes && delimiter !== '\n',
        buffer.outputs[0],
        buffer.outputs[1],
      ),
    ({ rows, emptyRows }) => {
      onEmptyRows?.(emptyRows);
      row.at = buffer.outputs[0] >>> 2;
      row.speltAt = spellAhead(scanner, buffer.outputs, rows, speltColumns);
      try {
        for (let at = buffer.outputs[1] >>> 2, index = 0; index < rows; at += 3, index++) {
          const { words } = scanner;
          row.index = index;
          row.length = words[at];
          row.filled = words[at + 1];
          row.line = words[at + 2];
          row.maySpanLines = index === rows - 1 || words[at + 5] > row.line + 1;
          onRow(row);
          row.at += 2 * row.length;
        }
      } catch (error) {
        throw error instanceof TraceError ? error.at(row.line) : error;
      }
    },
  );
  return buffer;
}
