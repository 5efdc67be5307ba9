import { inOrder } from '../../wasm/boundary.js';
import { JsonPlan, LENGTH, Role, Step as STEP_FIELDS } from '../../wasm/scanner-layout.generated.js';
import { foldCase } from '../values/labels.js';
import type { Plan } from './scanner.js';

export type Path = string[];

interface Step {
  role: number;
  field?: number;
  name?: string;
  next?: Step;
  sibling?: Step;
}

function fieldSteps([name, ...rest]: Path, field: number): Step {
  return {
    role: name === undefined ? Role.Self : Role.Field,
    field,
    name,
    next: rest.length > 0 ? fieldSteps(rest, field) : undefined,
  };
}

/** Each field is followed from the last object that its path shares with the item's. */
function levelSteps(item: Path, fields: Path[], depth: number): Step {
  const sharedOf = (path: Path): number =>
    [...path, ''].findIndex((name, i) => i === path.length || name.toLowerCase() !== item[i]?.toLowerCase());
  const sibling = fields.reduceRight<Step | undefined>(
    (later, path, field) =>
      sharedOf(path) === depth ? { ...fieldSteps(path.slice(depth), field), sibling: later } : later,
    undefined,
  );
  if (depth === item.length) return { role: Role.Label, sibling };
  return { role: Role.Item, name: item[depth], next: levelSteps(item, fields, depth + 1), sibling };
}

/** Appends a step, its names and all that it links to, and returns where it starts. */
function writeStep(words: number[], { role, field = 0, name, next, sibling }: Step): number {
  const start = words.length;
  words.length += STEP_FIELDS.length;
  const [toName, nameLength, toFolded, foldedLength] = [name ?? '', foldCase(name ?? '')].flatMap((text) => {
    const bytes = new TextEncoder().encode(text);
    const padded = new Uint32Array(Math.ceil(bytes.length / 4));
    new Uint8Array(padded.buffer).set(bytes);
    // No key is as long as a name that is not there.
    return [4 * (words.push(...padded) - padded.length - start), name === undefined ? -1 : bytes.length];
  });
  const [toNext, toSibling] = [next, sibling].map((step) => (step ? 4 * (writeStep(words, step) - start) : 0));
  const index = /^(0|[1-9]\d{0,8})$/.test(name ?? '') ? Number(name) : name === 'length' && !next ? LENGTH : -1;
  const step = {
    role,
    field,
    toNext,
    toSibling,
    index,
    toName,
    nameLength,
    toFolded,
    foldedLength,
    taken: 0,
    value: 0,
  };
  words.splice(start, STEP_FIELDS.length, ...inOrder(STEP_FIELDS, step));
  return start;
}

/** Without an `item`, the scan pauses at the first record. */
export function jsonPlan(opening: string, item?: Path, fields: Path[] = [], hasNumberedColumns = false): Plan {
  const words = inOrder(JsonPlan, {
    opening: opening.charCodeAt(0),
    hasPaths: Number(item !== undefined),
    fieldCount: fields.length,
    hasNumberedColumns: Number(hasNumberedColumns),
  });
  if (item) writeStep(words, levelSteps(item, fields, 0));
  return { scan: 'scanJson', words: Uint32Array.from(words) };
}
