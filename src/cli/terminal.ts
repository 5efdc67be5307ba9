// Results go to standard output; progress and warnings to standard error. No label reaches either one raw.
import { createRequire } from 'node:module';
import type { SingleBar } from 'cli-progress';
import { printable } from '../core/text.js';
import type { TextTable } from '../report/text-table.js';

/** For the libraries that many a command never needs. */
const require = createRequire(import.meta.url);

const BORDERS = [
  'top',
  'top-mid',
  'top-left',
  'top-right',
  'bottom',
  'bottom-mid',
  'bottom-left',
  'bottom-right',
  'left',
  'left-mid',
  'mid',
  'mid-mid',
  'right',
  'right-mid',
];
/** cli-table3 takes quadratic time, so a longer table is printed with tabs. */
const MOST_ALIGNED_ROWS = 2000;

export function print(...lines: string[]): void {
  printAll(lines);
}

export function printAll(lines: readonly string[]): void {
  stopProgress();
  process.stdout.write(lines.map((line) => `${printable(line)}\n`).join(''));
}

/** To standard error. */
export function tell(...lines: string[]): void {
  stopProgress();
  for (const line of lines) console.error(printable(line));
}

export function warn(message: string): void {
  tell(`mssc: warning: ${message}`);
}

/** Bigints are written with all their digits. */
export function printJson(value: object): void {
  const members = Object.entries(value)
    .filter(([, member]) => member !== undefined)
    .map(([key, member]) => `"${key}":${typeof member === 'bigint' ? member : JSON.stringify(member)}`);
  print(`{${members.join(',')}}`);
}

export function printTable({ head, rows, textColumns }: TextTable): void {
  stopProgress();
  const cells = [...(head.length > 0 ? [head] : []), ...rows].map((row) => row.map(printable));
  if (rows.length > MOST_ALIGNED_ROWS) {
    process.stdout.write(cells.map((row) => `${row.join('\t')}\n`).join(''));
    return;
  }
  const Table: typeof import('cli-table3') = require('cli-table3');
  const table = new Table({
    chars: { ...Object.fromEntries(BORDERS.map((border) => [border, ''])), middle: '  ' },
    style: { 'padding-left': 0, 'padding-right': 0, head: [], border: [] },
    colAligns: cells[0].map((_, column) => (column < textColumns ? 'left' : 'right')),
  });
  table.push(...cells);
  printAll(
    table
      .toString()
      .split('\n')
      .map((line) => line.trimEnd()),
  );
}

export function printFields(fields: [name: string, value: string][]): void {
  const width = Math.max(...fields.map(([name]) => name.length));
  printAll(fields.map(([name, value]) => `${name.padEnd(width)}  ${value}`));
}

let bar: SingleBar | undefined;
let barLabel = '';

/** Draws a bar on a terminal, and nothing elsewhere. Any other output clears it. */
export function progress(label: string): (done: number, of: number) => void {
  if (!process.stderr.isTTY) return () => {};
  return (done, of) => {
    if (bar && barLabel === label) return bar.update(done);
    stopProgress();
    barLabel = label;
    const bars: typeof import('cli-progress') = require('cli-progress');
    bar = new bars.SingleBar({
      format: `${label} [{bar}] {percentage}%  {duration_formatted}`,
      clearOnComplete: true,
      linewrap: true,
    });
    bar.start(of, done);
  };
}

export function stopProgress(): void {
  bar?.stop();
  bar = undefined;
}
