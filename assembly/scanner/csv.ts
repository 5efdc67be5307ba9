// Splits whole lines into cells as RFC 4180 does, and also allows blanks around a cell.
import { clearColumns } from './columns';
import { Marks } from './marks';
import { beginScan, progress, Stop } from './progress';
import { addRow, Cell, TablePlan } from './rows';
import { CARRIAGE_RETURN, LINE_FEED, QUOTE, SPACE, Text } from './text';
import { Vector } from './vector';

const rowCells = changetype<Vector>(memory.data(offsetof<Vector>(), 4));
const undoubled = changetype<Vector>(memory.data(offsetof<Vector>(), 4));

const NO_BYTE: u32 = 256;

enum Place {
  Outside = 0,
  InQuotes = 1,
  /** Between the two quotes that stand for one. */
  InPair = 2,
  AfterQuotes = 3,
}

/** Points each quoted cell at a copy that has one quote for each pair. The text stays, since it may be scanned again. */
function undoubleQuotes(first: usize, end: usize, rowBytes: usize): void {
  let out = undoubled.reset(rowBytes);
  for (let at = first; at < end; at += offsetof<Cell>()) {
    const cell = changetype<Cell>(at);
    if (load<u8>(cell.start - 1) !== QUOTE || load<u8>(cell.end) !== QUOTE) continue;
    const start = out;
    for (let from = cell.start; from < cell.end; from += load<u8>(from) === QUOTE ? 2 : 1)
      store<u8>(out++, load<u8>(from));
    cell.start = start;
    cell.end = out;
  }
}

function endsCell(at: usize, delimiter: u32): bool {
  while (Text.isBlank(load<u8>(at)) && <u32>load<u8>(at) !== delimiter) at++;
  return <u32>load<u8>(at) === delimiter || Text.isLineEnd(load<u8>(at));
}

/** It visits only the marks: quotes, delimiters and line ends. A delimiter of LF takes each line as it is. */
export function scanTable(plan: TablePlan, start: usize, end: usize, state: i32): void {
  beginScan(state);
  clearColumns();
  const delimiter = plan.delimiter;
  const quote = plan.hasQuotes ? QUOTE : LINE_FEED;
  // The byte that simply ends a cell, which none does within quotes. A run of spaces is one delimiter.
  const plainDelimiter = delimiter === SPACE || delimiter === LINE_FEED ? NO_BYTE : delimiter;
  let plain = plainDelimiter;
  const cells = rowCells.reset((end - start) * offsetof<Cell>());
  let cell = cells;
  let cellStart = start;
  let closedAt = start;
  let place = Place.Outside;
  let hasPairs = false;
  let line: u32 = 0;

  for (let block = start; block < end; block += 64) {
    let marks = Marks.anyOf64(block, delimiter, quote, LINE_FEED, CARRIAGE_RETURN);
    if (end - block < 64) marks &= ((<u64>1) << (end - block)) - 1;
    for (; marks !== 0; marks &= marks - 1) {
      const at = block + <usize>ctz(marks);
      const byte = <u32>load<u8>(at);
      if (byte === plain) {
        changetype<Cell>(cell).start = cellStart;
        changetype<Cell>(cell).end = at;
        cell += offsetof<Cell>();
        cellStart = at + 1;
      } else if (place === Place.InQuotes) {
        if (byte !== QUOTE) {
          line += <u32>(Text.isLineEnd(byte) && Text.afterLineEnd(at) === at + 1);
        } else if (load<u8>(at, 1) === QUOTE) {
          place = Place.InPair;
          hasPairs = true;
        } else if (<u32>load<u8>(at, 1) === delimiter || endsCell(at + 1, delimiter)) {
          place = Place.AfterQuotes;
          closedAt = at;
        } else {
          progress.stop = Stop.TextAfterQuote;
          return;
        }
      } else if (byte === QUOTE) {
        if (place === Place.Outside) {
          while (Text.isBlank(load<u8>(cellStart))) cellStart++;
          if (cellStart < at) continue;
          cellStart++;
        }
        place = Place.InQuotes;
        plain = NO_BYTE;
      } else if (at >= cellStart) {
        // The other marks are the LF of a CRLF, and the later spaces of a run.
        if (byte === SPACE && place === Place.Outside) {
          while (Text.isBlank(load<u8>(cellStart))) cellStart++;
          if (cellStart > at) continue;
        }
        changetype<Cell>(cell).start = cellStart;
        changetype<Cell>(cell).end = place === Place.AfterQuotes ? closedAt : at;
        cell += offsetof<Cell>();
        cellStart = at + 1;
        place = Place.Outside;
        plain = plainDelimiter;
        if (!Text.isLineEnd(byte)) continue;

        cellStart = Text.afterLineEnd(at);
        if (hasPairs) undoubleQuotes(cells, cell, at - start - progress.bytes);
        const stop = addRow(plan, cells, <u32>(cell - cells) / offsetof<Cell>(), progress.lines, line > progress.lines);
        line++;
        if (stop !== Stop.AtEnd) {
          progress.stop = stop;
          progress.seenBytes = <u32>(cellStart - start);
          progress.seenLines = line;
          return;
        }
        progress.bytes = <u32>(cellStart - start);
        progress.lines = line;
        cell = cells;
        hasPairs = false;
      }
    }
  }
  if (place !== Place.Outside) progress.stop = Stop.Open;
}
