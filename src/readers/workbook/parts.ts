// A workbook's XML parts, and the small ones that every sheet needs. The sections named are those of ECMA-376, part 1.
import { ZIP_ARCHIVE } from '../bytes/binary.js';
import { type XmlHandlers, xmlReader } from '../bytes/xml.js';
import { TraceError } from '../outcome.js';
import { isDateFormat } from './cells.js';
import { unreadable, type ZipEntry } from './zip.js';

export interface Sheet {
  name: string;
  /** A sheet that is only a chart has none. */
  part?: ZipEntry;
}

export interface Book {
  sheets: Sheet[];
  is1904: boolean;
  /** By a cell's style. */
  showsDate: boolean[];
  strings?: ZipEntry;
}

/** For a part that is held in memory. */
export const MOST_HELD_BYTES = 2 ** 29;

export function tooLarge(what: string): TraceError {
  return new TraceError(`this workbook has more than the limit of ${what}: save the sheet as CSV`);
}

export async function* textOfPart(part: ZipEntry): AsyncGenerator<string> {
  let decoder: TextDecoder | undefined;
  for await (const block of part.open()) {
    decoder ??= new TextDecoder(block[0] === 0xff ? 'utf-16le' : block[0] === 0xfe ? 'utf-16be' : 'utf-8');
    yield decoder.decode(block, { stream: true });
  }
}

/** A line of a part's XML is nothing that a user could find. */
export function withoutLine(error: unknown): unknown {
  return error instanceof TraceError && error.line ? unreadable(error.reason) : error;
}

export async function parse(part: ZipEntry | undefined, handlers: XmlHandlers): Promise<void> {
  if (!part) return;
  if (part.size > MOST_HELD_BYTES)
    throw tooLarge(`${MOST_HELD_BYTES / 2 ** 20} MiB in its strings or another shared part`);
  const xml = await xmlReader(handlers);
  try {
    for await (const text of textOfPart(part)) xml.write(text);
    xml.close();
  } catch (error) {
    throw withoutLine(error);
  }
}

/** What the part at `path` points to, with the last word of each link's type. */
async function linksOf(
  entries: Map<string, ZipEntry>,
  path: string,
): Promise<{ id: string; type: string; path: string }[]> {
  const links: { id: string; type: string; path: string }[] = [];
  await parse(entries.get(path.replace(/[^/]*$/, '_rels/$&.rels')), {
    open(_, { Id: id, Type: type = '', Target: target }) {
      if (!target) return;
      const names: string[] = [];
      for (const name of `${/^[/\\]/.test(target) ? '' : `${path || '_'}/../`}${target}`.split(/[/\\]+/)) {
        if (name === '..') names.pop();
        else if (name !== '.' && name !== '') names.push(name.toLowerCase());
      }
      links.push({ id, type: type.slice(type.lastIndexOf('/') + 1), path: names.join('/') });
    },
  });
  return links;
}

/** 18.8.10 and 18.8.31. */
async function dateStylesOf(part: ZipEntry | undefined): Promise<boolean[]> {
  const codes = new Map<number, string>();
  const formats: number[] = [];
  let list = '';
  await parse(part, {
    open(name, { numFmtId = '0', formatCode = '' }) {
      if (/^(numFmts|cellXfs|cellStyleXfs|dxfs)$/.test(name)) list = name;
      else if (name === 'numFmt' && list === 'numFmts') codes.set(Number(numFmtId), formatCode);
      else if (name === 'xf' && list === 'cellXfs') formats.push(Number(numFmtId));
    },
  });
  const isDate = new Map([...new Set(formats)].map((id) => [id, isDateFormat(id, codes.get(id))]));
  return formats.map((id) => isDate.get(id) as boolean);
}

/** 18.2.19 and 18.2.28. */
export async function bookOf(entries: Map<string, ZipEntry>): Promise<Book> {
  const path = (await linksOf(entries, '')).find(({ type }) => type === 'officeDocument')?.path ?? 'xl/workbook.xml';
  if (!path.endsWith('.xml')) throw unreadable('it is in the binary form, .xlsb');
  if (!entries.has(path)) throw new TraceError(ZIP_ARCHIVE);
  const links = await linksOf(entries, path);
  const partOf = (type: string): ZipEntry | undefined =>
    entries.get(links.find((link) => link.type === type)?.path ?? `xl/${type.toLowerCase()}.xml`);
  const sheetPaths = new Map(links.map((link) => [link.id, link.type === 'worksheet' ? link.path : '']));
  const sheets: Sheet[] = [];
  let is1904 = false;
  await parse(entries.get(path), {
    open(name, attributes) {
      if (name === 'workbookPr') is1904 ||= /^(1|true)$/.test(attributes.date1904);
      if (name !== 'sheet') return;
      const [, id = ''] = Object.entries(attributes).find(([key]) => key.endsWith(':id')) ?? [];
      sheets.push({ name: attributes.name ?? '', part: entries.get(sheetPaths.get(id) ?? '') });
    },
  });
  if (sheets.length === 0) throw unreadable('it has no sheets');
  return { sheets, is1904, showsDate: await dateStylesOf(partOf('styles')), strings: partOf('sharedStrings') };
}
