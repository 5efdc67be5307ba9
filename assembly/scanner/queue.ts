// Labels are looked up many at a time, after passes that let a large table's cache misses overlap.
import { SHORT_BYTES, Table } from './table';

@unmanaged
export class Word {
  key: u64;
  start: usize;
  length: u32;
}

export const QUEUE_WORDS: usize = 128;
export const QUEUE = memory.data(<i32>(QUEUE_WORDS * offsetof<Word>()), 16);
export const QUEUE_END = QUEUE + QUEUE_WORDS * offsetof<Word>();
const TOUCHED = memory.data(4 * <i32>QUEUE_WORDS, 16);

/** The fewer instructions lie between two misses, the more of them are under way at once. Words past the end do no harm. */
function touchEntries(table: Table): void {
  const entries = table.entries;
  const shift = <u64>(64 - table.bits);
  let sum: u32 = 0;
  for (let at = QUEUE; at < QUEUE_END; at += 2 * offsetof<Word>()) {
    sum += load<u32>(entries + ((<usize>(load<u64>(at) >> shift)) << 4));
    sum += load<u32>(entries + ((<usize>(load<u64>(at, offsetof<Word>()) >> shift)) << 4));
  }
  store<u32>(TOUCHED, sum);
}

/** For long labels. Each pass loads what the one before pointed to: their ids, their starts, their text. */
function touchTexts(table: Table, end: usize): void {
  let touchedEnd = TOUCHED;
  for (let at = QUEUE; at < end; at += offsetof<Word>()) {
    store<u32>(touchedEnd, table.entryAt(table.home(changetype<Word>(at).key)).id);
    touchedEnd += (<usize>(changetype<Word>(at).length > SHORT_BYTES)) << 2;
  }
  for (let at = TOUCHED; at < touchedEnd; at += 4) store<usize>(at, table.startOf(load<u32>(at)));
  for (let at = TOUCHED; at < touchedEnd; at += 4) store<u32>(at, <u32>load<u64>(load<usize>(at), 1));
}

/** Writes the ids of the words queued up to `end`, from `ids` on. Returns the first word that the table refused, or 0. */
export function flush(table: Table, end: usize, ids: usize): usize {
  if (table.bits > 17) touchEntries(table);
  if (table.bits > 17 && table.hasLongLabels) touchTexts(table, end);
  let refused: usize = 0;
  for (let at = QUEUE; at < end; at += offsetof<Word>()) {
    const word = changetype<Word>(at);
    const id = table.intern(word.key, word.start, word.length);
    store<i32>(ids + ((at - QUEUE) >> 2), id);
    if (id < 0 && refused === 0) refused = at;
  }
  return refused;
}
