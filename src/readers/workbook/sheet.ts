// Streams a sheet as CSV for the scanner, with each row on the line of its number. See ECMA-376, part 1, 18.3.1 and 18.4.
import { describe } from '../../core/text.js';
import type { Blocks } from '../bytes/blocks.js';
import type { XmlHandlers } from '../bytes/xml.js';
import type { StandIns } from '../scan/stand-ins.js';
import { textOfIsoDate, textOfNumber, textOfSerial, textOfString } from './cells.js';
import { type Book, parse, parseInSteps, textOfPart, tooLarge } from './parts.js';
import { unreadable, type ZipEntry } from './zip.js';

const MOST_SHEET_BYTES = 2 ** 31;
/** Each row counts up to its last value, and an empty row as one. */
const MOST_CELLS = 100_000_000;
const LONGEST_MERGE_TAG = 200;

/** Gathers a value: a <v>, or the <t> runs of a string without their phonetic guides. */
class ValueText implements XmlHandlers {
  #text = '';
  #isWanted = false;
  #isInGuide = false;

  open(name: string): void {
    if (name === 'rPh') this.#isInGuide = true;
    this.#isWanted = (name === 'v' || name === 't') && !this.#isInGuide;
  }

  close(name: string): void {
    if (name === 'rPh') this.#isInGuide = false;
    this.#isWanted = false;
  }

  readonly text = (text: string): void => {
    if (this.#isWanted) this.#text += text;
  };

  take(): string {
    const text = this.#text;
    this.#text = '';
    return text;
  }
}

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

/** From 0, for a reference such as B7. */
function columnOf(reference: string): number {
  let column = 0;
  for (let at = 0; reference.charCodeAt(at) > 64; at++) column = 26 * column + (reference.charCodeAt(at) & 31);
  if (column > 26 ** 3) throw unreadable(`it has a cell ${describe(reference)}`);
  return column - 1;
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
  const value = new ValueText();
  let [csv, cells, merging] = ['', [] as string[], [] as Merge[]];
  let [row, written, column, cellCount] = [0, 0, -1, 0];
  let attributesOfCell: Record<string, string> = {};

  const cellOf = (text: string, { t: type = 'n', s: style = '0' }: Record<string, string>): string => {
    if (text === '' || type === 'e') return '';
    if (type === 's') {
      if (shared[Number(text)] === undefined) throw unreadable(`row ${row} names a string that is not there`);
      return shared[Number(text)];
    }
    if (type === 'b') return String(/1|true/.test(text));
    if (type === 'n')
      return (
        text.trim() &&
        quoted(book.showsDate[Number(style)] ? textOfSerial(text, book.is1904) : textOfNumber(text.trim()))
      );
    return quoted(standIns.onOneLine(type === 'd' ? textOfIsoDate(text) : textOfString(text)));
  };

  const endRow = (): void => {
    for (const merge of merges.get(row) ?? []) merging.push({ ...merge, cell: cells[merge.column] });
    cellCount += merging.length;
    if (cells.length === 0) return;
    if (merging.length > 0) merging = merging.filter(({ lastRow, cell }) => lastRow >= row && cell);
    for (const merge of merging) cells[merge.column] ??= merge.cell as string;
    cellCount += cells.length + row - written;
    if (cellCount > MOST_CELLS) throw tooLarge(`${MOST_CELLS / 1e6} million cells in a sheet`);
    csv += `${'\n'.repeat(row - written - 1)}${cells.join()}\n`;
    [cells, written] = [[], row];
  };

  const handlers: XmlHandlers = {
    open(name, attributes) {
      if (name === 'c') {
        // A row or a cell without a reference follows the one before it.
        column = attributes.r ? columnOf(attributes.r) : column + 1;
        attributesOfCell = attributes;
      } else if (name === 'row') [row, column] = [Math.max(row + 1, Number.parseInt(attributes.r, 10) || 0), -1];
      else value.open(name);
    },
    close(name) {
      if (name === 'c') {
        const cell = cellOf(value.take(), attributesOfCell);
        if (cell !== '') cells[column] = cell;
      } else if (name === 'row') endRow();
      else value.close(name);
    },
    text: value.text,
  };
  const encoder = new TextEncoder();
  for await (const _ of parseInSteps(part, handlers)) {
    yield encoder.encode(csv);
    csv = '';
  }
}
