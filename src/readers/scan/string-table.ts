import { MAX_LABEL_BYTES } from '../../wasm/scanner-layout.generated.js';
import { faultError } from './faults.js';
import type { ScannerMemory } from './memory.js';

const encoder = new TextEncoder();

/** A hash table in the scanner, which gives each distinct string of bytes an id, counting from 0. */
export class StringTable {
  constructor(
    private readonly memory: ScannerMemory,
    readonly address = memory.exports.createTable(Math.random() * 2 ** 32),
  ) {}

  get count(): number {
    return this.memory.exports.countOf(this.address);
  }

  /** Where a string starts in the memory, which is also where the one before it ends. */
  startOf(id: number): number {
    return this.memory.exports.startOf(this.address, id) >>> 0;
  }

  text(id: number): string {
    return this.memory.text(this.startOf(id), this.startOf(id + 1));
  }

  /** Writes a text to the scratch, and returns its bytes. Of one that is too long, it writes just enough to be refused. */
  #place(text: string): number {
    const { bytes, scratch } = this.memory;
    return encoder.encodeInto(text, bytes.subarray(scratch, scratch + MAX_LABEL_BYTES + 4)).written;
  }

  #internScratch(length: number): number {
    const id = this.memory.exports.intern(this.address, this.memory.scratch, length);
    if (id < 0) throw faultError(id);
    return id;
  }

  /** `text` is not empty. */
  intern(text: string): number {
    return this.#internScratch(this.#place(text));
  }

  internPair(first: number, second: number): number {
    const { words, scratch } = this.memory;
    words[scratch >>> 2] = first;
    words[(scratch >>> 2) + 1] = second;
    return this.#internScratch(8);
  }

  has(text: string): boolean {
    return this.memory.exports.has(this.address, this.memory.scratch, this.#place(text)) === 1;
  }

  /** Whether it is printable ASCII, which needs no cleaning. */
  isPlain(id: number): boolean {
    return this.memory.exports.foldPlain(this.address, id, 0) >= 0;
  }

  /** The first string from `id` on that is not plain, or with `orCapital` has a capital. Else `count`. */
  plainUpTo(id: number, orCapital = false): number {
    return this.memory.exports.plainUpTo(this.address, id, Number(orCapital));
  }

  /** For a plain string: the id of its lower case. Negative for any other. */
  lowerCaseOf(id: number): number {
    return this.memory.exports.foldPlain(this.address, id, this.memory.scratch);
  }

  clear(): void {
    this.memory.exports.clearTable(this.address);
  }
}
