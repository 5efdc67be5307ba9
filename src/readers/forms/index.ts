import type { Format } from '../options.js';
import type { Reading } from '../reading.js';
import { ReportHistory } from '../reports/history.js';
import { junitReader } from '../reports/junit.js';
import { collectTests } from '../reports/table.js';
import { type Helpers, plannedReader } from '../scan/ahead.js';
import { type FormReader, TextBuffer } from '../scan/text-buffer.js';
import { type LineEdit, withEdit } from './edited.js';
import { isJson, jsonSyntax } from './json.js';
import { type TableLayout, tableSyntax } from './table.js';
import { wordsSyntax } from './words.js';

/** How a file is to be read. */
export interface Layout {
  format: Format;
  edit?: LineEdit;
  table?: TableLayout;
}

function reportReader(reading: Reading, name: string): Promise<FormReader> {
  const { options, noticed } = reading;
  return junitReader(name, (report) => {
    noticed.reports ??= new ReportHistory(options);
    noticed.reports.add(report);
    collectTests(reading, report.tests);
  });
}

export async function openForm(
  reading: Reading,
  { format, table, edit }: Layout,
  name = '',
  helpers?: Helpers,
): Promise<FormReader> {
  const { scanner } = reading;
  let form: FormReader;
  if (table) form = plannedReader(scanner, tableSyntax(reading, table), helpers);
  else if (isJson(format)) form = plannedReader(scanner, jsonSyntax(reading, format), helpers);
  else if (format === 'junit') form = await reportReader(reading, name);
  else form = new TextBuffer(scanner, wordsSyntax(reading, format === 'spmf'));
  return edit ? withEdit(form, edit) : form;
}
