// A sheet's rows and cells, as ECMA-376 has them in part 1, 18.3.1.
import { describe } from '../../core/text.js';
import { type XmlHandlers, xmlReader } from '../bytes/xml.js';
import { textOfPart, withoutLine } from './parts.js';
import { unreadable, type ZipEntry } from './zip.js';

export interface RowHandlers {
  /** What a row or a cell does not state is undefined. A row may be started again, and then what it had is void. */
  startRow(number: string | undefined): void;
  cell(reference: string | undefined, style: string | undefined, type: string | undefined, text: string): void;
  endRow(): void;
}

// Rows as the common writers put them. These read them five times as fast as saxes, which gets every other row.
const PLAIN_ROW = /<row(?: r="(\d+)")?(?: (?!r=)[\w:]+="[^"<&]*")*>/y;
const PLAIN_CELL =
  /<c(?: r="([A-Z]+)\d+")?(?: s="(\d+)")?(?: t="(\w+)")?(?: ?\/>|>(?:<f>[^<&]*<\/f>)?(?:<v>([^<&\r]*)<\/v>|<is><t>([^<&\r]*)<\/t><\/is>)?<\/c>)/y;
const ROW_END = '</row>';
const LONGEST_PLAIN_ROW = 2 ** 20;

/** Gathers a value: a <v>, or the <t> runs of a string without their phonetic guides. Some writers give both. */
export class ValueText implements XmlHandlers {
  #texts = { v: '', t: '' };
  #wanted: 'v' | 't' | undefined;
  #isInGuide = false;

  open(name: string): void {
    if (name === 'rPh') this.#isInGuide = true;
    this.#wanted = (name === 'v' || name === 't') && !this.#isInGuide ? name : undefined;
  }

  close(name: string): void {
    if (name === 'rPh') this.#isInGuide = false;
    this.#wanted = undefined;
  }

  readonly text = (text: string): void => {
    if (this.#wanted) this.#texts[this.#wanted] += text;
  };

  take(type?: string): string {
    const { v, t } = this.#texts;
    this.#texts = { v: '', t: '' };
    return type === 'inlineStr' ? t || v : v || t;
  }
}

/** From 0, for a reference such as B7. */
export function columnOf(reference: string): number {
  let column = 0;
  for (let at = 0; at < reference.length && reference.charCodeAt(at) > 64; at++)
    column = 26 * column + (reference.charCodeAt(at) & 31);
  if (column > 26 ** 3) throw unreadable(`it has a cell ${describe(reference)}`);
  return column - 1;
}

/** Whether the text from `start` is one plain row, whose end tag stands at `end`. */
function readPlainRow(text: string, start: number, end: number, rows: RowHandlers): boolean {
  PLAIN_ROW.lastIndex = start;
  const row = PLAIN_ROW.exec(text);
  if (!row) return false;
  rows.startRow(row[1]);
  for (PLAIN_CELL.lastIndex = PLAIN_ROW.lastIndex; PLAIN_CELL.lastIndex < end; ) {
    const cell = PLAIN_CELL.exec(text);
    if (!cell) return false;
    rows.cell(cell[1], cell[2], cell[3], cell[4] ?? cell[5] ?? '');
  }
  rows.endRow();
  return true;
}

/** Yields after each block. */
export async function* readRows(part: ZipEntry, rows: RowHandlers): AsyncGenerator<void> {
  const value = new ValueText();
  let cell: Record<string, string> = {};
  let isBetweenRows = false;
  const xml = await xmlReader({
    open(name, attributes) {
      if (name === 'c') cell = attributes;
      else if (name === 'row') rows.startRow(attributes.r);
      else value.open(name);
    },
    close(name) {
      isBetweenRows = name === 'row';
      if (isBetweenRows) rows.endRow();
      else if (name === 'c') rows.cell(cell.r, cell.s, cell.t, value.take(cell.t));
      else value.close(name);
    },
    text: value.text,
  });
  /** Only a row that the text's last character ends leaves the parser between rows. */
  const parse = (text: string): void => {
    xml.write(text.slice(0, -1));
    isBetweenRows = false;
    xml.write(text.slice(-1));
  };
  let text = '';
  try {
    for await (const block of textOfPart(part)) {
      text += block;
      let start = 0;
      for (let end = text.indexOf(ROW_END); end >= 0; end = text.indexOf(ROW_END, start)) {
        if (!(isBetweenRows && readPlainRow(text, start, end, rows))) parse(text.slice(start, end + ROW_END.length));
        start = end + ROW_END.length;
      }
      text = text.slice(start);
      if (text.length > LONGEST_PLAIN_ROW) {
        parse(text);
        text = '';
      }
      yield;
    }
    parse(text);
    xml.close();
    yield;
  } catch (error) {
    throw withoutLine(error);
  }
}
