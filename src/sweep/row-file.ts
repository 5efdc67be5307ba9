// A sweep's results, a line for each run: CSV, or JSON Lines if the name ends in .jsonl, .ndjson or .json.
import Papa from 'papaparse';
import { toCsv } from '../core/csv.js';
import { printable } from '../core/text.js';
import { appendDurably, readIfPresent, truncate } from '../files/log-file.js';
import { ROW_FIELDS, type Row } from './grid.js';

const HEADER = `${ROW_FIELDS.join(',')}\n`;
const JSON_START = '{"policy":';
const MAY_BE_NULL = ['divisor', 'offline', 'ratio'];

function isJsonLines(path: string): boolean {
  return /\.(jsonl?|ndjson)$/i.test(path);
}

function isRow(row: Record<string, unknown>): boolean {
  return ROW_FIELDS.every((field, i) =>
    i < 2
      ? typeof row[field] === 'string'
      : Number.isFinite(row[field]) || (row[field] === null && MAY_BE_NULL.includes(field)),
  );
}

function parseLine(line: string, isJson: boolean): Record<string, unknown> {
  if (isJson) {
    try {
      return JSON.parse(line) ?? {};
    } catch {
      return {};
    }
  }
  const [cells] = Papa.parse<string[]>(line, { delimiter: ',' }).data;
  const readValue = (cell: string, i: number): unknown =>
    i < 2 ? cell.replace(/^'(?=[-=+@])/, '') : cell === '' ? null : Number(cell);
  return Object.fromEntries(cells.map((cell, i) => [ROW_FIELDS[i], readValue(cell, i)]));
}

/** A kill can leave half a line at the end. In JSON that shows; in CSV a last line without its end may be one. */
function wholeLines(path: string, text: string): string {
  const end = text.lastIndexOf('\n') + 1;
  const isWhole = isJsonLines(path) && Object.keys(parseLine(text.slice(end), true)).length > 0;
  return isWhole ? `${text}\n` : text.slice(0, end);
}

export function parseRows(path: string, text: string, warn: (message: string) => void): Row[] {
  const isJson = isJsonLines(path);
  const start = isJson ? JSON_START : HEADER.trimEnd();
  if (!text.startsWith(start) && !start.startsWith(text))
    throw new Error(`${printable(path)} is not a sweep's file of rows`);
  const whole = wholeLines(path, text);
  const rows = whole.split(/\r?\n/).flatMap((line, i) => {
    if (line === '' || line === start) return [];
    const row = parseLine(line, isJson);
    if (!isRow(row)) throw new Error(`${printable(path)}, line ${i + 1}: this is not a whole row of a sweep`);
    return [row as unknown as Row];
  });
  if (whole.length < text.length)
    warn(`${path} ends in an unfinished line, which was left out: ${text.slice(whole.length)}`);
  return rows;
}

/** Opens a file to go on with it, or starts it. */
export function openRowFile(path: string, warn: (message: string) => void): { rows: Row[]; append(row: Row): void } {
  const text = readIfPresent(path);
  const rows = parseRows(path, text, warn);
  const whole = wholeLines(path, text);
  if (whole.length < text.length) truncate(path, new TextEncoder().encode(whole).length);
  appendDurably(path, whole === '' && !isJsonLines(path) ? HEADER : whole.slice(text.length));
  const lineOf = (row: Row): string =>
    isJsonLines(path) ? `${JSON.stringify(row)}\n` : toCsv([ROW_FIELDS.map((field) => row[field])]);
  return { rows, append: (row) => appendDurably(path, lineOf(row)) };
}
