import { Papa } from '../vendor/papaparse.js';

/** Text that a spreadsheet would take for a formula gets an apostrophe in front. */
export function toCsv(rows: unknown[][], delimiter = ',', newline = '\n'): string {
  // Papa's own pattern misses a formula with a line break in it.
  return Papa.unparse(rows, { delimiter, newline, escapeFormulae: /^[-=+@\t\r]/ }) + newline;
}
