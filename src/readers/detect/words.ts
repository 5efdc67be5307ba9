// Text without a delimiter is whitespace baskets, unless it looks like something else.
import { describe } from '../../core/text.js';
import type { Reading } from '../forms/form.js';
import { TraceError } from '../outcome.js';
import { columnOf, isColumnName, isNumber } from './header.js';
import { type Head, isRectangular, lineOf } from './sample.js';
import { columnsShareLabels, dateColumns, isGrouped, leadingColumnKind } from './table.js';

/** Dense data sets such as FIMI's have a column for each attribute, and are baskets all the same. They are wider. */
const MOST_TABLE_COLUMNS = 10;

const AS_TABLE = 'name its columns, as in --request 1 --item 2';

/** What else these lines could be. */
function doubtAbout(body: string[][], lines: string[]): string | undefined {
  const name = lines.find((line) =>
    /(^|\s)\p{L}[\p{L}\p{M}'’-]+ +\S|\S +\p{L}[\p{L}\p{M}'’-]+(\s|$)/u.test(line.slice(0, 200)),
  );
  if (name) return `Each word of ${describe(name)} was read as an item. If a line is one name, pass --format lines`;
  if (body.length < 4) return undefined;
  const widths = body.map((cells) => cells.length);
  const table = { body, free: [...Array(Math.max(...widths)).keys()] };
  if (isRectangular(widths) && widths[0] <= MOST_TABLE_COLUMNS) {
    const hasFewValues = (column: number): boolean => new Set(columnOf(body, column)).size <= body.length / 4;
    if (isGrouped(columnOf(body, 0)) || (table.free.some(hasFewValues) && !columnsShareLabels(table))) {
      return `Each line was read as a request. If this is a table, ${AS_TABLE}`;
    }
  }
  const kind = body.length >= 8 && leadingColumnKind(table);
  return kind
    ? `The first word of each line was read as an item. If it holds ${kind}, pass --skip-column 1`
    : undefined;
}

export function checkWords({ info }: Reading, head: Head): void {
  const lines = head.lines.slice(0, 2000);
  const rows = lines.map((line) => line.split(/\s+/, 1000));
  if (rows.length === 0) return;
  const later = rows.slice(1).flat();
  const isTitled = later.length > 2 && later.every(isNumber) && !rows[0].every(isNumber);
  const isHeaded = isTitled || (isRectangular(rows.map((cells) => cells.length)) && rows[0].every(isColumnName));
  if (isHeaded || dateColumns({ body: rows, free: [...rows[0].keys()] }).length > 0) {
    throw new TraceError(
      `${describe(lines[0])} ${isHeaded ? 'looks like a header' : 'has a date or a time'}. If this is a table, ` +
        `${AS_TABLE}; to read every word as an item, pass --format baskets`,
      lineOf(head, lines[0]),
    );
  }
  const doubt = doubtAbout(rows, lines);
  if (doubt) info.warnings.push(`${doubt}; if this is right, --format baskets.`);
}
