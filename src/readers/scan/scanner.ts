import { compile, decodeModule, instantiate, type ScannerExports } from '../../wasm/boundary.js';
import { scalar } from '../../wasm/scanner.generated.js';
import { TraceError } from '../outcome.js';

// As in assembly/scanner/table.ts and cells.ts.
const MAX_LABEL_BYTES = 65536;
const MAX_SPELLINGS = 20_000_000;
const LABEL_TOO_LONG = -1;
export const OPEN_QUOTE = -3;
const FAULTS: Record<number, string> = {
  [LABEL_TOO_LONG]: `a label is longer than the limit of ${MAX_LABEL_BYTES / 1024} KiB`,
  [-2]: `there are more distinct labels than the limit of ${MAX_SPELLINGS / 1e6} million`,
  [OPEN_QUOTE]: 'a quote is opened and never closed',
  [-4]: 'a quoted cell goes on after its closing quote: a quote is missing, or one inside it is not doubled',
};

/** The scanner reads whole 64-bit words, past the end of its input. */
export const PADDING = 16;

const FIRST_BYTES = 2 ** 26;

const encoder = new TextEncoder();
const decoder = new TextDecoder('utf-8', { ignoreBOM: true });
let module: WebAssembly.Module | undefined;

export function faultError(code: number, line?: number): TraceError {
  return new TraceError(FAULTS[code], line).mendedBy(...(code <= OPEN_QUOTE ? [{ quotes: false }] : []));
}

/** One instance of the scanner, for one input. */
export class Scanner {
  readonly exports: ScannerExports;
  /** Where a LineBuffer holds its text and its results. Only one is at work at a time, and the allocator frees nothing. */
  lineArea = { start: 0, room: 0, outputs: [] as number[] };
  readonly #scratch: number;
  #bytes = new Uint8Array(0);
  #words = new Uint32Array(0);

  /** `mostBytes` is for a scanner that will see only a sample. */
  constructor(mostBytes = Infinity) {
    module ??= compile(decodeModule(scalar));
    this.exports = instantiate<ScannerExports>(module, FIRST_BYTES, mostBytes);
    this.#scratch = this.allocate(MAX_LABEL_BYTES + PADDING);
  }

  // Any call can grow the memory, which empties the old views.
  get bytes(): Uint8Array {
    if (this.#bytes.length === 0) this.#bytes = new Uint8Array(this.exports.memory.buffer);
    return this.#bytes;
  }

  get words(): Uint32Array {
    if (this.#words.length === 0) this.#words = new Uint32Array(this.exports.memory.buffer);
    return this.#words;
  }

  allocate(bytes: number): number {
    return this.exports.allocate(bytes) >>> 0;
  }

  text(start: number, end: number): string {
    return decoder.decode(this.bytes.subarray(start, end));
  }

  createTable(): number {
    return this.exports.createTable(Math.random() * 2 ** 32);
  }

  /** The number of these bytes in a table: their spelling. */
  intern(table: number, start: number, length: number): number {
    const spelling = this.exports.intern(table, start, length);
    if (spelling < 0) throw faultError(spelling);
    return spelling;
  }

  /** `text` is not empty. */
  internText(table: number, text: string): number {
    const { read, written } = encoder.encodeInto(
      text,
      this.bytes.subarray(this.#scratch, this.#scratch + MAX_LABEL_BYTES),
    );
    if (read < text.length) throw faultError(LABEL_TOO_LONG);
    return this.intern(table, this.#scratch, written);
  }

  internPair(table: number, first: number, second: number): number {
    const { words } = this;
    words[this.#scratch >>> 2] = first;
    words[(this.#scratch >>> 2) + 1] = second;
    return this.intern(table, this.#scratch, 8);
  }

  /** For printable ASCII: the spelling of its lower case, or with `keepsCase` its own. Negative for any other text. */
  foldPlain(table: number, spelling: number, keepsCase: boolean): number {
    return this.exports.foldPlain(table, spelling, keepsCase ? 0 : this.#scratch);
  }

  /** All of a table's strings, end to end, and where each starts. */
  copyOf(table: number): { text: Uint8Array; starts: Uint32Array } {
    const count = this.exports.countOf(table);
    const [start, end] = [0, count].map((spelling) => this.exports.startOf(table, spelling) >>> 0);
    const startsAt = this.exports.startsOf(table) >>> 2;
    return { text: this.bytes.slice(start, end), starts: this.words.slice(startsAt, startsAt + count + 1) };
  }

  spelt(table: number, spelling: number): string {
    return this.text(this.exports.startOf(table, spelling) >>> 0, this.exports.startOf(table, spelling + 1) >>> 0);
  }
}
