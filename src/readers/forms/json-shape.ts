// What a JSON record's shape says: where its items are, or why that is not plain. Only single records are parsed here.
import { describe, printable } from '../../core/text.js';
import type { ReadOptions } from '../options.js';
import { TraceError } from '../outcome.js';
import type { Path } from '../scan/json-plan.js';
import { ITEM_WORDS, isColumnName, REQUEST_WORDS, wordsOf } from '../values/names.js';

function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null;
}

/** The dotted paths to a value's labels. */
function pathsIn(value: unknown, prefix = ''): string[] {
  if (Array.isArray(value)) return [...new Set(value.slice(0, 20).flatMap((entry) => pathsIn(entry, prefix)))];
  if (!isObject(value)) return [prefix];
  return Object.entries(value).flatMap(([key, entry]) => pathsIn(entry, prefix ? `${prefix}.${key}` : key));
}

export function listPaths(value: unknown): string {
  const paths = new Set(pathsIn(value));
  return printable([...paths].slice(0, 12).join(', ').slice(0, 400));
}

/** The readings of a record that has no one list of labels, going by the names of its fields. */
function remediesFor(record: unknown): ReadOptions[] {
  if (Array.isArray(record) && !record.every(isObject)) return [{ item: String(record.findIndex(isObject) + 1) }];
  const paths = [...new Set(pathsIn(record))];
  const named = (words: RegExp): string[] =>
    paths.filter((path) => wordsOf(path.split('.').at(-1) as string).some((word) => words.test(word)));
  const isFlat = !Object.values(record as object).some(isObject);
  const [request] = isFlat ? named(REQUEST_WORDS) : [];
  const items =
    named(ITEM_WORDS).length > 0 ? named(ITEM_WORDS) : paths.filter((path) => path.includes('.') && /id$/i.test(path));
  const keyed: ReadOptions[] =
    !Array.isArray(record) &&
    Object.values(record as object).every(isObject) &&
    // As pandas writes a table, beside its columns or its schema.
    !Object.hasOwn(record as object, 'data') &&
    items.length !== 1 &&
    request === undefined &&
    !paths.some(isColumnName)
      ? [{ format: 'json-keyed' }]
      : [];
  const rows = items.flatMap((item) => {
    const key = named(REQUEST_WORDS).find(
      (path) => path !== item && /^data\.[^.]+$/.test(path) && item.startsWith('data.'),
    );
    return key ? [{ request: key, item }] : [];
  });
  return [...rows, ...keyed, ...items.filter((item) => item !== request).map((item) => ({ request, item }))];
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
    throw new TraceError('a request must be a list of labels, but this one holds lists').mendedBy({ item: '2' });
  throw new TraceError(`it is not plain which field has the items: pass --item with one of ${paths}`).mendedBy(
    ...remediesFor(record),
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
