import { foldCase } from '../values/labels.js';
import type { Plan } from './scanner.js';

export type Path = string[];

// As in assembly/scanner/json/steps.ts and records.ts.
const [ITEM, LABEL, FIELD, SELF] = [0, 1, 2, 3];
const STEP_WORDS = 11;
const [NO_INDEX, LENGTH] = [-1, -2];

interface Step {
  role: number;
  field?: number;
  name?: string;
  next?: Step;
  sibling?: Step;
}

function fieldSteps([name, ...rest]: Path, field: number): Step {
  return {
    role: name === undefined ? SELF : FIELD,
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
  if (depth === item.length) return { role: LABEL, sibling };
  return { role: ITEM, name: item[depth], next: levelSteps(item, fields, depth + 1), sibling };
}

/** Appends a step, its names and all that it links to, and returns where it starts. */
function writeStep(words: number[], { role, field = 0, name, next, sibling }: Step): number {
  const start = words.length;
  words.length += STEP_WORDS;
  const names = [name ?? '', foldCase(name ?? '')].flatMap((text) => {
    const bytes = new TextEncoder().encode(text);
    const padded = new Uint32Array(Math.ceil(bytes.length / 4));
    new Uint8Array(padded.buffer).set(bytes);
    // No key is as long as a name that is not there.
    return [4 * (words.push(...padded) - padded.length - start), name === undefined ? -1 : bytes.length];
  });
  const links = [next, sibling].map((step) => (step ? 4 * (writeStep(words, step) - start) : 0));
  const index = /^(0|[1-9]\d{0,8})$/.test(name ?? '') ? Number(name) : name === 'length' && !next ? LENGTH : NO_INDEX;
  words.splice(start, STEP_WORDS, role, field, ...links, index, ...names, 0, 0);
  return start;
}

/** Without an `item`, the scan pauses at the first record. */
export function jsonPlan(opening: string, item?: Path, fields: Path[] = [], hasNumberedColumns = false): Plan {
  const words = [opening.charCodeAt(0), Number(item !== undefined), fields.length, Number(hasNumberedColumns)];
  if (item) writeStep(words, levelSteps(item, fields, 0));
  return { scan: 'scanJson', words: Uint32Array.from(words) };
}
