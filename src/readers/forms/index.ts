import type { Format } from '../options.js';
import { type LineEdit, withEdit } from './edited.js';
import type { FormReader, Reading } from './form.js';
import { jsonReader } from './json.js';
import { junitReader } from './junit.js';
import { type TableLayout, tableReader } from './table.js';
import { wordsReader } from './words.js';

/** How a file is to be read. */
export interface Layout {
  format: Format;
  edit?: LineEdit;
  table?: TableLayout;
}

export async function openForm(reading: Reading, { format, table, edit }: Layout): Promise<FormReader> {
  let form: FormReader;
  if (table) form = tableReader(reading, table);
  else if (format === 'junit') form = await junitReader(reading);
  else if (format === 'json' || format === 'jsonl' || format === 'json-keyed') form = jsonReader(reading, format);
  else form = wordsReader(reading, format === 'spmf');
  return edit ? withEdit(form, edit) : form;
}
