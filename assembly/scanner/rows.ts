// From a table's row to the columns. A cell that the plan does not name is never read.
import { Columns, EMPTY, fields, items } from './columns';
import { progress, Stop } from './progress';
import { looseHash, SPACE, Text } from './text';

/** A table's state is the lines of its title and header that are still to come, or this: the next row is no header. @shared */
const IS_DATA: i32 = -1;
/** A Bloom filter of the header's names, which spares nearly every row the test for a repeated header. @shared */
const NAME_FILTER_BYTES: usize = 2048;

/** The filter of names follows it, and then the columns of the fields and of the items. @shared */
@unmanaged
export class TablePlan {
  delimiter: u32;
  hasQuotes: u32;
  leastCells: u32;
  mostCells: u32;
  /** 0 without a header. */
  headerCells: u32;
  /** The sum of the header's loose hashes: as it is, and in capitals, which can have more letters. */
  headerHash: u32;
  capitalsHash: u32;
  fieldCount: u32;
  itemCount: u32;
  /** The columns from this one on hold items too. */
  itemsFrom: u32;
}

/** From a text's length and its outer bytes, in either case. */
export function filterBitOf(start: usize, length: u32): u32 {
  const outer = ((<u32>load<u8>(start) & 31) << 5) | (<u32>load<u8>(start + length - 1) & 31);
  return length === 0 ? 0 : ((length & 15) << 10) | outer;
}

@unmanaged
export class Cell {
  start: usize;
  end: usize;

  @inline
  static trimmed(cells: usize, column: u32): Cell {
    const cell = changetype<Cell>(cells + column * offsetof<Cell>());
    if (min<u32>(load<u8>(cell.start), load<u8>(cell.end - 1)) <= SPACE) cell.trim();
    return cell;
  }

  private trim(): void {
    while (this.start < this.end && Text.isBlank(load<u8>(this.start))) this.start++;
    while (this.start < this.end && Text.isBlank(load<u8>(this.end - 1))) this.end--;
  }

  @inline
  get length(): u32 {
    return <u32>(this.end - this.start);
  }

  @inline
  mayBeNameIn(plan: TablePlan): bool {
    const bit = filterBitOf(this.start, this.length);
    return ((<u32>load<u8>(changetype<usize>(plan) + (bit >> 3), offsetof<TablePlan>()) >> (bit & 7)) & 1) !== 0;
  }

  @inline
  toValue(): u32 {
    return this.length === 0 ? EMPTY : Columns.addValue(this.start, this.length);
  }
}

function hasHeaderHash(plan: TablePlan, cells: usize): bool {
  let sum: u32 = 0;
  for (let column: u32 = 0; column < plan.headerCells; column++) {
    const cell = Cell.trimmed(cells, column);
    sum += looseHash(cell.start, cell.length);
  }
  return sum === plan.headerHash || sum === plan.capitalsHash;
}

/** Whether a cell has line ends, and for each as many delimiters as a row does. An address or a comment seldom has. */
function holdsRows(plan: TablePlan, cells: usize, width: u32): bool {
  for (let column: u32 = 0; column < width; column++) {
    const cell = Cell.trimmed(cells, column);
    let lineEnds: u64 = 0;
    let delimiters: u64 = 0;
    for (let at = cell.start; at < cell.end; at++) {
      delimiters += <u64>(<u32>load<u8>(at) === plan.delimiter);
      lineEnds += <u64>(Text.isLineEnd(load<u8>(at)) && (at === cell.start || !Text.isLineEnd(load<u8>(at - 1))));
    }
    if (lineEnds > 0 && delimiters >= lineEnds * max<u32>(1, width - 1)) return true;
  }
  return false;
}

function addItems(cells: usize, from: u32, to: u32): void {
  let out = items.extend((to - from) << 2);
  for (let column = from; column < to; column++, out += 4) store<u32>(out, Cell.trimmed(cells, column).toValue());
}

/** Where it stops at the row, for the host to look at, the row's cells stand behind the last row's items. */
export function addRow(plan: TablePlan, cells: usize, width: u32, line: u32, spansLines: bool): Stop {
  let filled = width;
  while (filled > 0 && Cell.trimmed(cells, filled - 1).length === 0) filled--;
  if (filled === 0) {
    progress.emptyRows++;
    return Stop.AtEnd;
  }
  if (<i32>line < progress.state) {
    progress.otherRows += <u32>(plan.headerCells === 0 || <i32>line + 1 < progress.state);
    return Stop.AtEnd;
  }
  const mayBeHeader =
    filled === plan.headerCells &&
    Cell.trimmed(cells, filled - 1).mayBeNameIn(plan) &&
    Cell.trimmed(cells, 0).mayBeNameIn(plan) &&
    (progress.state !== IS_DATA || progress.rows > 0) &&
    hasHeaderHash(plan, cells);
  if (mayBeHeader || filled > plan.mostCells) {
    addItems(cells, 0, filled);
    return mayBeHeader ? Stop.Paused : Stop.TooManyCells;
  }
  if (width < plan.leastCells) progress.shortRows++;
  if (spansLines && progress.nestedAt === 0 && holdsRows(plan, cells, width)) progress.nestedAt = line + 1;

  let wanted = changetype<usize>(plan) + offsetof<TablePlan>() + NAME_FILTER_BYTES;
  const stride = plan.fieldCount << 2;
  for (let out = fields.extend(stride), end = out + stride; out < end; out += 4, wanted += 4) {
    let value = EMPTY;
    if (load<u32>(wanted) < filled) {
      // Keys and times come in runs, and a run is one value.
      const cell = Cell.trimmed(cells, load<u32>(wanted));
      value = progress.rows > 0 ? load<u32>(out - stride) : EMPTY;
      const isAsAbove =
        Columns.lengthOf(value) === cell.length && Text.areSame(Columns.textOf(value), cell.start, cell.length);
      if (!isAsAbove) value = cell.toValue();
    }
    store<u32>(out, value);
  }
  for (
    let out = items.extend(plan.itemCount << 2), end = out + (plan.itemCount << 2);
    out < end;
    out += 4, wanted += 4
  ) {
    store<u32>(out, load<u32>(wanted) < filled ? Cell.trimmed(cells, load<u32>(wanted)).toValue() : EMPTY);
  }
  if (plan.itemsFrom < width) addItems(cells, plan.itemsFrom, width);
  Columns.endRow(items.size, line, progress.rows++);
  return Stop.AtEnd;
}
