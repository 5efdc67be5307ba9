import { Joining } from '../../wasm/scanner-layout.generated.js';
import type { NamedColumns } from '../options.js';
import { countSkipped, TraceError } from '../outcome.js';
import type { Reading } from '../reading.js';
import type { ScannedRows, SelectedRows } from '../scan/rows.js';
import { filterOf } from './filter.js';
import { type ItemReader, NO_ITEM } from './items.js';

export const NO_REQUEST = 'no request key';

/** The columns that a scan must keep beside the items, in the order in which the collector looks for them. */
export function fieldsOf<T>({ where, request, time }: NamedColumns<T>): T[] {
  return [...where.map(([column]) => column), ...request, ...time];
}

export interface Collector {
  add(scanned: ScannedRows): void;
  /** After a file's last rows. */
  end(): void;
}

interface Rows {
  /** Where a missing item is a skipped row, and not just padding. */
  expectsItems?: boolean;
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
  { expectsItems, keepsRowsApart, recordOf }: Rows = {},
): Collector {
  const { info, pending } = reading;
  const { where, request, time, fill } = named;
  const fields = fieldsOf(named);
  if (!fill.every((column) => fields.includes(column)))
    throw new TraceError('--fill-down takes only columns that --request, --time or --where name');
  /** By field: the value above. */
  const filled = new Map(fields.flatMap((column, field) => (fill.includes(column) ? [[field, new Uint8Array()]] : [])));
  const filters = where.map(([, condition], field) => filterOf(reading, field, condition));
  const isHeld = request.length + time.length > 0;
  const joining = keepsRowsApart || recordOf ? Joining.Never : request.length > 0 ? Joining.ByKey : Joining.ByRecord;

  const select = (scanned: ScannedRows): SelectedRows => {
    if (filters.length === 0) return scanned.select(joining);
    const kept = new Uint8Array(scanned.count).fill(1);
    for (const filter of filters) filter(scanned, kept);
    const rows = scanned.select(joining, where.length, kept);
    countSkipped(info, 'filtered by --where', scanned.count - rows.weights.reduce((sum, weight) => sum + weight, 0));
    return rows;
  };

  return {
    add(scanned) {
      for (const [field, above] of filled) filled.set(field, scanned.fillDown(field, above));
      const rows = select(scanned);
      for (let row = 0; recordOf && row < rows.count; row++) rows.requests[row] = recordOf(rows.lineOf(row));
      if (isHeld) countSkipped(info, NO_REQUEST, pending.keys.assign(rows, where.length, request.length));
      if (time.length > 0) pending.times?.add(rows, where.length + request.length, time.length);
      const stringIds = readItems(rows);
      if (rows.fault) throw rows.fault;
      const missing = pending.groups.add(rows, stringIds);
      if (expectsItems) countSkipped(info, NO_ITEM, missing);
      if (!isHeld) pending.ready.push(pending.groups.take(recordOf !== undefined));
    },
    end() {
      if (!isHeld) pending.ready.push(pending.groups.take());
    },
  };
}
