// The entries of a zip archive, each as a stream. Libraries give an entry whole, or read the archive only from its start.
import { type Blocks, blocksOf } from '../bytes/blocks.js';
import { TraceError } from '../outcome.js';

export interface ZipEntry {
  /** Unpacked. The stream fails if it gives more. */
  size: number;
  open(): Blocks;
}

const END = 0x06054b50;
const END_64_LOCATOR = 0x07064b50;
const ENTRY = 0x02014b50;
const STORED = 0;
const DEFLATED = 8;
const IN_ZIP_64 = 0xffffffff;
const LONGEST_END = 22 + 65535;
const GZIP_HEADER = Uint8Array.of(0x1f, 0x8b, DEFLATED, 0, 0, 0, 0, 0, 0, 0);

export function unreadable(why: string): TraceError {
  return new TraceError(`this spreadsheet workbook cannot be read (${why}): save the sheet as CSV`);
}

async function* atMost(size: number, blocks: Blocks): Blocks {
  let left = size;
  try {
    for await (const block of blocks) {
      left -= block.length;
      if (left < 0) break;
      yield block;
    }
  } catch (error) {
    if (!(error instanceof TraceError)) throw error;
    left = -1;
  }
  if (left !== 0) throw unreadable('a part of it is damaged');
}

/** With a header and a checksum around it, an entry is gzip, which the host may unpack faster, and which is checked. */
async function* asGzip(data: Uint8Array, checksum: number, size: number): Blocks {
  yield GZIP_HEADER;
  yield* blocksOf(data);
  yield new Uint8Array(Uint32Array.of(checksum, size).buffer);
}

function readDirectory(bytes: Uint8Array, gunzip: (blocks: Blocks) => Blocks): Map<string, ZipEntry> {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const u16 = (at: number) => view.getUint16(at, true);
  const u32 = (at: number) => view.getUint32(at, true);
  const u64 = (at: number): number => Number(view.getBigUint64(at, true));
  let end = bytes.length - 22;
  while (u32(end) !== END) end = bytes.length - end < LONGEST_END ? end - 1 : -1;
  const entries = new Map<string, ZipEntry>();
  let at = end >= 20 && u32(end - 20) === END_64_LOCATOR ? u64(u64(end - 12) + 48) : u32(end + 16);
  for (; u32(at) === ENTRY; at += 46 + u16(at + 28) + u16(at + 30) + u16(at + 32)) {
    const isLocked = u16(at + 8) & 1;
    const method = u16(at + 10);
    const checksum = u32(at + 16);
    const extras = at + 46 + u16(at + 28);
    let wide = extras;
    while (wide < extras + u16(at + 30) && u16(wide) !== 1) wide += 4 + u16(wide + 2);
    let wides = 0;
    const [size, packed, header] = [24, 20, 42].map((field) =>
      u32(at + field) === IN_ZIP_64 ? u64(wide + 4 + 8 * wides++) : u32(at + field),
    );
    const start = header + 30 + u16(header + 26) + u16(header + 28);
    const data = bytes.subarray(start, start + packed);
    const open = (): Blocks => {
      if (isLocked || (method !== STORED && method !== DEFLATED))
        throw unreadable('it is locked, or packed in a rare way');
      return atMost(size, blocksOf(method === STORED ? data : gunzip(asGzip(data, checksum, size))));
    };
    const name = new TextDecoder().decode(bytes.subarray(at + 46, extras));
    entries.set(name.replaceAll('\\', '/').replace(/^\//, '').toLowerCase(), { size, open });
  }
  return entries;
}

/** By name in lower case, since a workbook's parts are named in any. */
export function zipEntries(bytes: Uint8Array, gunzip: (blocks: Blocks) => Blocks): Map<string, ZipEntry> {
  try {
    return readDirectory(bytes, gunzip);
  } catch (error) {
    throw error instanceof RangeError ? unreadable('it is cut off or damaged') : error;
  }
}
