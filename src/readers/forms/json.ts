import { describe, printable } from '../../core/text.js';
import type { Batch } from '../../core/types.js';
import { ITEM_WORDS, isColumnName, REQUEST_WORDS, wordsOf } from '../detect/header.js';
import { allColumns, columnsOf, mapColumns, type ReadOptions } from '../options.js';
import { countSkipped, TraceError } from '../outcome.js';
import type { Fields } from '../scan/rows.js';
import { clean, foldCase } from '../scan/vocabulary.js';
import { Collector } from './collector.js';
import type { FormReader, Reading } from './form.js';
import { type JsonFormat, JsonRecords } from './json-records.js';

type Path = string[];

function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null;
}

function field(value: unknown, name: string): unknown {
  if (!isObject(value)) return undefined;
  if (Object.hasOwn(value, name)) return value[name];
  const folded = foldCase(name);
  const key = Object.keys(value).find((candidate) => foldCase(candidate) === folded);
  return key === undefined ? undefined : value[key];
}

/** The dotted paths to a value's labels. */
function pathsIn(value: unknown, prefix = ''): string[] {
  if (Array.isArray(value)) return [...new Set(value.slice(0, 20).flatMap((entry) => pathsIn(entry, prefix)))];
  if (!isObject(value)) return [prefix];
  return Object.entries(value).flatMap(([key, entry]) => pathsIn(entry, prefix ? `${prefix}.${key}` : key));
}

function listPaths(value: unknown): string {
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
function plainItemPath(record: unknown): Path {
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

/** The fields that belong with one item: each path is followed from the last object that it shares with the item's. */
class ItemFields implements Fields {
  /** The record, then the value under each name of the item's path. */
  readonly trail: unknown[] = [];
  itemPath: Path = [];
  readonly found = new Set<number>();

  constructor(
    private readonly reading: Reading,
    private readonly paths: Path[],
  ) {}

  text(column: number): string {
    const path = this.paths[column];
    let shared = 0;
    while (shared < path.length && path[shared].toLowerCase() === this.itemPath[shared]?.toLowerCase()) shared++;
    const value = path.slice(shared).reduce(field, this.trail[shared]);
    if (value !== undefined) this.found.add(column);
    return labelOf(value, path);
  }

  spelling(table: number, column: number): number {
    const text = this.text(column);
    return text === '' ? -1 : this.reading.scanner.internText(table, text);
  }
}

function labelOf(value: unknown, path: Path): string {
  if (isObject(value)) {
    const place = path.length > 0 ? describe(path.join('.')) : 'an item';
    throw new TraceError(`${place} is ${describe(value)}, not a label. It has: ${listPaths(value) || 'labels'}`);
  }
  if (typeof value !== 'string') return String(value ?? '');
  if (/\p{Surrogate}/u.test(value)) throw new TraceError('a label has half of a surrogate pair, which is not text');
  return clean(value);
}

/** A JSON array of requests, or JSON Lines. */
export function jsonReader(reading: Reading, format: JsonFormat): FormReader {
  const { options, info, signs } = reading;
  const named = columnsOf(options);
  if (named.skip.length > 0) throw new TraceError('JSON has no columns to skip: choose the items with --item');
  const names = allColumns(named);
  const fields = new ItemFields(
    reading,
    names.map((name) => name.split('.')),
  );
  const collector = new Collector(
    reading,
    mapColumns(named, (name) => names.indexOf(name)),
  );
  let first: unknown;
  let recordCount = 0;
  let hasItems = false;
  let hasNestedLists = false;

  const visit = (value: unknown, depth: number, line: number): void => {
    if (Array.isArray(value)) {
      hasNestedLists ||= value.some(isObject);
      for (const entry of value) visit(entry, depth, line);
      return;
    }
    fields.trail[depth] = value;
    if (depth < fields.itemPath.length) {
      visit(field(value, fields.itemPath[depth]), depth + 1, line);
      return;
    }
    const label = labelOf(value, fields.itemPath);
    if (label === '') return;
    hasItems = true;
    if (collector.admit(fields, line)) collector.addText(label);
  };

  const records = new JsonRecords(format, (parsed, line) => {
    // With columns named by number, an array is a row.
    const isRow = Array.isArray(parsed) && /^\d+(\.|$)/.test(named.item ?? '') && !parsed.every(isObject);
    const record = isRow ? Object.fromEntries(parsed.map((cell, i) => [i + 1, cell])) : parsed;
    if (recordCount++ === 0) {
      first = record;
      fields.itemPath = named.item?.split('.') ?? plainItemPath(record);
    }
    if (fields.itemPath.length === 0) plainItemPath(record);
    hasItems = false;
    visit(record, 0, line);
    collector.endRecord();
    if (!hasItems) countSkipped(info, 'no item');
  });

  const checkPaths = (): void => {
    const noItems = info.skipped['no item'] === recordCount;
    const missing = noItems
      ? named.item
      : names.find((name) => name !== named.item && !fields.found.has(names.indexOf(name)));
    if (missing !== undefined && recordCount > 0) {
      throw new TraceError(`no record has a value for ${describe(missing)}. The first has: ${listPaths(first)}`);
    }
    if (recordCount === 1 && hasNestedLists && named.request.length === 0) signs.isOneRecord = true;
  };

  return {
    get line(): number {
      return records.line;
    },
    push(block: Uint8Array): Batch[] {
      records.push(block);
      return collector.take();
    },
    end(): Iterable<Batch> {
      records.end();
      checkPaths();
      return collector.take();
    },
  };
}
