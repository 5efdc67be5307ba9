// Everything after this stage sees valid UTF-8, in blocks that end between characters.
import type { Host } from '../host.js';
import { type ReadInfo, TraceError } from '../outcome.js';
import { BLOCK_BYTES, type Blocks, concat } from './blocks.js';

const encoder = new TextEncoder();
const strictDecoder = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });

/** The encoding that the first bytes make plain: by a byte-order mark, or by the zeros of UTF-16. */
function markedEncoding(head: Uint8Array): string | undefined {
  if (head[0] === 0xef && head[1] === 0xbb && head[2] === 0xbf) return 'utf-8';
  if (head[0] === 0xff && head[1] === 0xfe) return 'utf-16le';
  if (head[0] === 0xfe && head[1] === 0xff) return 'utf-16be';
  const sample = head.subarray(0, 4096);
  const [even, odd] = [0, 1].map((side) => sample.filter((byte, i) => byte === 0 && i % 2 === side).length);
  if (odd > sample.length / 4 && even < odd / 8) return 'utf-16le';
  if (even > sample.length / 4 && odd < even / 8) return 'utf-16be';
  return undefined;
}

/** Several times as fast as asking the decoder, which makes a string. */
function hasOnlyAscii(bytes: Uint8Array): boolean {
  const words = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let at = 0;
  let bits = 0;
  for (const last = bytes.length - 8; at <= last; at += 8)
    bits |= words.getInt32(at, true) | words.getInt32(at + 4, true);
  return (bits & 0x80808080) === 0 && bytes.subarray(at).every((byte) => byte < 0x80);
}

function decodes(bytes: Uint8Array): boolean {
  try {
    strictDecoder.decode(bytes);
    return true;
  } catch {
    return false;
  }
}

/** Where the last character starts if it may go on in the next block, else the end. */
function safeEnd(block: Uint8Array): number {
  for (let at = block.length - 1; at >= 0 && at >= block.length - 3 && block[at] >= 0x80; at--) {
    if (block[at] >= 0xc0) return at;
  }
  return block.length;
}

/** How many of the first bytes are valid: up to where a lenient decoder had to replace something. */
function validLength(block: Uint8Array): number {
  const mended = encoder.encode(new TextDecoder('utf-8', { ignoreBOM: true }).decode(block));
  const differs = block.findIndex((byte, i) => byte !== mended[i]);
  const end = differs < 0 ? block.length : differs;
  return decodes(block.subarray(0, end)) ? end : safeEnd(block.subarray(0, end));
}

async function* transcode(blocks: Blocks, encoding: string, first?: Uint8Array): Blocks {
  const decoder = new TextDecoder(encoding, { fatal: true });
  // Always as a stream: otherwise some Node releases read Windows-1252 as Latin-1.
  const decode = (block?: Uint8Array): Uint8Array<ArrayBuffer> => {
    try {
      return encoder.encode(decoder.decode(block, { stream: block !== undefined }));
    } catch {
      throw new TraceError(`from here on the text is cut off, or not ${encoding}: pass --encoding`);
    }
  };
  if (first) yield decode(first);
  for await (const block of blocks) yield decode(block);
  yield decode();
}

export async function* betweenCharacters(blocks: Blocks): Blocks {
  let carried = new Uint8Array(0);
  for await (const block of blocks) {
    const joined = carried.length > 0 ? concat([carried, block]) : block;
    // Only the last block is short.
    const end = block.length < BLOCK_BYTES ? joined.length : safeEnd(joined);
    carried = new Uint8Array(joined.subarray(end));
    yield joined.subarray(0, end);
  }
  if (carried.length > 0) yield carried;
}

/** Passes UTF-8 through. If the first bytes that are not ASCII are not UTF-8 either, it may take Windows-1252. */
async function* checkUtf8(source: Blocks, mayFallBack: boolean, info: ReadInfo, host: Host): Blocks {
  const { isAscii = hasOnlyAscii, isUtf8 = decodes } = host;
  const blocks = betweenCharacters(source);
  let isFirst = true;
  for await (const block of blocks) {
    if (isAscii(block)) {
      yield block;
    } else if (isUtf8(block)) {
      mayFallBack = false;
      yield isFirst && block[0] === 0xef && block[1] === 0xbb && block[2] === 0xbf ? block.subarray(3) : block;
    } else {
      const valid = block.subarray(0, validLength(block));
      if (mayFallBack && isAscii(valid)) {
        info.encoding = 'windows-1252';
        info.warnings.push('The text is not UTF-8, so it was read as Windows-1252. If that is wrong, pass --encoding.');
        yield* transcode(blocks, info.encoding, block);
        return;
      }
      yield valid;
      throw new TraceError('this line has bytes that are not UTF-8: mend them, or pass --encoding');
    }
    isFirst = false;
  }
}

export function toUtf8(
  blocks: Blocks,
  head: Uint8Array,
  encoding: string | undefined,
  info: ReadInfo,
  host: Host,
): Blocks {
  const marked = markedEncoding(head);
  // "utf-16" names no byte order, so there the mark decides.
  const stated = encoding?.toLowerCase() === 'utf-16' ? (marked ?? encoding) : (encoding ?? marked);
  info.encoding = new TextDecoder(stated).encoding;
  return info.encoding === 'utf-8'
    ? checkUtf8(blocks, stated === undefined, info, host)
    : transcode(blocks, info.encoding);
}
