import { describe } from '../../core/text.js';
import type { Batch } from '../../core/types.js';
import { conditionOfMark, testOf } from '../conditions.js';
import { allColumns, type Columns } from '../options.js';
import { countSkipped, TraceError } from '../outcome.js';
import { type Row, rowSplitter } from '../scan/rows.js';
import { Collector, comparableUnder } from './collector.js';
import type { FormReader, Reading } from './form.js';
import { headerFinder } from './repeated-header.js';

export interface TableLayout {
  format: 'lines' | 'rows' | 'long' | 'onehot';
  delimiter: string;
  header?: string[];
  /** The header's line; without a header, the line before the first row. */
  lastHeadLine: number;
  columns: Columns<number>;
}

/** A one-hot cell's meaning, or undefined if it has none. */
export function flagOf(cell: string): boolean | undefined {
  if (/^(1([.,]0+)?|true|yes|[xyt])$/i.test(cell)) return true;
  return /^(0([.,]0+)?|false|no|[nf?]|)$/i.test(cell) ? false : undefined;
}

/** A single letter may as well be a label. */
export function isPlainFlag(cell: string): boolean {
  return flagOf(cell) !== undefined && !/^\D$/.test(cell);
}

type ItemReader = (row: Row, collector: Collector) => void;

/** Returns false for an empty cell. */
function addCell({ vocabulary, options }: Reading, row: Row, column: number, collector: Collector): boolean {
  if (options.split) {
    const text = row.text(column);
    collector.addText(text);
    return text !== '';
  }
  const spelling = row.spelling(vocabulary.table, column);
  if (spelling >= 0) collector.add(spelling);
  return spelling >= 0;
}

function cellItems(reading: Reading, isItem: (column: number) => boolean): ItemReader {
  return (row, collector) => {
    for (let column = 0; column < row.filled; column++) if (isItem(column)) addCell(reading, row, column, collector);
  };
}

function columnItem(reading: Reading, column: number): ItemReader {
  return (row, collector) => {
    if (!addCell(reading, row, column, collector)) countSkipped(reading.info, 'no item');
  };
}

function flaggedItems(
  { vocabulary, scanner, info, options }: Reading,
  isItem: (column: number) => boolean,
  header?: string[],
): ItemReader {
  const cellTable = scanner.createTable();
  const marks = options.mark?.map((mark) => testOf(conditionOfMark(mark), comparableUnder(options)));
  const meaningOf = marks ? (cell: string): boolean => marks.some((test) => test(cell)) : flagOf;
  const flags: (boolean | undefined)[] = [];
  const spellings: number[] = [];
  const nameOf = (column: number): string => header?.[column] ?? String(column + 1);
  return (row, collector) => {
    let isEmpty = true;
    for (let column = 0, end = row.places?.length ?? row.filled; column < end; column++) {
      const cell = isItem(column) ? row.spelling(cellTable, column) : -1;
      if (cell < 0) continue;
      flags[cell] ??= meaningOf(row.text(column).trim());
      if (flags[cell] === false) continue;
      if (!flags[cell] || nameOf(column) === '') {
        const fault = flags[cell]
          ? 'no name'
          : `${describe(row.text(column))}, which is no mark such as 0, 1, true or no`;
        throw new TraceError(
          `column ${column + 1} has ${fault}: if it is no item, pass --skip-column ${column + 1}`,
        ).mendedBy(...(/^\d/.test(row.text(column)) && column > 0 ? [{ mark: ['>0'] }] : []), {
          skipColumns: [String(column + 1)],
        });
      }
      spellings[column] ??= vocabulary.spell(nameOf(column));
      collector.add(spellings[column]);
      isEmpty = false;
    }
    if (isEmpty) countSkipped(info, 'no item');
  };
}

/** Whether a cell has line ends, and for each as many delimiters as a row does. An address or a comment seldom has. */
function holdsRows(row: Row, delimiter: string): boolean {
  return row.texts().some((cell) => {
    const lineEnds = cell.split(/[\r\n]+/).length - 1;
    return lineEnds > 0 && cell.split(delimiter).length - 1 >= lineEnds * Math.max(1, row.length - 1);
  });
}

/** A basket in each row, an item in each row, or a one-hot matrix. */
export function tableReader(reading: Reading, layout: TableLayout): FormReader {
  const { format, header, columns, lastHeadLine } = layout;
  const { info, scanner, signs, options } = reading;
  const named = new Set(allColumns(columns));
  const isItem = (column: number): boolean => named.size === 0 || !named.has(column);
  const readItems =
    columns.item !== undefined
      ? columnItem(reading, columns.item)
      : format === 'onehot'
        ? flaggedItems(reading, isItem, header)
        : cellItems(reading, isItem);
  const collector = new Collector(reading, columns);

  const hasFixedColumns = format === 'long' || format === 'onehot';
  const leastCells =
    format === 'onehot' ? (header?.length ?? 0) : Math.max(-1, ...allColumns({ ...columns, skip: [] })) + 1;
  let mostCells = Infinity;
  const findHeader = header && headerFinder(header, hasFixedColumns);

  const onRow = (row: Row): void => {
    if (row.line <= lastHeadLine) {
      if (header && row.line === lastHeadLine)
        mostCells = hasFixedColumns ? Math.max(row.length, header.length) : Infinity;
      else countSkipped(info, 'title');
      return;
    }
    const places = findHeader?.(row);
    if (places) {
      countSkipped(info, 'repeated header');
      row.places = places.some((place, column) => place !== column) ? places : undefined;
      return;
    }
    if (row.filled > mostCells) {
      throw new TraceError(
        `this row has ${row.filled} cells, but the header has ${mostCells}: is a cell missing its quotes?`,
      );
    }
    if (hasFixedColumns && row.length < leastCells) signs.shortRows++;
    if (row.maySpanLines && holdsRows(row, layout.delimiter)) signs.swallowedAt ??= row.line;
    if (!collector.admit(row, row.line)) return;
    readItems(row, collector);
    collector.endRecord();
  };
  const spelt = collector.speltColumns().map((entry) => ({ ...entry, fromLine: lastHeadLine + 1 }));
  const dialect = { delimiter: layout.delimiter, quotes: options.quotes ?? true };
  const buffer = rowSplitter(scanner, dialect, onRow, (count) => countSkipped(info, 'empty', count), spelt);
  return {
    get line(): number {
      return buffer.line;
    },
    push(block: Uint8Array): Batch[] {
      buffer.push(block);
      return collector.take();
    },
    end(): Iterable<Batch> {
      buffer.end();
      return collector.take();
    },
  };
}
