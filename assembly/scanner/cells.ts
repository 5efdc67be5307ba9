import { afterLineEnd, beginScan, isBlank, isLineEnd } from './progress';
import { flush, QUEUE, QUEUE_END, QUEUE_WORDS, Word } from './queue';
import { Table } from './table';

const OPEN_QUOTE: i32 = -3;
const TEXT_AFTER_QUOTE: i32 = -4;

const QUOTE: u32 = 34;
const SPACE: u32 = 32;

@unmanaged
class Cell {
  start: usize;
  end: usize;
}

function skipBlanks(at: usize, delimiter: u32): usize {
  while (isBlank(load<u8>(at)) && <u32>load<u8>(at) !== delimiter) at++;
  return at;
}

/** Finds the first `wanted` byte or line end, eight bytes at a time. */
function find(at: usize, wanted: u32): usize {
  const ones: u64 = 0x0101010101010101;
  while (true) {
    const bytes = load<u64>(at);
    const others = bytes ^ (ones * wanted);
    const hits = (((others - ones) & ~others) | ((bytes - ones * 14) & ~bytes)) & (ones << 7);
    if (hits === 0) {
      at += 8;
      continue;
    }
    at += <usize>(ctz(hits) >> 3);
    const byte = <u32>load<u8>(at);
    if (byte === wanted || isLineEnd(byte)) return at;
    at++;
  }
}

/** Turns each pair of quotes into one, in place. */
function undoubleQuotes(cell: Cell): void {
  let out = cell.start;
  for (let at = cell.start; at < cell.end; at++) {
    const byte = load<u8>(at);
    store<u8>(out++, byte);
    if (byte === QUOTE) at++;
  }
  cell.end = out;
}

/** Trims a finished row's cells, and returns how many there are up to the last that is not empty. */
function finishRow(first: usize, end: usize, hasEscapes: bool): u32 {
  let filledEnd = first;
  for (let at = first; at < end; at += offsetof<Cell>()) {
    const cell = changetype<Cell>(at);
    if (hasEscapes && load<u8>(cell.start - 1) === QUOTE) undoubleQuotes(cell);
    while (cell.start < cell.end && isBlank(load<u8>(cell.start))) cell.start++;
    while (cell.start < cell.end && isBlank(load<u8>(cell.end - 1))) cell.end--;
    if (cell.start < cell.end) filledEnd = at + offsetof<Cell>();
  }
  return <u32>((filledEnd - first) / offsetof<Cell>());
}

/**
 * Splits whole lines as RFC 4180 does, and also allows blanks around a cell. Each row that is not empty gets three
 * words in `rows`: its cells, its cells up to the last filled one, and its line. A row whose quote is still open at
 * `end` is left unchanged, for the next scan. A delimiter of LF takes each line as it is.
 */
export function scanCells(start: usize, end: usize, delimiter: u32, hasQuotes: bool, cells: usize, rows: usize): void {
  const progress = beginScan();
  let at = start;
  let line = progress.line;
  while (at < end) {
    progress.rest = at;
    const rowLine = line;
    const firstCell = cells;
    let hasEscapes = false;
    while (true) {
      const cell = changetype<Cell>(cells);
      cells += offsetof<Cell>();
      at = skipBlanks(at, delimiter === SPACE ? QUOTE : delimiter);
      let byte = <u32>load<u8>(at);
      if (byte === QUOTE && hasQuotes) {
        cell.start = ++at;
        for (; at < end; at++) {
          at = find(at, QUOTE);
          byte = load<u8>(at);
          if (isLineEnd(byte) && afterLineEnd(at) === at + 1) line++;
          if (byte !== QUOTE) continue;
          if (load<u8>(at, 1) !== QUOTE) break;
          hasEscapes = true;
          at++;
        }
        const isOpen = at >= end;
        cell.end = at;
        at = isOpen ? at : skipBlanks(at + 1, delimiter);
        byte = load<u8>(at);
        if (isOpen || (byte !== delimiter && !isLineEnd(byte))) {
          progress.fault = isOpen ? OPEN_QUOTE : TEXT_AFTER_QUOTE;
          progress.line = rowLine;
          return;
        }
      } else {
        cell.start = at;
        at = find(at, delimiter);
        byte = load<u8>(at);
        cell.end = at;
      }
      if (isLineEnd(byte)) break;
      at++;
    }
    at = afterLineEnd(at);
    line++;

    const filled = finishRow(firstCell, cells, hasEscapes);
    if (filled === 0) {
      cells = firstCell;
      progress.emptyRows++;
      continue;
    }
    const row = rows + 12 * progress.rows++;
    store<u32>(row, <u32>((cells - firstCell) / offsetof<Cell>()));
    store<u32>(row, filled, 4);
    store<u32>(row, rowLine, 8);
  }
  progress.rest = end;
  progress.line = line;
}

/** Numbers one column of the `count` rows that `scanCells` left, with -1 for an empty cell. False if the table refuses. */
export function spellColumn(table: Table, column: u32, cells: usize, rows: usize, count: u32, ids: usize): bool {
  let queued = QUEUE;
  for (const end = rows + 12 * count; rows < end; rows += 12) {
    const cell = changetype<Cell>(cells + column * offsetof<Cell>());
    const word = changetype<Word>(queued);
    word.length = 0;
    if (column < load<u32>(rows, 4)) {
      word.start = cell.start;
      word.length = <u32>(cell.end - cell.start);
      word.key = table.keyOf(cell.start, word.length);
    }
    cells += load<u32>(rows) * offsetof<Cell>();
    queued += offsetof<Word>();
    if (queued < QUEUE_END) continue;
    if (flush(table, queued, ids) !== 0) return false;
    ids += QUEUE_WORDS << 2;
    queued = QUEUE;
  }
  return flush(table, queued, ids) === 0;
}
