import { describe, printable } from '../../core/text.js';
import { concat } from '../bytes/blocks.js';
import { TraceError } from '../outcome.js';
import { MAX_LINE_BYTES, tooLong } from '../scan/line-buffer.js';

export type JsonFormat = 'json' | 'jsonl' | 'json-keyed';

const MAX_DEPTH = 64;

const [QUOTE, BACKSLASH, COMMA, COLON, LINE_FEED, CARRIAGE_RETURN] = [34, 92, 44, 58, 10, 13];
const [OPEN_ARRAY, CLOSE_ARRAY, OPEN_OBJECT, CLOSE_OBJECT] = [91, 93, 123, 125];

const decoder = new TextDecoder();

/** JSON.parse would round a long id, and make 1.0 the same label as 1. Such numbers are parsed as their text. */
function parseKeepingNumbers(text: string): unknown {
  const value: unknown = JSON.parse(text);
  if (!/\d{16}|\d[.eE][-+]?\d|-0/.test(text)) return value;
  let isInString = false;
  const quoted = text.replace(/\\.|"|-?\d[-+.\deE]*/g, (token) => {
    if (token === '"') isInString = !isInString;
    return isInString || token === '"' ? token : `"${token}"`;
  });
  return JSON.parse(quoted);
}

/**
 * Finds where each record starts and ends, so that a file of any length is parsed a record at a time.
 * Records are the arrays and objects in one outer array, the values of one outer object, or those that follow each other.
 */
export class JsonRecords {
  line = 1;
  readonly #onRecord: (record: unknown, line: number) => void;
  /** What may come next between records. */
  #expects: 'open' | 'first' | 'record' | 'colon' | 'value' | 'comma' | 'nothing' | 'any';
  #depth = 0;
  #isInString = false;
  #isEscaped = false;
  #previous = 0;
  #recordLine = 0;
  #parts: Uint8Array[] = [];
  #partBytes = 0;

  readonly #isKeyed: boolean;

  constructor(format: JsonFormat, onRecord: (record: unknown, line: number) => void) {
    this.#expects = format === 'jsonl' ? 'any' : 'open';
    this.#isKeyed = format === 'json-keyed';
    this.#onRecord = onRecord;
  }

  push(block: Uint8Array): void {
    let start = 0;
    for (let at = 0; at < block.length; at++) {
      const byte = block[at];
      if (byte === CARRIAGE_RETURN || byte === LINE_FEED) {
        if (this.#isInString) throw new TraceError('a quote is opened and never closed', this.line);
        if (byte === CARRIAGE_RETURN || (at > 0 ? block[at - 1] : this.#previous) !== CARRIAGE_RETURN) this.line++;
      } else if (this.#isInString) {
        if (this.#isEscaped) this.#isEscaped = false;
        else if (byte === BACKSLASH) this.#isEscaped = true;
        else if (byte === QUOTE) this.#isInString = false;
      } else if (this.#depth === 0) {
        start = at;
        if (byte > 32) this.#betweenRecords(byte, block.subarray(at, at + 20));
      } else if (byte === QUOTE) {
        this.#isInString = true;
      } else if (byte === OPEN_ARRAY || byte === OPEN_OBJECT) {
        if (++this.#depth > MAX_DEPTH)
          throw new TraceError(`the nesting is deeper than the limit of ${MAX_DEPTH}`, this.line);
      } else if ((byte === CLOSE_ARRAY || byte === CLOSE_OBJECT) && --this.#depth === 0) {
        this.#keep(block.subarray(start, at + 1));
        this.#emit();
      }
    }
    if (this.#depth > 0) this.#keep(block.subarray(start));
    this.#previous = block.at(-1) ?? this.#previous;
  }

  end(): void {
    if (this.#depth > 0) throw new TraceError('the JSON record that starts here is cut off', this.#recordLine);
    if (this.#expects !== 'any' && this.#expects !== 'nothing')
      throw new TraceError('the JSON array is cut off', this.line);
  }

  #betweenRecords(byte: number, ahead: Uint8Array): void {
    const expects = this.#expects;
    const [open, close] = this.#isKeyed ? [OPEN_OBJECT, CLOSE_OBJECT] : [OPEN_ARRAY, CLOSE_ARRAY];
    const isAtEntry = expects === 'first' || expects === 'record';
    const isAtRecord = expects === 'any' || (this.#isKeyed ? expects === 'value' : isAtEntry);
    if (expects === 'open' && byte === open) this.#expects = 'first';
    else if (expects === 'comma' && byte === COMMA) this.#expects = 'record';
    else if ((expects === 'comma' || expects === 'first') && byte === close) this.#expects = 'nothing';
    else if (this.#isKeyed && isAtEntry && byte === QUOTE) [this.#isInString, this.#expects] = [true, 'colon'];
    else if (expects === 'colon' && byte === COLON) this.#expects = 'value';
    else if (isAtRecord && (byte === OPEN_ARRAY || byte === OPEN_OBJECT)) {
      if (expects !== 'any') this.#expects = 'comma';
      this.#depth = 1;
      this.#recordLine = this.line;
    } else {
      const wanted = {
        open: `"${String.fromCharCode(open)}"`,
        comma: `"," or "${String.fromCharCode(close)}"`,
        colon: '":"',
        nothing: 'nothing after the array (for JSON Lines pass --format jsonl)',
      }[expects as string];
      throw new TraceError(
        `expected ${wanted ?? 'an array or an object'}, but found ${describe(decoder.decode(ahead))}`,
        this.line,
      );
    }
  }

  #keep(part: Uint8Array): void {
    this.#parts.push(part);
    this.#partBytes += part.length;
    if (this.#partBytes > MAX_LINE_BYTES) throw tooLong('JSON record', this.#recordLine);
  }

  #emit(): void {
    const text = decoder.decode(this.#parts.length === 1 ? this.#parts[0] : concat(this.#parts));
    this.#parts = [];
    this.#partBytes = 0;
    try {
      this.#onRecord(parseKeepingNumbers(text), this.#recordLine);
    } catch (error) {
      if (error instanceof SyntaxError)
        throw new TraceError(`this is not valid JSON: ${printable(error.message)}`, this.#recordLine);
      throw error instanceof TraceError ? error.at(this.#recordLine) : error;
    }
  }
}
