import { withRoom } from '../../core/batch.js';
import type { ScannerExports } from '../../wasm/boundary.js';
import { MAX_LABEL_BYTES, Vector } from '../../wasm/scanner-layout.generated.js';
import type { StandIns } from './stand-ins.js';

const START = Vector.indexOf('start');
const SIZE = Vector.indexOf('size');
const decoder = new TextDecoder('utf-8', { ignoreBOM: true });

/** The memory of one scanner. Its allocator frees nothing, so whoever is at work uses the same few vectors. */
export class ScannerMemory {
  /** The vectors for the text to scan, and for results that are taken out at once. */
  readonly input: number;
  readonly output: number;
  /** Room for one label, and for what the scanner reads past it. */
  readonly scratch: number;
  readonly #copies: Record<string, Uint8Array<ArrayBuffer>> = {};
  #bytes = new Uint8Array(0);
  #words = new Uint32Array(0);

  constructor(
    readonly exports: ScannerExports,
    readonly standIns: StandIns,
  ) {
    [this.input, this.output] = [exports.createVector(), exports.createVector()];
    this.scratch = exports.allocate(MAX_LABEL_BYTES + 32) >>> 0;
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

  startOf(vector: number): number {
    return this.words[(vector >>> 2) + START];
  }

  sizeOf(vector: number): number {
    return this.words[(vector >>> 2) + SIZE];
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

  /** The `bytes` that `fill` puts out, copied since the memory may grow. The next call for that `use` overwrites them. */
  takeOutput(use: string, bytes: number, fill: (output: number) => void): ArrayBuffer {
    const output = this.resize(this.output, bytes);
    fill(output);
    this.#copies[use] = withRoom(this.#copies[use] ?? new Uint8Array(), bytes);
    this.#copies[use].set(this.bytes.subarray(output, output + bytes));
    return this.#copies[use].buffer;
  }

  text(start: number, end: number): string {
    return this.standIns.realTextOf(decoder.decode(this.bytes.subarray(start, end)));
  }
}
