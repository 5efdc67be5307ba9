// Test reports as a table. By default a report is one request, of the tests that failed.
import { describe } from '../../core/text.js';
import { columnsOf, mapColumns } from '../options.js';
import { countSkipped, TraceError } from '../outcome.js';
import type { Reading } from '../reading.js';
import { collectorOf, fieldsOf } from '../requests/collector.js';
import { Filter } from '../requests/filter.js';
import { type ItemReader, labelledItems } from '../requests/items.js';
import { Columns } from '../scan/columns.js';
import { writeColumns } from '../scan/written-columns.js';
import { conditionsOf } from '../values/conditions.js';
import { TEST_COLUMNS, type TestCase } from './junit.js';

type Column = (typeof TEST_COLUMNS)[number];

const ROWS_A_BATCH = 4096;

function columnNamed(name: string): Column {
  const column = /^\d+$/.test(name)
    ? TEST_COLUMNS[Number(name) - 1]
    : TEST_COLUMNS.find((one) => one === name.trim().toLowerCase());
  if (column) return column;
  throw new TraceError(`there is no column ${describe(name)}. A JUnit report has ${TEST_COLUMNS.join(', ')}`);
}

/** A test that a condition on its status leaves out still joins the list, so that the order is whole. */
function listingAll(reading: Reading, filters: Filter[]): ItemReader {
  const readItems = labelledItems(reading, true);
  return (columns) => {
    const kept = new Uint8Array(columns.count).fill(1);
    for (const { note } of filters.flatMap((filter) => filter.apply(columns, kept))) note();
    const spellings = readItems(columns);
    for (let row = 0, at = 0; row < columns.count; row++) {
      for (; at < columns.ends[row]; at++) {
        if (spellings[at] >= 0) reading.vocabulary.itemOf(spellings[at]);
        if (!kept[row]) spellings[at] = -1;
      }
    }
    columns.isAllNumbered = false;
    return spellings;
  };
}

export function collectTests(reading: Reading, tests: readonly TestCase[]): void {
  const { scanner, options, signs, info } = reading;
  const given = mapColumns(columnsOf(options), columnNamed);
  if (given.skip.length > 0)
    throw new TraceError('a JUnit report has no columns to skip: choose the items with --item');
  const onStatus = given.where.filter(([column]) => column === 'status').map(([, condition]) => condition);
  const request: Column[] = given.request.length === 0 && given.time.length > 0 ? ['report'] : given.request;
  const named = { ...given, request, where: given.where.filter(([column]) => column !== 'status') };
  const conditions = onStatus.length > 0 ? onStatus : conditionsOf('status', 'failed');
  const fields = [...fieldsOf(named), ...conditions.map((): Column => 'status')];
  const filters = conditions.map(
    (condition, i) => new Filter(scanner, fields.length - 1 - i, condition, options, signs),
  );
  const collector = collectorOf(reading, named, listingAll(reading, filters), { recordOf: () => 0 });
  const columns = new Columns(scanner, fields.length);
  for (let first = 0; first < tests.length; first += ROWS_A_BATCH) {
    const rows = tests.slice(first, first + ROWS_A_BATCH);
    writeColumns(scanner, rows, fields, named.item ?? 'test');
    collector.add(columns.load(0));
  }
  collector.end();
  if (!tests.some(({ status }) => status === 'failed')) countSkipped(info, 'no failed test');
}
