import { compileEither, instantiate, type ScannerExports } from '../../wasm/boundary.js';
import { scalar, simd } from '../../wasm/scanner.generated.js';
import { MAX_LABEL_BYTES, Progress as PROGRESS_FIELDS } from '../../wasm/scanner-layout.generated.js';
import { foldCase } from '../values/labels.js';
import { ScannerMemory } from './memory.js';
import { StandIns } from './stand-ins.js';
import { StringTable } from './string-table.js';

/** Which columns a scan is to keep, and how to find them. It is plain data, so any thread's scanner can follow it. */
export interface Plan {
  scan: 'scanTable' | 'scanJson';
  words: Uint32Array;
}

export type Progress = Record<(typeof PROGRESS_FIELDS)[number], number>;

const FIRST_BYTES = 2 ** 26;
const MOST_FOLDED_KEYS = 4096;

let module: WebAssembly.Module | undefined;

/** Compiled on first use, unless this thread is given one: by a thread that has it already, or by a test of a build. */
export function scannerModule(given?: WebAssembly.Module): WebAssembly.Module {
  module = given ?? module ?? compileEither(simd, scalar);
  return module;
}

let mostBytes = 2 ** 32;

/** Where addresses are scarce, a memory takes at once as many as it may grow to. This holds for later scanners. */
export function limitScanners(bytes: number): void {
  mostBytes = Math.min(bytes, 2 ** 32);
}

/** One instance of the scanner. */
export class Scanner extends ScannerMemory {
  /** The vectors in which a scan leaves its result. */
  readonly columns: Record<'rows' | 'fields' | 'items' | 'values', number>;
  readonly #planVector = this.exports.createVector();
  readonly #scratchTables = new Map<number, StringTable>();
  readonly #foldedKeys: number[] = [];
  #plan: Plan | undefined;

  /** One that `isSmall` holds only a sample or a part of the input. */
  constructor(isSmall = false, standIns = new StandIns()) {
    const steps = { foldKey: (table: number, key: number): number => this.#foldKey(new StringTable(this, table), key) };
    const most = Math.max(FIRST_BYTES, isSmall ? mostBytes / 4 : mostBytes);
    super(instantiate<ScannerExports>(scannerModule(), FIRST_BYTES, most, { steps }), standIns);
    const { rows, fields, items, values } = this.exports;
    this.columns = { rows: rows.value, fields: fields.value, items: items.value, values: values.value };
  }

  get progress(): Progress {
    const at = this.exports.PROGRESS.value >>> 2;
    return Object.fromEntries(PROGRESS_FIELDS.map((field, i) => [field, this.words[at + i] | 0])) as Progress;
  }

  scan(plan: Plan, start: number, end: number, state: number): Progress {
    if (plan !== this.#plan) this.write(this.#planVector, new Uint8Array(plan.words.buffer));
    this.#plan = plan;
    this.exports[plan.scan](this.startOf(this.#planVector), start, end, state);
    return this.progress;
  }

  /** JSON's keys match in any case, and the scanner knows only ASCII's. */
  #foldKey(table: StringTable, key: number): number {
    if (key < 0 || this.#foldedKeys[key] !== undefined) return this.#foldedKeys[key] ?? key;
    const folded = foldCase(table.text(key));
    if (3 * folded.length > MAX_LABEL_BYTES) return key;
    if (key < MOST_FOLDED_KEYS) this.#foldedKeys[key] = table.intern(folded);
    else {
      table.clear();
      this.#foldedKeys.length = 0;
    }
    return table.intern(folded);
  }

  /** An empty table for a field of the file in hand. The next file gets the same one. */
  scratchTable(field: number): StringTable {
    const table = this.#scratchTables.get(field) ?? new StringTable(this);
    this.#scratchTables.set(field, table);
    table.clear();
    return table;
  }

  /** A hash that leaves out case, zeros and all but ASCII's letters and digits. */
  looseHash(text: string): number {
    const bytes = new TextEncoder().encode(text);
    return this.exports.looseHash(this.write(this.output, bytes), bytes.length);
  }
}
