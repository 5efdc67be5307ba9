// What a JSON record's shape says: where its items are, or why that is not plain. Only single records are parsed here.
import { describe, printable } from '../../core/text.js';
import { RANKED_COLUMNS, type Remedy } from '../options.js';
import { TraceError } from '../outcome.js';
import type { Path } from '../scan/json-plan.js';
import { isColumnName } from '../values/names.js';

export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null;
}

const LONGEST_LIST = 400;

/** The dotted paths to a value's labels. */
function pathsIn(value: unknown, prefix = ''): string[] {
  if (Array.isArray(value)) return [...new Set(value.slice(0, 20).flatMap((entry) => pathsIn(entry, prefix)))];
  if (!isObject(value) || prefix.length > LONGEST_LIST) return [prefix];
  return Object.entries(value).flatMap(([key, entry]) => pathsIn(entry, prefix ? `${prefix}.${key}` : key));
}

export function listPaths(value: unknown): string {
  const paths = new Set(pathsIn(value));
  return printable([...paths].slice(0, 12).join(', ').slice(0, LONGEST_LIST));
}

/** Without --item a record must be a list of labels, or have exactly one list, which is of labels. */
export function plainItemPath(record: unknown): Path {
  if (Array.isArray(record) && !record.some(isObject)) return [];
  const lists = Array.isArray(record)
    ? []
    : Object.entries(record as object).filter(([, value]) => Array.isArray(value));
  if (lists.length === 1 && !lists[0][1].some(isObject)) return [lists[0][0]];
  const paths = listPaths(record);
  if (paths === '')
    throw new TraceError('a request must be a list of labels, but this one holds lists').mendedBy(RANKED_COLUMNS);
  // pandas writes a table's rows under "data".
  const isEntry = ([key, value]: [string, unknown]): boolean => isObject(value) && key !== 'data' && !isColumnName(key);
  const entries = Array.isArray(record) ? [] : Object.entries(record as object);
  const firstFields = new Set(entries.flatMap(([, value]) => pathsIn(value)[0] ?? []));
  const isKeyed = entries.length > 0 && entries.every(isEntry) && firstFields.size <= Math.max(1, entries.length / 2);
  const keyed: Remedy[] = isKeyed ? [{ format: 'json-keyed' }] : [];
  throw new TraceError(`it is not plain which field has the items: pass --item with one of ${paths}`).mendedBy(
    ...keyed,
    RANKED_COLUMNS,
  );
}

/** With columns named by number, an array that has a label is a row. */
export function asRecord(parsed: unknown, hasNumberedColumns: boolean): unknown {
  const isRow = hasNumberedColumns && Array.isArray(parsed) && !parsed.every(isObject);
  return isRow ? Object.fromEntries(parsed.map((cell, i) => [i + 1, cell])) : parsed;
}

export function notALabel(value: unknown, path: Path): TraceError {
  if (!isObject(value)) return new TraceError('a label has half of a surrogate pair, which is not text');
  const place = path.length > 0 ? describe(path.join('.')) : 'an item';
  return new TraceError(`${place} is ${describe(value)}, not a label. It has: ${listPaths(value) || 'labels'}`);
}
