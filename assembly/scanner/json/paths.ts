// One pass over a record, which checks all of it and keeps the values that the paths lead to.
import { Columns, EMPTY, fields, items, MISSING } from '../columns';
import { writeDecimal } from '../digits';
import { progress } from '../progress';
import { COLON, COMMA, QUOTE } from '../text';
import { labelOf, notALabel } from './labels';
import { Role, Step, takesOddKey } from './steps';
import { afterRestOfString, INVALID, MAX_DEPTH, OPEN_ARRAY, OPEN_OBJECT, TO_CLOSING, Token } from './tokens';

const NONE = changetype<Step>(0);
/** The index of the name `length`, which an array has too. @shared */
const LENGTH: i32 = -2;
const DECIMAL = memory.data(32, 8);

let fieldCount: u32 = 0;

/** `depth` counts the arrays and objects around the value. */
class Value {
  @inline
  static after(at: usize, depth: u32): usize {
    return Token.opens(load<u8>(at)) ? readEntries(at, depth + 1, NONE, 0) : Token.afterScalar(at);
  }
}

/** Gives the items from `first` on the fields that this level holds. `self` is the level's own value, if it is a label. */
function setFields(level: Step, first: usize, start: usize, end: usize, self: u32): void {
  for (let step = level.linked(level.toSibling); step !== NONE; step = step.linked(step.toSibling)) {
    const value = step.role === Role.Field ? step.value : self === MISSING ? notALabel(start, end) : self;
    for (let item = first; item < items.size; item += 4)
      store<u32>(fields.start + item * fieldCount + 4 * step.field, value);
  }
}

/** A value on the item's path. The path passes through arrays. */
function readLevel(at: usize, depth: u32, level: Step): usize {
  const byte = <u32>load<u8>(at);
  if (byte === OPEN_ARRAY) return readEach(at, depth + 1, level);
  if (level.role === Role.Item) return byte === OPEN_OBJECT ? readObject(at, depth, level, 0) : Token.afterScalar(at);
  const end = Value.after(at, depth);
  const label = end === INVALID ? EMPTY : labelOf(at, end);
  if (label === EMPTY) return end;
  store<u32>(items.extend(4), label);
  for (let out = fields.extend(4 * fieldCount), left = fieldCount; left > 0; left--, out += 4) store<u32>(out, MISSING);
  if (level.toSibling !== 0) setFields(level, items.size - 4, at, end, label);
  return end;
}

function readObject(at: usize, depth: u32, level: Step, firstIndex: i32): usize {
  const first = items.size;
  const end = readEntries(at, depth + 1, level, firstIndex);
  if (level.toSibling !== 0 && end !== INVALID && items.size > first) setFields(level, first, at, end, MISSING);
  return end;
}

function readEach(at: usize, depth: u32, level: Step): usize {
  if (depth > MAX_DEPTH) return INVALID;
  at = Token.afterSpace(at + 1);
  if (load<u8>(at) === OPEN_ARRAY + TO_CLOSING) return at + 1;
  while (true) {
    if (Token.opens(load<u8>(at))) progress.nestedAt = progress.lines + 1;
    at = Token.afterSpace(readLevel(at, depth, level));
    if (load<u8>(at) !== COMMA) return load<u8>(at) === OPEN_ARRAY + TO_CLOSING ? at + 1 : INVALID;
    at = Token.afterSpace(at + 1);
  }
}

function readField(at: usize, depth: u32, step: Step): usize {
  const next = step.linked(step.toNext);
  if (next !== NONE && Token.opens(load<u8>(at))) {
    const end = readEntries(at, depth + 1, next, 0);
    step.value = next.value;
    return end;
  }
  const end = Value.after(at, depth);
  step.value = next === NONE && end !== INVALID ? labelOf(at, end) : MISSING;
  return end;
}

/** An object, or an array whose keys are its indices. Each of `steps` reads the entry that it names. */
function readEntries(at: usize, depth: u32, steps: Step, firstIndex: i32): usize {
  if (depth > MAX_DEPTH) return INVALID;
  for (let step = steps; step !== NONE; step = step.linked(step.toSibling)) step.taken = step.value = MISSING;
  const firstItem = items.size;
  const opening = <u32>load<u8>(at);
  let index = firstIndex;
  at = Token.afterSpace(at + 1);
  for (let hasMore = <u32>load<u8>(at) !== opening + TO_CLOSING; hasMore; index++) {
    const key = at + 1;
    let length: u32 = 0;
    let isPlain = true;
    if (opening === OPEN_OBJECT) {
      if (load<u8>(at) !== QUOTE) return INVALID;
      at = Token.endOfPlain(key);
      isPlain = load<u8>(at) === QUOTE;
      at = isPlain ? at + 1 : afterRestOfString(at);
      length = <u32>(at - 1 - key);
      at = Token.afterSpace(at);
      if (load<u8>(at) !== COLON) return INVALID;
      at = Token.afterSpace(at + 1);
    }
    let end = at;
    for (let step = steps; step !== NONE; step = step.linked(step.toSibling)) {
      if (opening === OPEN_ARRAY) {
        if (step.index !== index) continue;
      } else if (!(isPlain ? step.takes(key, length, key, length) : takesOddKey(step, key, key + length))) continue;
      if (step.role === Role.Field) end = readField(at, depth, step);
      if (step.role !== Role.Item) continue;
      // An earlier key of this name counts no more.
      items.size = firstItem;
      fields.size = firstItem * fieldCount;
      end = readLevel(at, depth, step.linked(step.toNext));
    }
    at = Token.afterSpace(end === at ? Value.after(at, depth) : end);
    hasMore = load<u8>(at) === COMMA;
    if (hasMore) at = Token.afterSpace(at + 1);
  }
  if (steps !== NONE && steps.index === LENGTH && opening === OPEN_ARRAY) {
    const start = writeDecimal(DECIMAL + 8, index);
    steps.value = Columns.addValue(start, <u32>(DECIMAL + 8 - start));
  }
  return <u32>load<u8>(at) === opening + TO_CLOSING ? at + 1 : INVALID;
}

function hasScalarEntry(at: usize): bool {
  do {
    at = Token.afterSpace(at + 1);
    if (!Token.opens(load<u8>(at))) return load<u8>(at) !== OPEN_ARRAY + TO_CLOSING;
    at = Token.afterSpace(readEntries(at, 2, NONE, 0));
  } while (load<u8>(at) === COMMA);
  return false;
}

/** Adds the record's items, each with `count` fields. Without a `level` it only checks the record. */
export function readRecord(at: usize, level: Step, count: u32, hasNumberedColumns: bool): usize {
  fieldCount = count;
  if (level === NONE) return readEntries(at, 1, NONE, 0);
  const isRow = hasNumberedColumns && load<u8>(at) === OPEN_ARRAY && hasScalarEntry(at);
  return isRow ? readObject(at, 0, level, 1) : readLevel(at, 0, level);
}
