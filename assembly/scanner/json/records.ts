// Records are the arrays and objects in one outer array, the values of one outer object, or those that follow each other.
import { Columns, clearColumns, items, NOT_A_LABEL } from '../columns';
import { beginScan, progress, Stop } from '../progress';
import { COLON, COMMA, lineEndsBetween, QUOTE, SPACE, Text } from '../text';
import { readRecord } from './paths';
import { Role, Step } from './steps';
import { BACKSLASH, INVALID, MAX_DEPTH, OPEN_OBJECT, SAW_LINE_END, TO_CLOSING, Token } from './tokens';

/** The state between records: what may come next. @shared */
enum Expects {
  Opening = 0,
  FirstEntry = 1,
  Entry = 2,
  Colon = 3,
  Value = 4,
  Comma = 5,
  Nothing = 6,
  Records = 7,
}

/** Its steps follow it. @shared */
@unmanaged
export class JsonPlan {
  /** The bracket around all the records. */
  opening: u32;
  /** Without them the scan pauses at its first record, from which the host makes the paths. */
  hasPaths: u32;
  fieldCount: u32;
  hasNumberedColumns: u32;
}

/**
 * Finds the end of a key, or of a record that did not parse, by its quotes and brackets alone. That tells one that is
 * wrong, and gives `ifWhole`, from one that is only cut off.
 */
function lookThrough(text: usize, start: usize, end: usize, ifWhole: Stop): Stop {
  let stop = Stop.Open;
  let at = start;
  for (let depth: u32 = 0, isInString = false; at < end && stop === Stop.Open; at++) {
    const byte = <u32>load<u8>(at);
    if (byte === QUOTE) isInString = !isInString;
    else if (!isInString) depth += <u32>Token.opens(byte) - <u32>Token.opens(byte - TO_CLOSING);
    else if (byte === BACKSLASH && !Text.isLineEnd(load<u8>(at, 1))) at++;
    else if (Text.isLineEnd(byte)) stop = Stop.OpenString;
    if (depth > MAX_DEPTH) stop = Stop.TooDeep;
    if (depth === 0 && !isInString) stop = ifWhole;
  }
  progress.seenBytes = <u32>(at - text);
  progress.seenLines = progress.lines + lineEndsBetween(start, stop === Stop.Open ? end : at - 1);
  return stop;
}

/** Makes rows of the items from `first` on: one for each where they have fields, and otherwise one of all. */
function endRecord(plan: JsonPlan, first: usize): Stop {
  for (let item = first; item < items.size; item += 4) {
    if ((Columns.lengthOf(load<u32>(items.start + item)) & NOT_A_LABEL) !== 0) {
      items.size = item + 4;
      return Stop.NotALabel;
    }
    if (plan.fieldCount > 0) Columns.endRow(item + 4, progress.lines, progress.rows);
  }
  if (items.size === first) progress.emptyRows++;
  else if (plan.fieldCount === 0) Columns.endRow(items.size, progress.lines, progress.rows);
  progress.rows++;
  return Stop.AtEnd;
}

function scanRecord(plan: JsonPlan, text: usize, start: usize, end: usize): Stop {
  const level = changetype<Step>(plan.hasPaths ? changetype<usize>(plan) + offsetof<JsonPlan>() : 0);
  const first = items.size;
  store<bool>(SAW_LINE_END, false);
  const after = readRecord(start, level, plan.fieldCount, plan.hasNumberedColumns !== 0);
  if (after === INVALID) return lookThrough(text, start, end, Stop.NotJson);
  progress.seenBytes = <u32>(after - text);
  progress.seenLines = progress.lines + (load<bool>(SAW_LINE_END) ? lineEndsBetween(start, after) : 0);
  if (!plan.hasPaths) return Stop.Paused;
  if (level.role === Role.Label && (load<u8>(start) === OPEN_OBJECT || progress.nestedAt > 0)) return Stop.NotAList;
  return endRecord(plan, first);
}

/** The state after this byte, or the same state if the byte is not expected. */
function afterPunctuation(plan: JsonPlan, expects: Expects, byte: u32): Expects {
  if (expects === Expects.Opening && byte === plan.opening) return Expects.FirstEntry;
  if (expects === Expects.Comma && byte === COMMA) return Expects.Entry;
  if (expects === Expects.Colon && byte === COLON) return Expects.Value;
  const mayClose = expects === Expects.Comma || expects === Expects.FirstEntry;
  return mayClose && byte === plan.opening + TO_CLOSING ? Expects.Nothing : expects;
}

/** The text has a 0 behind it. */
export function scanJson(plan: JsonPlan, start: usize, end: usize, state: Expects): void {
  beginScan(state);
  clearColumns();
  const isKeyed = plan.opening === OPEN_OBJECT;
  for (let at = start; at < end; at = start + progress.bytes) {
    const byte = <u32>load<u8>(at);
    const expects = progress.state;
    const isAtEntry = expects === Expects.FirstEntry || expects === Expects.Entry;
    let next = expects;
    progress.seenBytes = progress.bytes + 1;
    if (byte <= SPACE) {
      progress.seenLines += <u32>(Text.isLineEnd(byte) && Text.afterLineEnd(at) === at + 1);
    } else if (
      Token.opens(byte) &&
      (expects === Expects.Records || (isKeyed ? expects === Expects.Value : isAtEntry))
    ) {
      progress.stop = scanRecord(plan, start, at, end);
      if (expects !== Expects.Records) next = Expects.Comma;
    } else if (byte === QUOTE && isKeyed && isAtEntry) {
      progress.stop = lookThrough(start, at, end, Stop.AtEnd);
      next = Expects.Colon;
    } else {
      next = afterPunctuation(plan, expects, byte);
      if (next === expects) progress.stop = Stop.Unexpected;
    }
    if (progress.stop !== Stop.AtEnd) return;
    progress.state = next;
    progress.bytes = progress.seenBytes;
    progress.lines = progress.seenLines;
  }
}
