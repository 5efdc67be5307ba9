import { withRoom } from '../../core/batch.js';
import type { NamedColumns } from '../options.js';
import { countSkipped } from '../outcome.js';
import type { Reading } from '../reading.js';
import { type Columns, Joining } from '../scan/columns.js';
import { Filter } from './filter.js';
import type { ItemReader } from './items.js';

export const NO_REQUEST = 'no request key';

/** The columns that a scan must keep beside the items, in the order in which the collector looks for them. */
export function fieldsOf<T>({ where, request, time }: NamedColumns<T>): T[] {
  return [...where.map(([column]) => column), ...request, ...time];
}

/** The one stage that makes requests of any form's columns: it filters, groups and times the rows, as the options say. */
export function collectorOf(
  reading: Reading,
  { where, request, time }: NamedColumns<unknown>,
  readItems: ItemReader,
  mayJoinRows = true,
): (columns: Columns) => void {
  const { scanner, options, signs, info, gathering } = reading;
  const filters = where.map(([, condition], field) => new Filter(scanner, field, condition, options, signs));
  const isHeld = request.length + time.length > 0;
  const joining = !mayJoinRows ? Joining.never : request.length > 0 ? Joining.byKey : Joining.byRecord;
  let kept: Uint8Array | undefined;
  return (columns) => {
    if (filters.length > 0) kept = withRoom(kept ?? new Uint8Array(), columns.count).fill(1);
    const notices = filters.flatMap((filter) => filter.apply(columns, kept as Uint8Array));
    for (const { note } of notices.sort((a, b) => a.row - b.row)) note();
    const scanned = columns.count;
    const { count, weights } = columns.select(joining, where.length, kept);
    let left = kept ? scanned : 0;
    for (let row = 0; kept && row < count; row++) left -= weights[row];
    countSkipped(info, 'filtered by --where', left);
    if (isHeld) countSkipped(info, NO_REQUEST, gathering.keys.assign(columns, where.length, request.length));
    gathering.times?.add(columns, where.length + request.length, time.length);
    const spellings = readItems(columns);
    if (columns.error) throw columns.error;
    gathering.groups.add(columns, spellings);
    if (!isHeld) gathering.ready.push(gathering.groups.take());
  };
}
