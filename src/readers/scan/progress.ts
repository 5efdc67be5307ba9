// What a scan leaves, and the faults that it finds. The numbers are those of assembly/scanner/progress.ts.
import { TraceError } from '../outcome.js';

export const MAX_LABEL_BYTES = 65536;
const MAX_SPELLINGS = 20_000_000;
const MAX_DEPTH = 64;

export const Stop = {
  atEnd: 0,
  paused: 1,
  open: 2,
  noValue: -1,
  labelTooLong: -2,
  tooManyLabels: -3,
  notALabel: -4,
  textAfterQuote: -5,
  tooManyCells: -6,
  openString: -7,
  tooDeep: -8,
  notJson: -9,
  unexpected: -10,
  notAList: -11,
} as const;

export const PROGRESS_FIELDS = [
  'stop',
  'bytes',
  'lines',
  'seenBytes',
  'seenLines',
  'state',
  'rows',
  'emptyRows',
  'otherRows',
  'shortRows',
  'nestedAt',
] as const;

export type Progress = Record<(typeof PROGRESS_FIELDS)[number], number>;

const FAULTS: Record<number, string> = {
  [Stop.open]: 'a quote is opened and never closed',
  [Stop.openString]: 'a quote is opened and never closed',
  [Stop.labelTooLong]: `a label is longer than the limit of ${MAX_LABEL_BYTES / 1024} KiB`,
  [Stop.tooManyLabels]: `there are more distinct labels than the limit of ${MAX_SPELLINGS / 1e6} million`,
  [Stop.textAfterQuote]:
    'a quoted cell goes on after its closing quote: a quote is missing, or one inside it is not doubled',
  [Stop.tooDeep]: `the nesting is deeper than the limit of ${MAX_DEPTH}`,
};

export function faultError(stop: number, line?: number): TraceError {
  const isOfQuotes = stop === Stop.open || stop === Stop.textAfterQuote;
  return new TraceError(FAULTS[stop], line).mendedBy(...(isOfQuotes ? [{ quotes: false }] : []));
}
