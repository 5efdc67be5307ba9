import { IS_DATA, Stop } from '../../wasm/scanner-layout.generated.js';
import { allColumns, type NamedColumns } from '../options.js';
import { countSkipped, TraceError } from '../outcome.js';
import type { Reading } from '../reading.js';
import { collectorOf, fieldsOf } from '../requests/collector.js';
import { labelledItems, markedItems } from '../requests/items.js';
import type { PlannedSyntax } from '../scan/ahead.js';
import { faultError } from '../scan/faults.js';
import { ScannedRows } from '../scan/rows.js';
import type { Plan, Progress } from '../scan/scanner.js';
import { NO_COLUMN, tablePlan } from '../scan/table-plan.js';
import { afterLastLine } from '../scan/text-buffer.js';
import { foldCase } from '../values/labels.js';

export interface TableLayout {
  format: 'lines' | 'paragraphs' | 'rows' | 'long' | 'onehot';
  delimiter: string;
  header?: string[];
  /** The header's cells, with the empty ones at its end. */
  headerWidth?: number;
  /** A sheet's cells cannot slip, so a row may have any number. */
  isSheet?: boolean;
  /** The header's line; without a header, the line before the first row. */
  lastHeadLine: number;
  columns: NamedColumns<number>;
}

/**
 * Files joined end to end repeat their header, perhaps in another case or order. For such a row this gives where each
 * of the first header's columns now stands.
 */
function placesIn(row: string[], header: string[], hasFixedColumns: boolean): number[] | undefined {
  const [names, cells] = [header, row].map((texts) => texts.map((text) => foldCase(text.trim())));
  // A basket, or a row of numbers, in another order is data.
  const mayMove = hasFixedColumns && new Set(names).size === names.length && names.every((name) => /\p{L}/u.test(name));
  const places = names.map((name, column) => (cells[column] === name ? column : mayMove ? cells.indexOf(name) : -1));
  return places.includes(-1) ? undefined : places;
}

/** Gives lines that follow each other one number. */
function paragraphCounter(): (line: number) => number {
  let paragraph = 0;
  let above = 0;
  return (line) => {
    if (line > above + 1) paragraph++;
    above = line;
    return paragraph;
  };
}

/** A basket in each row or each paragraph, an item in each row, or a one-hot matrix. */
export function tableSyntax(reading: Reading, layout: TableLayout): PlannedSyntax {
  const { format, delimiter, header, headerWidth = 0, columns: named, lastHeadLine } = layout;
  const { info, scanner, noticed, options } = reading;
  const taken = new Set(allColumns(named));
  const lastTaken = Math.max(-1, ...taken);
  const freeBelow = (end: number): number[] => [...Array(end).keys()].filter((column) => !taken.has(column));
  const hasFixedColumns = format === 'long' || format === 'onehot';
  const hasFixedWidth = hasFixedColumns && !layout.isSheet;
  const mostCells = hasFixedWidth && header ? Math.max(headerWidth, header.length) : NO_COLUMN;
  const lastNeeded =
    format === 'onehot' ? (header?.length ?? 0) - 1 : Math.max(-1, ...allColumns({ ...named, skip: [] }));
  const shape = {
    delimiter,
    quotes: options.quotes,
    header,
    mostCells,
    leastCells: hasFixedWidth ? lastNeeded + 1 : 0,
  };

  const planFor = (places: number[] = []): Plan => {
    const hasMoved = places.some((place, column) => place !== column);
    const placeOf = (column: number): number => places[column] ?? column;
    const items = named.item === undefined ? freeBelow(hasMoved ? places.length : lastTaken + 1) : [named.item];
    const itemsFrom = named.item === undefined && !hasMoved ? lastTaken + 1 : NO_COLUMN;
    return tablePlan(scanner, { ...shape, fields: fieldsOf(named).map(placeOf), items: items.map(placeOf), itemsFrom });
  };

  const firstFree = freeBelow(lastTaken + 1);
  const readItems =
    format === 'onehot' ? markedItems(reading, (i) => firstFree[i] ?? i + taken.size, header) : labelledItems(reading);
  const collector = collectorOf(reading, named, readItems, {
    expectsItems: format === 'onehot' || named.item !== undefined,
    keepsRowsApart: format === 'onehot',
    recordOf: format === 'paragraphs' ? paragraphCounter() : undefined,
  });
  let order = header && [...header.keys()].join();

  /** Steps over a header that comes again, or has the row scanned again as data. */
  const onLikelyHeader = (row: string[], progress: Progress): void => {
    const places = placesIn(row, header as string[], hasFixedColumns);
    syntax.state = places ? 0 : IS_DATA;
    if (!places) return;
    countSkipped(info, 'repeated header');
    [progress.bytes, progress.lines] = [progress.seenBytes, progress.seenLines];
    if (places.join() !== order) [syntax.plan, order] = [planFor(places), places.join()];
  };

  const syntax: PlannedSyntax = {
    byLines: true,
    plan: planFor(),
    state: lastHeadLine,
    stateAtCut: 0,
    cut: afterLastLine,
    scan: (start, end) => scanner.scan(syntax.plan, start, end, syntax.state),
    consume(progress, line) {
      const { stop, lines, nestedAt } = progress;
      if (format !== 'paragraphs') countSkipped(info, 'empty', progress.emptyRows);
      countSkipped(info, 'title', progress.otherRows);
      noticed.shortRows += progress.shortRows;
      if (nestedAt > 0) noticed.swallowedAt ??= line + nestedAt - 1;
      const rows = new ScannedRows(scanner, { fieldCount: fieldsOf(named).length }, (scanned) => line + scanned);
      const oddRow = rows.leftOver();
      collector.add(rows);
      syntax.state = Math.max(0, syntax.state - lines);
      if (stop === Stop.Paused) onLikelyHeader(oddRow, progress);
      if (stop === Stop.TextAfterQuote) throw faultError(stop, line + lines);
      if (stop !== Stop.TooManyCells) return;
      const reason = `this row has ${oddRow.length} cells, but the header has ${mostCells}: is a cell missing its quotes?`;
      throw new TraceError(reason, line + lines);
    },
    end(_, openLine) {
      if (openLine) throw faultError(Stop.Open, openLine);
      collector.end();
    },
  };
  return syntax;
}
