import { scanDecimals } from './decimals';
import { afterLineEnd, beginScan, isBlank, isLineEnd } from './progress';
import { flush, QUEUE, QUEUE_END, QUEUE_WORDS, Word } from './queue';
import { Table } from './table';

/** Finds the first byte up to a space, eight bytes at a time. Other control characters belong to the word. */
function endOfWord(at: usize): usize {
  while (true) {
    const bytes = load<u64>(at);
    const low = (bytes - 0x2121212121212121) & ~bytes & 0x8080808080808080;
    at += <usize>(ctz(low) >> 3);
    if (low === 0) continue;
    const byte = <u32>load<u8>(at);
    if (byte === 32 || isLineEnd(byte) || isBlank(byte)) return at;
    at++;
  }
}

function lineEndsBetween(start: usize, end: usize): u32 {
  let count: u32 = 0;
  for (let at = start; at < end; ) {
    const isEnd = isLineEnd(load<u8>(at));
    count += <u32>isEnd;
    at = isEnd ? afterLineEnd(at) : at + 1;
  }
  return count;
}

/**
 * Splits whole lines into words, and writes them as a batch: `ids` and `offsets`.
 * With `comments` set, a line that starts with #, % or @ goes there instead, as its start, its end and its number.
 */
export function scanWords(table: Table, start: usize, end: usize, ids: usize, offsets: usize, comments: usize): void {
  const progress = beginScan();
  store<u32>(offsets, 0);
  start = scanDecimals(table, start, end, ids, offsets);
  const firstLine = progress.line;
  let queued = QUEUE;
  let refused: usize = 0;
  let words = load<u32>(offsets + (progress.rows << 2));
  let lineStart = words;
  ids += words << 2;
  for (let at = start; at < end && refused === 0; ) {
    const byte = <u32>load<u8>(at);
    if (byte <= 32 && isLineEnd(byte)) {
      if (words > lineStart) store<u32>(offsets + (++progress.rows << 2), words);
      else progress.emptyRows++;
      lineStart = words;
      progress.line++;
      at = afterLineEnd(at);
    } else if (byte <= 32 && isBlank(byte)) {
      at++;
    } else if (comments !== 0 && words === lineStart && (byte === 35 || byte === 37 || byte === 64)) {
      const comment = comments + 12 * progress.comments++;
      store<usize>(comment, at);
      while (!isLineEnd(load<u8>(at))) at++;
      store<usize>(comment, at, 4);
      store<u32>(comment, progress.line++, 8);
      at = afterLineEnd(at);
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
  progress.rest = end;
  if (refused === 0) return;
  progress.fault = load<i32>(ids + ((refused - QUEUE) >> 2));
  progress.line = firstLine + lineEndsBetween(start, changetype<Word>(refused).start);
}
