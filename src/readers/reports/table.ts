// Test reports as a table. By default a report is one request, of the tests that failed.
import { describe } from '../../core/text.js';
import { columnsOf, mapColumns } from '../options.js';
import { countSkipped, TraceError } from '../outcome.js';
import type { Reading } from '../reading.js';
import { collectorOf, fieldsOf } from '../requests/collector.js';
import { type Filter, filterOf } from '../requests/filter.js';
import { type ItemReader, labelledItems } from '../requests/items.js';
import { DROPPED, ScannedRows } from '../scan/rows.js';
import { NO_COLUMN, tablePlan } from '../scan/table-plan.js';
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
  const readItems = labelledItems(reading);
  return (rows) => {
    const kept = new Uint8Array(rows.count).fill(1);
    for (const filter of filters) filter(rows, kept);
    const stringIds = readItems(rows);
    for (const stringId of stringIds) if (stringId >= 0) reading.vocabulary.itemOf(stringId);
    for (let row = 0; row < rows.count; row++) if (!kept[row]) rows.requests[row] = DROPPED;
    return stringIds;
  };
}

export function collectTests(reading: Reading, tests: readonly TestCase[]): void {
  const { scanner, options, info } = reading;
  const given = mapColumns(columnsOf(options), columnNamed);
  if (given.skip.length > 0)
    throw new TraceError('a JUnit report has no columns to skip: choose the items with --item');
  const onStatus = given.where.filter(([column]) => column === 'status').map(([, condition]) => condition);
  const request: Column[] = given.request.length === 0 && given.time.length > 0 ? ['report'] : given.request;
  const named = { ...given, request, where: given.where.filter(([column]) => column !== 'status') };
  const conditions = onStatus.length > 0 ? onStatus : conditionsOf('status', 'failed');
  const fields = [...fieldsOf(named), ...conditions.map((): Column => 'status')];
  const filters = conditions.map((condition, i) => filterOf(reading, fields.length - 1 - i, condition));
  const collector = collectorOf(reading, named, listingAll(reading, filters), {
    expectsItems: true,
    recordOf: () => 0,
  });
  const plan = tablePlan(scanner, {
    delimiter: ',',
    fields: [...fields.keys()],
    items: [fields.length],
    itemsFrom: NO_COLUMN,
  });
  const cellOf = (text: string): string => `"${scanner.standIns.onOneLine(text.trim()).replaceAll('"', '""')}"`;
  const rowOf = (test: TestCase): string => `${[...fields, named.item ?? 'test'].map((name) => cellOf(test[name]))}\n`;
  for (let first = 0; first < tests.length; first += ROWS_A_BATCH) {
    const bytes = new TextEncoder().encode(
      tests
        .slice(first, first + ROWS_A_BATCH)
        .map(rowOf)
        .join(''),
    );
    const start = scanner.write(scanner.input, bytes);
    scanner.scan(plan, start, start + bytes.length, 0);
    collector.add(new ScannedRows(scanner, { fieldCount: fields.length }, (row) => tests[first + row].line));
  }
  collector.end();
  if (!tests.some(({ status }) => status === 'failed')) countSkipped(info, 'no failed test');
}
