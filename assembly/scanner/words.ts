import { scanDecimals } from './decimals';
import { beginScan, progress } from './progress';
import { flush, QUEUE, QUEUE_END, QUEUE_WORDS, Word } from './queue';
import { Table } from './table';
import { lineEndsBetween, Text } from './text';

/** Its two bytes in UTF-8, the first one low. */
const NO_BREAK_SPACE: u16 = 0xa0c2;

/** Finds the first byte that may be a space, eight bytes at a time. Other control characters belong to the word. */
function endOfWord(at: usize): usize {
  while (true) {
    const bytes = load<u64>(at);
    const others = bytes ^ 0xc2c2c2c2c2c2c2c2;
    const upToSpace = (bytes - 0x2121212121212121) & ~bytes;
    const found = (upToSpace | ((others - 0x0101010101010101) & ~others)) & 0x8080808080808080;
    at += <usize>(ctz(found) >> 3);
    if (found === 0) continue;
    const byte = <u32>load<u8>(at);
    if (byte === 32 || Text.isLineEnd(byte) || Text.isBlank(byte) || load<u16>(at) === NO_BREAK_SPACE) return at;
    at++;
  }
}

/**
 * Splits whole lines into words, and writes them as a batch: `ids` and `offsets`.
 * With `comments` set, a line that starts with #, % or @ goes there instead, as its start, its end and its number.
 */
export function scanWords(table: Table, start: usize, end: usize, ids: usize, offsets: usize, comments: usize): void {
  beginScan(0);
  progress.bytes = <u32>(end - start);
  store<u32>(offsets, 0);
  start = scanDecimals(table, start, end, ids, offsets);
  const firstLine = progress.lines;
  let queued = QUEUE;
  let refused: usize = 0;
  let words = load<u32>(offsets + (progress.rows << 2));
  let lineStart = words;
  ids += words << 2;
  for (let at = start; at < end && refused === 0; ) {
    const byte = <u32>load<u8>(at);
    if (byte <= 32 && Text.isLineEnd(byte)) {
      if (words > lineStart) store<u32>(offsets + (++progress.rows << 2), words);
      else progress.emptyRows++;
      lineStart = words;
      progress.lines++;
      at = Text.afterLineEnd(at);
    } else if (byte <= 32 && Text.isBlank(byte)) {
      at++;
    } else if (load<u16>(at) === NO_BREAK_SPACE) {
      at += 2;
    } else if (comments !== 0 && words === lineStart && (byte === 35 || byte === 37 || byte === 64)) {
      const comment = comments + 12 * progress.otherRows++;
      store<usize>(comment, at);
      while (!Text.isLineEnd(load<u8>(at))) at++;
      store<usize>(comment, at, 4);
      store<u32>(comment, progress.lines++, 8);
      at = Text.afterLineEnd(at);
    } else {
      const word = changetype<Word>(queued);
      const wordEnd = endOfWord(at);
      word.start = at;
      word.length = <u32>(wordEnd - at);
      word.key = table.keyOf(at, <u32>(wordEnd - at));
      at = wordEnd;
      words++;
      queued += offsetof<Word>();
      if (load<u8>(at) === 32) at++;
      if (queued < QUEUE_END) continue;
      refused = flush(table, queued, ids);
      if (refused === 0) ids += QUEUE_WORDS << 2;
      queued = QUEUE;
    }
  }
  if (refused === 0) refused = flush(table, queued, ids);
  if (refused === 0) return;
  progress.stop = load<i32>(ids + ((refused - QUEUE) >> 2));
  progress.lines = firstLine + lineEndsBetween(start, changetype<Word>(refused).start);
}
