import { describe, printable } from '../../core/text.js';
import { Expects, Stop } from '../../wasm/scanner-layout.generated.js';
import { allColumns, columnsOf, type Format } from '../options.js';
import { countSkipped, TraceError } from '../outcome.js';
import type { Reading } from '../reading.js';
import { collectorOf, fieldsOf } from '../requests/collector.js';
import { labelledItems, NO_ITEM } from '../requests/items.js';
import type { PlannedSyntax } from '../scan/ahead.js';
import { ITEMS } from '../scan/cells.js';
import { faultError } from '../scan/faults.js';
import { jsonPlan, type Path } from '../scan/json-plan.js';
import { ScannedRows } from '../scan/rows.js';
import type { Progress, Scanner } from '../scan/scanner.js';
import { afterLastLine } from '../scan/text-buffer.js';
import { clean } from '../values/labels.js';
import { asRecord, listPaths, notALabel, plainItemPath } from './json-shape.js';

type JsonFormat = 'json' | 'jsonl' | 'json-keyed';

const STATE_AT_RECORD = { json: Expects.Entry, 'json-keyed': Expects.Value, jsonl: Expects.Records };
const SHOWN_BYTES = 20;

export function isJson(format: Format): format is JsonFormat {
  return format in STATE_AT_RECORD;
}

function unexpected(found: string, expects: number, [opening, closing]: string): TraceError {
  const wanted: Record<number, string> = {
    [Expects.Opening]: `"${opening}"`,
    [Expects.Comma]: `"," or "${closing}"`,
    [Expects.Colon]: '":"',
    [Expects.Nothing]: 'nothing after the array (for JSON Lines pass --format jsonl)',
  };
  return new TraceError(`expected ${wanted[expects] ?? 'an array or an object'}, but found ${describe(found)}`);
}

