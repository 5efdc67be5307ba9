import { compileEither, instantiate, type ScannerExports } from '../../wasm/boundary.js';
import { scalar, simd } from '../../wasm/scanner.generated.js';
import { foldCase } from '../values/labels.js';
import { faultError, MAX_LABEL_BYTES, PROGRESS_FIELDS, type Progress, Stop } from './progress.js';
import { StandIns } from './stand-ins.js';

/** Which columns a scan is to keep, and how to find them. It is plain data, so any thread's scanner can follow it. */
export interface Plan {
  scan: 'scanTable' | 'scanJson';
  words: Uint32Array;
}

const FIRST_BYTES = 2 ** 26;
/** The scanner reads whole words and vectors, past the end of its input. */
const PADDING = 16;
const MOST_FOLDED_KEYS = 4096;
/** The vectors of assembly/scanner/columns.ts. */
const COLUMN_PARTS = [0, 1, 2, 3];
const VECTOR_BYTES = 12;

const encoder = new TextEncoder();
const decoder = new TextDecoder('utf-8', { ignoreBOM: true });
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

/** One instance of the scanner. Its allocator frees nothing, so whoever is at work uses the same few vectors. */
export class Scanner {
  readonly exports: ScannerExports;
  /** The vectors for the text to scan, and for results that are taken out at once. */
  readonly input: number;
  readonly output: number;
  readonly #scratch: number;
  readonly #planVector: number;
  readonly #scratchTables = new Map<number, number>();
  readonly #foldedKeys: number[] = [];
  #plan: Plan | undefined;
  #bytes = new Uint8Array(0);
  #words = new Uint32Array(0);

