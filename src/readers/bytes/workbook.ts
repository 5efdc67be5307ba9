// A sheet of an .xlsx workbook, as CSV for the stages that follow.
import { describe } from '../../core/text.js';
import { type ReadInfo, TraceError } from '../outcome.js';
import { type Blocks, concat } from './blocks.js';

const MOST_BYTES = 2 ** 28;
/** The library fills in every cell up to the last row and column, however few have a value. */
const MOST_CELLS = 50_000_000;
const ROWS_A_BLOCK = 2048;

export function isWorkbook(head: Uint8Array): boolean {
  const start = String.fromCharCode(...head.subarray(0, 4096));
  return start.startsWith('PK\x03\x04') && /xl\/|\[Content_Types]|docProps\//.test(start);
}

function tooLarge(what: string): TraceError {
  return new TraceError(`this workbook has more than the limit of ${what}: save the sheet as CSV`);
}

function checkSize(bytes: number): void {
  if (bytes > MOST_BYTES) throw tooLarge(`${MOST_BYTES / 2 ** 20} MiB, unpacked`);
}

function checkCells(sheet: Uint8Array): void {
  let [rows, columns] = [0, 0];
  for (const [, letters = '', digits] of new TextDecoder()
    .decode(sheet)
    .matchAll(/(?:\sr=["']|\sref=["'][^"':]*:)([A-Z]+)?(\d+)/g)) {
    rows = Math.max(rows, Number(digits));
    columns = Math.max(
      columns,
      [...letters].reduce((column, letter) => 26 * column + letter.charCodeAt(0) - 64, 0),
    );
  }
  if (rows * Math.max(columns, 1) > MOST_CELLS) throw tooLarge(`${MOST_CELLS / 1e6} million cells in a sheet`);
}

function cellText(cell: unknown): string {
  if (cell instanceof Date) return cell.toISOString().replace(/(T00:00:00)?\.000Z$/, '');
  return typeof cell === 'string' ? `"${cell.replaceAll('"', '""')}"` : String(cell ?? '');
}

async function rowsOf(bytes: Uint8Array, sheet: string | undefined, info: ReadInfo): Promise<unknown[][]> {
  const { readSheet, unzipSync, zipSync } = await import('../../vendor/excel.js');
  let unpacked = 0;
  // An entry is unpacked into the size that it states, so a false size gains it nothing.
  const files = unzipSync(bytes, {
    filter({ name, originalSize }) {
      const isNeeded = /\.(xml|rels)$/.test(name);
      if (isNeeded) unpacked += originalSize;
      checkSize(unpacked);
      return isNeeded;
    },
  });
  const sheets = Object.keys(files).filter((name) => /worksheets\/[^/]+\.xml$/.test(name));
  for (const name of sheets) checkCells(files[name]);
  if (sheets.length > 1 && sheet === undefined)
    info.notes.push(`Only the first of ${sheets.length} sheets was read. --sheet picks another.`);
  // Packed without compression, it needs no thread of the library's to open.
  const stored = zipSync(files, { level: 0 }).buffer as ArrayBuffer;
  return readSheet(stored, sheet !== undefined && !/^\d+$/.test(sheet) ? sheet : Number(sheet ?? 1));
}

export async function* workbookAsCsv(blocks: Blocks, sheet: string | undefined, info: ReadInfo): Blocks {
  const parts: Uint8Array[] = [];
  let length = 0;
  for await (const block of blocks) {
    parts.push(new Uint8Array(block));
    length += block.length;
    checkSize(length);
  }
  const rows = await rowsOf(concat(parts), sheet, info).catch((error: Error) => {
    if (error instanceof TraceError) throw error;
    throw new TraceError(
      `this spreadsheet workbook cannot be read (${describe(error.message)}): save the sheet as CSV`,
    );
  });
  const encoder = new TextEncoder();
  for (let first = 0; first < rows.length; first += ROWS_A_BLOCK) {
    yield encoder.encode(
      rows
        .slice(first, first + ROWS_A_BLOCK)
        .map((cells) => `${cells.map(cellText).join()}\n`)
        .join(''),
    );
  }
}
