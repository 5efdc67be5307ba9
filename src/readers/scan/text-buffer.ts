import { Stop } from '../../wasm/scanner-layout.generated.js';
import { TraceError } from '../outcome.js';
import type { Progress, Scanner } from './scanner.js';

/** The longest line, CSV row or JSON record. */
export const MAX_LINE_BYTES = 2 ** 24;

export const LINE_FEED = 10;
export const CARRIAGE_RETURN = 13;

/** Turns one form of UTF-8 text into requests, which it adds to the pending ones. */
export interface FormReader {
  /** The line that reading has reached. */
  readonly line: number;
  /** The block may be overwritten afterwards. */
  push(block: Uint8Array): void | Promise<void>;
  /** Reads all that is whole of what was pushed, where more would have followed. */
  flush(): void | Promise<void>;
  end(): void | Promise<void>;
}

/** A form that the scanner reads. */
export interface Syntax {
  /** Whether it is scanned in whole lines. Otherwise the scan itself finds what is whole. */
  byLines: boolean;
  scan(start: number, end: number): Progress;
  /** Takes what a scan from `start`, on `line`, left. After a pause it may add to the progress, to step over the row. */
  consume(progress: Progress, line: number, start: number): void;
  /** `openLine` is that of a row or a record that never ended. */
  end?(line: number, openLine?: number): void;
}

export function tooLong(what: string, line: number): TraceError {
  return new TraceError(`this ${what} is longer than the limit of ${MAX_LINE_BYTES / 2 ** 20} MiB`, line);
}

/** A final CR waits: it may be half of a CRLF. */
function beforeFinalReturn(text: Uint8Array): number {
  return text.length - Number(text.at(-1) === CARRIAGE_RETURN);
}

export function afterLastLine(text: Uint8Array): number {
  let end = beforeFinalReturn(text);
  while (end > 0 && text[end - 1] !== LINE_FEED && text[end - 1] !== CARRIAGE_RETURN) end--;
  return end;
}

/** Holds text in the scanner's memory, has it scanned, and keeps what is not whole yet for later. */
export class TextBuffer implements FormReader {
  readonly #scanner: Scanner;
  readonly #syntax: Syntax;
  #start = 0;
  #length = 0;
  /** The line of the first byte, and how many more the last scan saw of an open record. */
  #line = 1;
  #openLines = 0;
  #isOpen = false;
  #leftOver = 0;

  constructor(scanner: Scanner, syntax: Syntax) {
    this.#scanner = scanner;
    this.#syntax = syntax;
  }

  get line(): number {
    return this.#line + this.#openLines;
  }

  get isEmpty(): boolean {
    return this.#length === 0;
  }

  push(block: Uint8Array): void {
    for (let at = 0; at < block.length; ) {
      const part = block.subarray(at, at + MAX_LINE_BYTES + 2 - this.#length);
      at += part.length;
      this.#append(part);
      // A long row is tried again only when it has doubled, so that the time stays linear.
      if (this.#length > Math.min(2 * this.#leftOver, MAX_LINE_BYTES)) this.flush();
      if (this.#length <= MAX_LINE_BYTES + 1) continue;
      const row = this.#isOpen ? 'row, whose quote is still open,' : 'line';
      throw tooLong(this.#syntax.byLines ? row : 'JSON record', this.#line);
    }
  }

  /** For an empty buffer: takes a text whose scan has been made elsewhere, and whose columns the scanner now has. */
  pushScanned(text: Uint8Array, progress: Progress): void {
    this.#consume(progress, 0);
    this.#append(text.subarray(progress.bytes));
    this.#leftOver = this.#length;
  }

  flush(isLast = false): void {
    const text = this.#scanner.bytes.subarray(this.#start, this.#start + this.#length);
    const end =
      this.#start + (isLast ? text.length : this.#syntax.byLines ? afterLastLine(text) : beforeFinalReturn(text));
    let start = this.#start;
    for (let goesOn = true; goesOn && start < end; ) {
      const progress = this.#syntax.scan(start, end);
      this.#consume(progress, start);
      start += progress.bytes;
      goesOn = progress.stop === Stop.Paused;
    }
    this.#scanner.bytes.copyWithin(this.#start, start, this.#start + this.#length);
    this.#length -= start - this.#start;
    this.#scanner.bytes[this.#start + this.#length] = 0;
    this.#leftOver = this.#length;
  }

  end(): void {
    this.flush();
    if (this.#length > 0 && this.#syntax.byLines) this.#append(Uint8Array.of(LINE_FEED));
    this.flush(true);
    this.#syntax.end?.(this.line, this.#isOpen ? this.#line : undefined);
  }

  #append(part: Uint8Array): void {
    this.#start = this.#scanner.write(this.#scanner.input, part, this.#length);
    this.#length += part.length;
  }

  #consume(progress: Progress, start: number): void {
    this.#syntax.consume(progress, this.#line, start);
    this.#isOpen = progress.stop === Stop.Open;
    this.#openLines = Math.max(0, progress.seenLines - progress.lines);
    this.#line += progress.lines;
  }
}
