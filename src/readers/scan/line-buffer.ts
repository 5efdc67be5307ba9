import { TraceError } from '../outcome.js';
import { faultError, OPEN_QUOTE, PADDING, type Scanner } from './scanner.js';

/** The longest line, CSV row or JSON record. */
export const MAX_LINE_BYTES = 2 ** 24;

const LINE_FEED = 10;
const CARRIAGE_RETURN = 13;

/** What a scan left, as in assembly/scanner/progress.ts. */
export interface Progress {
  rows: number;
  emptyRows: number;
  comments: number;
}

export function tooLong(what: string, line: number): TraceError {
  return new TraceError(`this ${what} is longer than the limit of ${MAX_LINE_BYTES / 2 ** 20} MiB`, line);
}

/** Holds text in the scanner's memory, hands whole lines to a scan, and keeps what the scan leaves for later. */
export class LineBuffer {
  /** The number of the first line not yet consumed. */
  line = 1;
  /** Three areas for the scan's results, sized for the worst case: a cell in every byte, a row in every second one. */
  outputs: number[] = [];
  readonly #scanner: Scanner;
  readonly #scan: (start: number, end: number) => void;
  readonly #consume: (progress: Progress) => void;
  #start = 0;
  #room = 0;
  #length = 0;
  #isInQuote = false;

  constructor(scanner: Scanner, scan: (start: number, end: number) => void, consume: (progress: Progress) => void) {
    this.#scanner = scanner;
    this.#scan = scan;
    this.#consume = consume;
    ({ start: this.#start, room: this.#room, outputs: this.outputs } = scanner.lineArea);
  }

  push(block: Uint8Array): void {
    for (let at = 0; at < block.length; ) {
      const part = block.subarray(at, at + MAX_LINE_BYTES + 2 - this.#length);
      at += part.length;
      this.#append(part);
      // A final CR waits: it may be half of a CRLF.
      const text = this.#scanner.bytes.subarray(this.#start, this.#start + this.#length);
      const oldLength = this.#length - part.length;
      let end = this.#length - (text.at(-1) === CARRIAGE_RETURN ? 1 : 0);
      while (end >= oldLength && end > 0 && text[end - 1] !== LINE_FEED && text[end - 1] !== CARRIAGE_RETURN) end--;
      if (end >= oldLength && end > 0) this.#scanUpTo(end);
      if (this.#length > MAX_LINE_BYTES + 1)
        throw tooLong(this.#isInQuote ? 'row, whose quote is still open,' : 'line', this.line);
    }
  }

  end(): void {
    if (this.#length === 0) return;
    this.#append(Uint8Array.of(LINE_FEED));
    this.#scanUpTo(this.#length);
    if (this.#isInQuote) throw faultError(OPEN_QUOTE, this.line);
  }

  #append(part: Uint8Array): void {
    const scanner = this.#scanner;
    if (this.#length + part.length > this.#room) {
      this.#room = Math.min(2 * (this.#length + part.length), MAX_LINE_BYTES + 3);
      const start = scanner.allocate(this.#room + 2 * PADDING) + PADDING;
      this.outputs = [8, 6, 6].map((bytesPerByte) => scanner.allocate(bytesPerByte * this.#room + PADDING));
      scanner.bytes.copyWithin(start, this.#start, this.#start + this.#length);
      this.#start = start;
      scanner.lineArea = { start, room: this.#room, outputs: this.outputs };
    }
    scanner.bytes.set(part, this.#start + this.#length);
    this.#length += part.length;
  }

  #scanUpTo(end: number): void {
    const scanner = this.#scanner;
    const progressAt = scanner.exports.PROGRESS.value >>> 2;
    scanner.words[progressAt] = this.line;
    this.#scan(this.#start, this.#start + end);
    const [line, code, rest, rows, emptyRows, comments] = scanner.words.subarray(progressAt, progressAt + 6);
    const fault = code | 0;
    this.#isInQuote = fault === OPEN_QUOTE;
    if (fault < 0 && fault > OPEN_QUOTE) throw faultError(fault, line);
    // The rows before a misplaced quote are sound, and detection wants to see them.
    this.#consume({ rows, emptyRows, comments });
    if (fault < OPEN_QUOTE) throw faultError(fault, line);
    this.line = line;
    scanner.bytes.copyWithin(this.#start, rest, this.#start + this.#length);
    this.#length -= rest - this.#start;
  }
}
