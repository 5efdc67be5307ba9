import { describe } from '../../core/text.js';
import type { Batch } from '../../core/types.js';
import { allColumns, type Columns } from '../options.js';
import { countSkipped, TraceError } from '../outcome.js';
import { type Row, rowSplitter } from '../scan/rows.js';
import { Collector } from './collector.js';
import type { FormReader, Reading } from './form.js';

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
  { vocabulary, scanner, info }: Reading,
  isItem: (column: number) => boolean,
  header?: string[],
): ItemReader {
  const cellTable = scanner.createTable();
  const flags: (boolean | undefined)[] = [];
  const spellings: number[] = [];
  const nameOf = (column: number): string => header?.[column] ?? String(column + 1);
  return (row, collector) => {
    let isEmpty = true;
    for (let column = 0; column < row.filled; column++) {
      const cell = isItem(column) ? row.spelling(cellTable, column) : -1;
      if (cell < 0) continue;
      flags[cell] ??= flagOf(row.text(column).trim());
      if (flags[cell] === false) continue;
      if (!flags[cell] || nameOf(column) === '') {
        const fault = flags[cell]
          ? 'no name'
          : `${describe(row.text(column))}, which is no mark such as 0, 1, true or no`;
        throw new TraceError(`column ${column + 1} has ${fault}: if it is no item, pass --skip-column ${column + 1}`);
      }
      spellings[column] ??= vocabulary.spell(nameOf(column));
      collector.add(spellings[column]);
      isEmpty = false;
    }
    if (isEmpty) countSkipped(info, 'no item');
  };
}

/** A basket in each row, an item in each row, or a one-hot matrix. */
export function tableReader(reading: Reading, layout: TableLayout): FormReader {
  const { format, header, columns, lastHeadLine } = layout;
  const { info, scanner } = reading;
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
  // Files joined end to end repeat their header.
  const lastName = new TextEncoder().encode(header?.at(-1));
  const isHeader = (row: Row): boolean =>
    row.filled === header?.length &&
    row.endsWith(lastName) &&
    header.every((name, column) => row.text(column).trim() === name);

  const onRow = (row: Row): void => {
    if (row.line <= lastHeadLine) {
      if (header && row.line === lastHeadLine) mostCells = hasFixedColumns ? row.length : Infinity;
      else countSkipped(info, 'title');
    } else if (isHeader(row)) {
      countSkipped(info, 'repeated header');
    } else if (row.filled > mostCells) {
      throw new TraceError(
        `this row has ${row.filled} cells, but the header has ${mostCells}: is a cell missing its quotes?`,
      );
    } else if (hasFixedColumns && row.length < leastCells) {
      throw new TraceError(`this row has only ${row.length} of the ${leastCells} cells that are needed`);
    } else if (collector.admit(row, row.line)) {
      readItems(row, collector);
      collector.endRecord();
    }
  };
  const spelt = collector.speltColumns().map((entry) => ({ ...entry, fromLine: lastHeadLine + 1 }));
  const buffer = rowSplitter(scanner, layout.delimiter, onRow, (count) => countSkipped(info, 'empty', count), spelt);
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
      return collector.end();
    },
  };
}
