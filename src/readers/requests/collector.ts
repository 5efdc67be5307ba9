import type { NamedColumns } from '../options.js';
import { countSkipped } from '../outcome.js';
import type { Reading } from '../reading.js';
import type { Columns } from '../scan/columns.js';
import { Filter } from './filter.js';
import type { ItemReader } from './items.js';

export const NO_REQUEST = 'no request key';

/** The columns that a scan must keep beside the items, in the order in which the collector looks for them. */
export function fieldsOf<T>({ where, request, time }: NamedColumns<T>): T[] {
  return [...where.map(([column]) => column), ...request, ...time];
}

/** A row at a time, so that a condition sees only the rows that passed those before it. Returns how many it dropped. */
function applyFilters(columns: Columns, filters: Filter[]): number {
  for (const filter of filters) filter.load(columns);
  let [row, dropped] = [0, 0];
  try {
    for (const { count } = columns; row < count; row++) {
      let passed = 0;
      while (passed < filters.length && filters[passed].passes(columns, row)) passed++;
      if (passed === filters.length) continue;
      columns.drop(row);
      dropped++;
    }
  } catch (error) {
    columns.stopAt(row, error);
  }
  return dropped;
}

/** The one stage that makes requests of any form's columns: it filters, groups and times the rows, as the options say. */
export function collectorOf(
  reading: Reading,
  { where, request, time }: NamedColumns<unknown>,
  readItems: ItemReader,
): (columns: Columns) => void {
  const { scanner, options, signs, info, gathering } = reading;
  const filters = where.map(([, condition], field) => new Filter(scanner, field, condition, options, signs));
  const isHeld = request.length + time.length > 0;
  return (columns) => {
    if (filters.length > 0) countSkipped(info, 'filtered by --where', applyFilters(columns, filters));
    if (isHeld) countSkipped(info, NO_REQUEST, gathering.keys.assign(columns, where.length, request.length));
    gathering.times?.add(columns, where.length + request.length, time.length);
    const spellings = readItems(columns);
    if (columns.error) throw columns.error;
    gathering.groups.add(columns, spellings);
    if (!isHeld) gathering.ready.push(gathering.groups.take());
  };
}
