// The words for what stops the scanner.
import { MAX_DEPTH, MAX_LABEL_BYTES, MAX_STRINGS, Stop } from '../../wasm/scanner-layout.generated.js';
import { TraceError } from '../outcome.js';

const FAULTS: Record<number, string> = {
  [Stop.Open]: 'a quote is opened and never closed',
  [Stop.OpenString]: 'a quote is opened and never closed',
  [Stop.LabelTooLong]: `a label is longer than the limit of ${MAX_LABEL_BYTES / 1024} KiB`,
  [Stop.TooManyLabels]: `there are more distinct labels than the limit of ${MAX_STRINGS / 1e6} million`,
  [Stop.TextAfterQuote]:
    'a quoted cell goes on after its closing quote: a quote is missing, or one inside it is not doubled',
  [Stop.TooDeep]: `the nesting is deeper than the limit of ${MAX_DEPTH}`,
};

export function faultError(stop: number, line?: number): TraceError {
  const isOfQuotes = stop === Stop.Open || stop === Stop.TextAfterQuote;
  return new TraceError(FAULTS[stop], line).mendedBy(...(isOfQuotes ? [{ quotes: false }] : []));
}
