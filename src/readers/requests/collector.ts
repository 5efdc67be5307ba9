import { withRoom } from '../../core/batch.js';
import type { NamedColumns } from '../options.js';
import { countSkipped, TraceError } from '../outcome.js';
import type { Reading } from '../reading.js';
import { type Columns, Joining } from '../scan/columns.js';
import { Filter } from './filter.js';
import type { ItemReader } from './items.js';

export const NO_REQUEST = 'no request key';

/** The columns that a scan must keep beside the items, in the order in which the collector looks for them. */
export function fieldsOf<T>({ where, request, time }: NamedColumns<T>): T[] {
  return [...where.map(([column]) => column), ...request, ...time];
}

export interface Collector {
  add(columns: Columns): void;
  /** After a file's last rows. */
  end(): void;
}

interface Rows {
  /** Where an item's place in its row matters. */
  keepsRowsApart?: boolean;
  /** Where a record is a run of rows, which may go on in the next batch: its number, by a row's line. */
  recordOf?(line: number): number;
}

/** The one stage that makes requests of any form's columns: it filters, groups and times the rows, as the options say. */
export function collectorOf<T>(
  reading: Reading,
  named: NamedColumns<T>,
  readItems: ItemReader,
  { keepsRowsApart, recordOf }: Rows = {},
): Collector {
  const { scanner, options, signs, info, gathering } = reading;
  const { where, request, time, fill } = named;
  const fields = fieldsOf(named);
  if (!fill.every((column) => fields.includes(column)))
    throw new TraceError('--fill-down takes only columns that --request, --time or --where name');
  /** By field: the value above. */
  const filled = new Map(fields.flatMap((column, field) => (fill.includes(column) ? [[field, new Uint8Array()]] : [])));
  const filters = where.map(([, condition], field) => new Filter(scanner, field, condition, options, signs));
  const isHeld = request.length + time.length > 0;
  const joining = keepsRowsApart || recordOf ? Joining.never : request.length > 0 ? Joining.byKey : Joining.byRecord;
  let kept = new Uint8Array();

  const select = (columns: Columns): void => {
    if (filters.length === 0) return void columns.select(joining);
    kept = withRoom(kept, columns.count).fill(1);
    const notices = filters.flatMap((filter) => filter.apply(columns, kept));
    for (const { note } of notices.sort((a, b) => a.row - b.row)) note();
    let left = columns.count;
    const { count, weights } = columns.select(joining, where.length, kept);
    for (let row = 0; row < count; row++) left -= weights[row];
    countSkipped(info, 'filtered by --where', left);
  };

  return {
    add(columns) {
      for (const [field, above] of filled) filled.set(field, columns.fillDown(field, above));
      select(columns);
      for (let row = 0; recordOf && row < columns.count; row++) columns.requests[row] = recordOf(columns.lineOf(row));
      if (isHeld) countSkipped(info, NO_REQUEST, gathering.keys.assign(columns, where.length, request.length));
      if (time.length > 0) gathering.times?.add(columns, where.length + request.length, time.length);
      const spellings = readItems(columns);
      if (columns.error) throw columns.error;
      gathering.groups.add(columns, spellings);
      if (!isHeld) gathering.ready.push(gathering.groups.take(recordOf !== undefined));
    },
    end() {
      if (!isHeld) gathering.ready.push(gathering.groups.take());
    },
  };
}