function parse(text: string): unknown {
  try {
    // Python writes these for floats that have no value.
    const nulled = (token: string): string => (token[0] === '"' ? token : 'null');
    return JSON.parse(
      /NaN|Infinity/.test(text) ? text.replace(/"[^"\\]*(?:\\.[^"\\]*)*"|NaN|-?Infinity/g, nulled) : text,
    );
  } catch (error) {
    throw new TraceError(`this is not valid JSON: ${printable((error as Error).message)}`);
  }
}

/** The whole records at the start of a text, up to its first fault. An array that has a label is a row of numbered columns. */
export function* recordsOf(scanner: Scanner, text: Uint8Array, format: JsonFormat): Generator<unknown> {
  const plan = jsonPlan(format === 'json-keyed' ? '{' : '[');
  const start = scanner.write(scanner.input, text);
  for (let at = start, state: number = format === 'jsonl' ? Expects.Records : Expects.Opening; ; ) {
    const { stop, bytes, seenBytes } = scanner.scan(plan, at, start + text.length, state);
    if (stop !== Stop.Paused) return;
    yield asRecord(parse(scanner.text(at + bytes, at + seenBytes)), true);
    [at, state] = [at + seenBytes, format === 'jsonl' ? Expects.Records : Expects.Comma];
  }
}

/** Finds the last place where a record starts as this one does: with its bracket, its indent and its first key. */
function cutBefore(record: string): (block: Uint8Array) => number {
  const start = new TextEncoder().encode(/^(\{\s*"[^"]*"|.)/.exec(record)?.[0]);
  return (block) => {
    let at = block.lastIndexOf(start[0]);
    while (at > 0 && !start.every((byte, i) => block[at + i] === byte)) at = block.lastIndexOf(start[0], at - 1);
    return Math.max(at, 0);
  };
}

/** A JSON array of requests, an object of them, or JSON Lines. */
export function jsonSyntax(reading: Reading, format: JsonFormat): PlannedSyntax {
  const { scanner, options, info, noticed } = reading;
  const named = columnsOf(options);
  if (named.skip.length > 0) throw new TraceError('JSON has no columns to skip: choose the items with --item');
  const brackets = format === 'json-keyed' ? '{}' : '[]';
  const hasNumberedColumns = /^\d+(\.|$)/.test(named.item ?? '');
  const fields = fieldsOf(named);
  const paths = fields.map((name) => name.split('.'));
  const unseen = new Set(fields.keys());
  let itemPath: Path = [];
  let first: unknown;
  /** An error that waits for the text that it quotes, so that it is the same wherever a block ends. */
  let stray: TraceError | undefined;
  let scanned = 0;
  let records = 0;
  let hasNestedLists = false;

  const collector = collectorOf(reading, named, labelledItems(reading));
  const textOf = (text: string, field: number, isLabel: boolean): string => {
    if (!isLabel) throw notALabel(parse(text), field === ITEMS ? itemPath : paths[field]);
    return clean(text);
  };

  /** The scanner only finds what it cannot go on with. Here that is looked at, to plan the scan or to word the error. */
  const onStop = ({ stop, state, bytes, seenBytes, lines, seenLines }: Progress, start: number): void => {
    if (stop === Stop.Unexpected) {
      const found = scanner.bytes.subarray(start + bytes, start + bytes + SHOWN_BYTES);
      const shown = found.includes(0, 1) ? found.indexOf(0, 1) : SHOWN_BYTES;
      stray = unexpected(scanner.text(start + bytes, start + bytes + shown), state, brackets);
      if (shown < SHOWN_BYTES && bytes + SHOWN_BYTES > scanned) return;
      throw stray;
    }
    const text = scanner.text(start + bytes, start + seenBytes);
    const record = asRecord(parse(text), hasNumberedColumns);
    itemPath = named.item?.split('.') ?? plainItemPath(record);
    if (stop === Stop.NotAList) throw notALabel(record, []);
    first = record;
    syntax.plan = jsonPlan(brackets[0], itemPath, paths, hasNumberedColumns);
    syntax.cut = format === 'jsonl' && seenLines === lines ? afterLastLine : cutBefore(text);
  };

  const syntax: PlannedSyntax = {
    byLines: false,
    plan: jsonPlan(brackets[0]),
    state: format === 'jsonl' ? Expects.Records : Expects.Opening,
    stateAtCut: STATE_AT_RECORD[format],
    cut: () => 0,
    scan(start, end) {
      scanned = end - start;
      return scanner.scan(syntax.plan, start, end, syntax.state);
    },
    consume(progress, line, start) {
      const { stop } = progress;
      const rows = new ScannedRows(scanner, { fieldCount: fields.length, textOf }, (scanned) => line + scanned);
      for (const field of unseen) if (rows.has(field)) unseen.delete(field);
      countSkipped(info, NO_ITEM, progress.emptyRows);
      collector.add(rows);
      records += progress.rows;
      hasNestedLists ||= progress.nestedAt > 0;
      syntax.state = progress.state;
      if (stop === Stop.OpenString || stop === Stop.TooDeep) throw faultError(stop, line + progress.seenLines);
      try {
        // Reading the item throws.
        if (stop === Stop.NotALabel) rows.leftOver();
        if (stop !== Stop.AtEnd && stop !== Stop.Open) onStop(progress, start);
      } catch (error) {
        throw error instanceof TraceError ? error.at(line + progress.lines) : error;
      }
    },
    end(line, openLine) {
      if (stray) throw stray.at(line);
      if (openLine && (format !== 'json-keyed' || syntax.state === Expects.Value)) {
        throw new TraceError('the JSON record that starts here is cut off', openLine);
      }
      if (syntax.state < Expects.Nothing) throw new TraceError('the JSON array is cut off', line);
      const isMissing = (name: string): boolean => name !== named.item && unseen.has(fields.indexOf(name));
      const missing = info.skipped[NO_ITEM] === records ? named.item : allColumns(named).find(isMissing);
      if (missing !== undefined && records > 0) {
        throw new TraceError(`no record has a value for ${describe(missing)}. The first has: ${listPaths(first)}`);
      }
      if (records === 1 && hasNestedLists && named.request.length === 0) noticed.isOneRecord = true;
    },
  };
  return syntax;
}
