// Streams a sheet as CSV for the scanner, with each row on the line of its number. See ECMA-376, part 1, 18.3.1 and 18.4.
import type { Blocks } from '../bytes/blocks.js';
import type { StandIns } from '../scan/stand-ins.js';
import { textOfIsoDate, textOfNumber, textOfSerial, textOfString } from './cells.js';
import { type Book, parse, textOfPart, tooLarge } from './parts.js';
import { columnOf, type RowHandlers, readRows, ValueText } from './rows.js';
import { unreadable, type ZipEntry } from './zip.js';

const MOST_SHEET_BYTES = 2 ** 31;
/** Each row counts up to its last value, and an empty row as one. */
const MOST_CELLS = 100_000_000;
const LONGEST_MERGE_TAG = 200;

function quoted(text: string): string {
  return /[",]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** Each as a cell of CSV. */
export async function sharedStringsOf({ strings }: Book, standIns: StandIns): Promise<string[]> {
  const cells: string[] = [];
  const value = new ValueText();
  await parse(strings, {
    open: (name) => value.open(name),
    close: (name) =>
      name === 'si' ? cells.push(quoted(standIns.forShared(textOfString(value.take())))) : value.close(name),
    text: value.text,
  });
  return cells;
}

interface Merge {
  column: number;
  lastRow: number;
  cell?: string;
}

/** The merges over several rows, by their first. They stand behind all the cells, so a quick pass must find them first. */
async function mergesOf(part: ZipEntry): Promise<Map<number, Merge[]>> {
  const merges = new Map<number, Merge[]>();
  let tail = '';
  for await (const block of textOfPart(part)) {
    const text = tail + block;
    tail = /<[^>]*$/.exec(text.slice(-LONGEST_MERGE_TAG))?.[0] ?? '';
    if (!text.includes('mergeCell')) continue;
    for (const [, letters, first, last] of text.matchAll(
      /<(?:\w+:)?mergeCell\s+ref\s*=\s*["']([A-Z]+)(\d+):[A-Z]+(\d+)[^<>]*>/g,
    )) {
      if (first === last) continue;
      const ofRow = merges.get(Number(first)) ?? [];
      ofRow.push({ column: columnOf(letters), lastRow: Number(last) });
      merges.set(Number(first), ofRow);
    }
  }
  return merges;
}

export async function* sheetAsCsv(part: ZipEntry, book: Book, shared: string[], standIns: StandIns): Blocks {
  if (part.size > MOST_SHEET_BYTES) throw tooLarge(`${MOST_SHEET_BYTES / 2 ** 30} GiB in a sheet, unpacked`);
  const merges = await mergesOf(part);
  let csv = '';
  let cells: string[] = [];
  let merging: Merge[] = [];
  /** The row in hand, the last that ended, and the last that had a value. */
  let row = 0;
  let ended = 0;
  let written = 0;
  let column = -1;
  let cellCount = 0;

  const cellOf = (text: string, type = 'n', style = '0'): string => {
    if (text === '' || type === 'e') return '';
    if (type === 's') {
      if (shared[Number(text)] === undefined) throw unreadable(`row ${row} names a string that is not there`);
      return shared[Number(text)];
    }
    if (type === 'b') return String(/1|true/.test(text));
    if (type !== 'n') return quoted(standIns.onOneLine(type === 'd' ? textOfIsoDate(text) : textOfString(text)));
    if (!book.showsDate[Number(style)]) return quoted(textOfNumber(text.trim()));
    return text.trim() && quoted(textOfSerial(text.trim(), book.is1904));
  };

  // A row or a cell without a reference follows the one before it.
  const handlers: RowHandlers = {
    startRow(number) {
      row = Math.max(ended + 1, Math.trunc(Number(number)) || 0);
      column = -1;
      cells = [];
    },
    cell(reference, style, type, text) {
      column = reference ? columnOf(reference) : column + 1;
      const cell = cellOf(text, type, style);
      if (cell !== '') cells[column] = cell;
    },
    endRow() {
      ended = row;
      for (const merge of merges.get(row) ?? []) merging.push({ ...merge, cell: cells[merge.column] });
      if (cells.length === 0) return;
      cellCount += merging.length;
      if (merging.length > 0) merging = merging.filter(({ lastRow, cell }) => lastRow >= row && cell);
      for (const merge of merging) cells[merge.column] ??= merge.cell as string;
      cellCount += cells.length + row - written;
      if (cellCount > MOST_CELLS) throw tooLarge(`${MOST_CELLS / 1e6} million cells in a sheet`);
      csv += `${'\n'.repeat(Math.max(0, row - written - 1))}${cells.join()}\n`;
      written = row;
    },
  };
  const encoder = new TextEncoder();
  for await (const _ of readRows(part, handlers)) {
    yield encoder.encode(csv);
    csv = '';
  }
}
