// An .xlsx workbook. Only its packed bytes and its shared strings are held.
import { describe } from '../../core/text.js';
import { type Blocks, blocksOf, concat } from '../bytes/blocks.js';
import { betweenCharacters } from '../bytes/encoding.js';
import { listLabels, TraceError } from '../outcome.js';
import type { StandIns } from '../scan/stand-ins.js';
import { bookOf, MOST_HELD_BYTES, tooLarge } from './parts.js';
import { sharedStringsOf, sheetAsCsv } from './sheet.js';
import { zipEntries } from './zip.js';

export interface Workbook {
  /** The sheets but the first, the largest first. */
  laterSheets: string[];
  /** The sheet with this name, or else this number, as CSV. The first by default. */
  open(sheet?: string): Blocks;
}

export async function openWorkbook(
  blocks: Blocks,
  gunzip: (blocks: Blocks) => Blocks,
  standIns: StandIns,
): Promise<Workbook> {
  const parts: Uint8Array[] = [];
  let length = 0;
  for await (const block of blocks) {
    parts.push(new Uint8Array(block));
    length += block.length;
    if (length > MOST_HELD_BYTES) throw tooLarge(`${MOST_HELD_BYTES / 2 ** 20} MiB, packed`);
  }
  const book = await bookOf(zipEntries(concat(parts.splice(0)), gunzip));
  const shared = await sharedStringsOf(book, standIns);
  const { sheets } = book;
  const bySize = sheets.slice(1).sort((a, b) => (b.part?.size ?? 0) - (a.part?.size ?? 0));
  return {
    laterSheets: bySize.map(({ name }) => name),
    open(wanted) {
      const named =
        sheets.find(({ name }) => name === wanted) ??
        sheets.find(({ name }) => name.toLowerCase() === wanted?.toLowerCase());
      const sheet = named ?? (/^\d+$/.test(wanted ?? '1') ? sheets[Number(wanted ?? 1) - 1] : undefined);
      if (!sheet)
        throw new TraceError(
          `there is no sheet ${describe(wanted)}. The workbook has ${listLabels(sheets.map(({ name }) => name))}`,
        );
      return betweenCharacters(
        blocksOf(sheet.part ? sheetAsCsv(sheet.part, book, shared, standIns) : new Uint8Array()),
      );
    },
  };
}
