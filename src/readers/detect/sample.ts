import { Stop } from '../../wasm/scanner-layout.generated.js';
import { ITEMS } from '../scan/cells.js';
import { ScannedRows } from '../scan/rows.js';
import type { Scanner } from '../scan/scanner.js';
import { tablePlan } from '../scan/table-plan.js';
import { LINE_FEED } from '../scan/text-buffer.js';

/** The start of the text, cut after a line. */
export interface Head {
  bytes: Uint8Array;
  text: string;
  /** Whether that is all of it. */
  isWhole: boolean;
  /** Whether it is the CSV of a workbook's sheet. */
  isSheet?: boolean;
  /** Where the first sheet was read by default: the starts of the largest others, by name. */
  otherSheets?(): Promise<Map<string, Head>>;
  /** Whether it is sampled for its columns, and so at length. */
  isStretch?: boolean;
  /** Trimmed, and without the empty ones. */
  lines: string[];
}

export interface SampleRow {
  line: number;
  /** Up to the last one that is not empty. */
  cells: string[];
  /** With the empty ones. */
  width: number;
}

export interface Sample {
  delimiter: string;
  rows: SampleRow[];
  /** Whether the quotes made no sense with this delimiter. */
  isBroken: boolean;
  /** Other delimiters that are as likely. */
  rivals?: string[];
}

// What detection and the doubts mean by their words.
export const NEARLY_ALL = 0.9;
export const MOST = 0.5;
export const MANY = 0.2;
export const FEW = 0.1;
/** With fewer rows than this, a pattern may be chance. */
export const SOME_ROWS = 8;
export const MANY_ROWS = 20;

const SAMPLE_CELLS = 50_000;
/** Columns are judged on a longer stretch than forms are, since a log may start with rows of another kind. */
export const STRETCH_BYTES = 2 ** 22;
export const STRETCH_ROWS = 10_000;
const STRETCH_CELLS = 250_000;
const LEAST_SAMPLE_ROWS = 60;
const TRIAL_BYTES = 2 ** 15;
const MOST_TRIAL_BYTES = 2 ** 19;

export function headOf(all: Uint8Array, isWhole: boolean, isSheet?: boolean): Head {
  const lastLineEnd = all.findLastIndex((byte) => byte === 10 || byte === 13);
  const bytes = isWhole || lastLineEnd < 0 ? all : all.subarray(0, lastLineEnd + 1);
  const text = new TextDecoder().decode(bytes);
  const lines = text.split(/[\r\n]+/).map((line) => line.replaceAll('\0', ' ').replaceAll('\x1a', ' ').trim());
  return { bytes, text, isWhole, isSheet, lines: lines.filter(Boolean) };
}

/** The part of a head that trials read: enough bytes, and enough lines. One long line, as JSON may be, is cut anywhere. */
export function shortened(head: Head): Head {
  const { bytes } = head;
  let end = 0;
  let lines = 0;
  for (; end < bytes.length && (end < TRIAL_BYTES || lines < LEAST_SAMPLE_ROWS) && end < MOST_TRIAL_BYTES; end++) {
    if (bytes[end] === 10) lines++;
  }
  while ((bytes[end] & 0xc0) === 0x80) end++;
  return end === bytes.length ? head : headOf(bytes.subarray(0, end), false, head.isSheet);
}

/** The first rows, as the reader itself would split them. */
export function sampleOf(scanner: Scanner, head: Head, delimiter: string, quotes = true): Sample {
  const { bytes } = head;
  scanner.write(scanner.input, bytes);
  const start = scanner.write(scanner.input, Uint8Array.of(LINE_FEED), bytes.length);
  const { stop } = scanner.scan(tablePlan(scanner, { delimiter, quotes }), start, start + bytes.length + 1, 0);
  const columns = new ScannedRows(scanner, { fieldCount: 0 }, (line) => line + 1).select();
  const rows: SampleRow[] = [];
  for (
    let row = 0, cellCount = 0;
    row < columns.count &&
    (cellCount <= (head.isStretch ? STRETCH_CELLS : SAMPLE_CELLS) || rows.length <= LEAST_SAMPLE_ROWS);
    row++
  ) {
    const cells: string[] = [];
    for (let at = columns.ends[row - 1] ?? 0; at < columns.ends[row]; at++) cells.push(columns.text(ITEMS, at));
    const width = cells.length;
    cells.length = cells.findLastIndex(Boolean) + 1;
    cellCount += cells.length;
    const trimmed = cells.map((cell) => cell.trim());
    if (rows.length > 0 || !/^sep=.?$/i.test(trimmed.join('')))
      rows.push({ line: columns.lineOf(row), cells: trimmed, width });
  }
  return { delimiter, rows, isBroken: stop === Stop.TextAfterQuote };
}

export function shareOf<T>(values: readonly T[], test: (value: T, index: number) => unknown): number {
  return values.length === 0 ? 0 : values.filter(test).length / values.length;
}

/** Whether nearly all the rows have the same number of cells, and more than one. */
export function isRectangular(widths: readonly number[]): boolean {
  const median = widths.toSorted((a, b) => a - b)[widths.length >> 1];
  return median > 1 && shareOf(widths, (width) => width === median) >= NEARLY_ALL;
}

/** The number of the first line that has this text. */
export function lineOf({ text }: Pick<Head, 'text'>, line: string): number {
  return text.slice(0, Math.max(0, text.indexOf(line))).split(/\r\n?|\n/).length;
}