  /** One that `isSmall` holds only a sample or a part of the input. */
  constructor(
    isSmall = false,
    readonly standIns = new StandIns(),
  ) {
    const steps = { foldKey: (table: number, key: number): number => this.#foldKey(table, key) };
    this.exports = instantiate<ScannerExports>(
      scannerModule(),
      FIRST_BYTES,
      Math.max(FIRST_BYTES, isSmall ? mostBytes / 4 : mostBytes),
      { steps },
    );
    this.#scratch = this.allocate(MAX_LABEL_BYTES + PADDING);
    [this.input, this.output, this.#planVector] = [0, 1, 2].map(() => this.exports.createVector());
  }

  // Any call can grow the memory, which empties the old views.
  get bytes(): Uint8Array<ArrayBuffer> {
    if (this.#bytes.length === 0) this.#bytes = new Uint8Array(this.exports.memory.buffer);
    return this.#bytes;
  }

  get words(): Uint32Array<ArrayBuffer> {
    if (this.#words.length === 0) this.#words = new Uint32Array(this.exports.memory.buffer);
    return this.#words;
  }

  allocate(bytes: number): number {
    return this.exports.allocate(bytes) >>> 0;
  }

  /** Gives a vector `bytes` behind its first `kept`, and returns where it now starts. */
  resize(vector: number, bytes: number, kept = 0): number {
    return this.exports.resizeVector(vector, kept, bytes) >>> 0;
  }

  /** Writes `bytes` and a 0 behind a vector's first `kept`, and returns where it now starts. */
  write(vector: number, bytes: Uint8Array, kept = 0): number {
    const start = this.resize(vector, bytes.length, kept);
    this.bytes.set(bytes, start + kept);
    this.bytes[start + kept + bytes.length] = 0;
    return start;
  }

  text(start: number, end: number): string {
    return this.standIns.realTextOf(decoder.decode(this.bytes.subarray(start, end)));
  }

  get progress(): Progress {
    const at = this.exports.PROGRESS.value >>> 2;
    const progress = {} as Progress;
    for (let i = 0; i < PROGRESS_FIELDS.length; i++) progress[PROGRESS_FIELDS[i]] = this.words[at + i] | 0;
    return progress;
  }

  /** Where the plan stands in this scanner's memory. */
  placeOf(plan: Plan): number {
    if (plan !== this.#plan) this.write(this.#planVector, new Uint8Array(plan.words.buffer));
    this.#plan = plan;
    return this.words[this.#planVector >>> 2];
  }

  scan(plan: Plan, start: number, end: number, state: number): Progress {
    this.exports[plan.scan](this.placeOf(plan), start, end, state);
    return this.progress;
  }

  /** Where the rows, the fields, the items and the values of the last scan stand. */
  get columns(): { start: number; size: number }[] {
    return COLUMN_PARTS.map((part) => {
      const at = (this.exports.COLUMNS.value + VECTOR_BYTES * part) >>> 2;
      return { start: this.words[at], size: this.words[at + 1] };
    });
  }

  /** Takes another scanner's columns for its own. */
  setColumns(parts: readonly Uint8Array[]): void {
    for (const part of COLUMN_PARTS) this.write(this.exports.COLUMNS.value + VECTOR_BYTES * part, parts[part]);
  }

  /** JSON's keys match in any case, and the scanner knows only ASCII's. */
  #foldKey(table: number, key: number): number {
    if (key < 0 || this.#foldedKeys[key] !== undefined) return this.#foldedKeys[key] ?? key;
    const folded = foldCase(this.spelt(table, key));
    if (key < MOST_FOLDED_KEYS) this.#foldedKeys[key] = this.#internText(table, folded);
    else {
      this.exports.clearTable(table);
      this.#foldedKeys.length = 0;
    }
    return this.#internText(table, folded);
  }

  createTable(): number {
    return this.exports.createTable(Math.random() * 2 ** 32);
  }

  /** An empty table for a field of the file in hand. The next file gets the same one. */
  scratchTable(field: number): number {
    const table = this.#scratchTables.get(field) ?? this.createTable();
    this.#scratchTables.set(field, table);
    this.exports.clearTable(table);
    return table;
  }

  #internText(table: number, text: string): number {
    const { read, written } = encoder.encodeInto(
      text,
      this.bytes.subarray(this.#scratch, this.#scratch + MAX_LABEL_BYTES),
    );
    return read < text.length ? Stop.labelTooLong : this.exports.intern(table, this.#scratch, written);
  }

  /** The text's number in a table: its spelling. `text` is not empty. */
  internText(table: number, text: string): number {
    return checkedSpelling(this.#internText(table, text));
  }

  has(table: number, text: string): boolean {
    const bytes = encoder.encode(text);
    return this.exports.hasString(table, this.write(this.output, bytes), bytes.length) === 1;
  }

  internPair(table: number, first: number, second: number): number {
    const { words } = this;
    words[this.#scratch >>> 2] = first;
    words[(this.#scratch >>> 2) + 1] = second;
    return checkedSpelling(this.exports.intern(table, this.#scratch, 8));
  }

  /** For printable ASCII: the spelling of its lower case, or with `keepsCase` its own. Negative for any other text. */
  foldPlain(table: number, spelling: number, keepsCase: boolean): number {
    return this.exports.foldPlain(table, spelling, keepsCase ? 0 : this.#scratch);
  }

  /** A hash that leaves out case, zeros and all but ASCII's letters and digits. */
  printOf(text: string): number {
    const bytes = encoder.encode(text);
    return this.exports.printOf(this.write(this.output, bytes), bytes.length);
  }

  /** Where a spelling's text starts, which is also where the one before it ends. */
  startOf(table: number, spelling: number): number {
    return this.exports.startOf(table, spelling) >>> 0;
  }

  /** All of a table's strings, end to end, and where each starts. */
  copyOf(table: number): { text: Uint8Array; starts: Uint32Array } {
    const count = this.exports.countOf(table);
    const startsAt = this.exports.startsOf(table) >>> 2;
    const text = this.bytes.slice(this.startOf(table, 0), this.startOf(table, count));
    return { text, starts: this.words.slice(startsAt, startsAt + count + 1) };
  }

  spelt(table: number, spelling: number): string {
    return this.text(this.startOf(table, spelling), this.startOf(table, spelling + 1));
  }
}

function checkedSpelling(spelling: number): number {
  if (spelling < 0) throw faultError(spelling);
  return spelling;
}
