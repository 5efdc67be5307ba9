// Everything after this stage sees valid UTF-8, in blocks that end between characters.
import { type ReadInfo, TraceError } from '../outcome.js';
import { type Blocks, concat } from './blocks.js';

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
function isAscii(bytes: Uint8Array): boolean {
  const count = (bytes.length >> 4) << 2;
  const words = new Int32Array(bytes.buffer, bytes.byteOffset, count);
  let bits = 0;
  for (let i = 0; i < count; i += 4) bits |= words[i] | words[i + 1] | words[i + 2] | words[i + 3];
  return (bits & 0x80808080) === 0 && bytes.subarray(4 * count).every((byte) => byte < 0x80);
}

function isUtf8(bytes: Uint8Array): boolean {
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
  return isUtf8(block.subarray(0, end)) ? end : safeEnd(block.subarray(0, end));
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

async function* betweenCharacters(blocks: Blocks): Blocks {
  let carried: Uint8Array<ArrayBuffer> = new Uint8Array(0);
  let held: Uint8Array<ArrayBuffer> | undefined;
  for await (const block of blocks) {
    if (held) {
      carried = held.subarray(safeEnd(held));
      yield held.subarray(0, held.length - carried.length);
    }
    held = carried.length > 0 ? concat([carried, block]) : block;
  }
  if (held) yield held;
}

/** Passes UTF-8 through. If the first bytes that are not ASCII are not UTF-8 either, it may take Windows-1252. */
async function* checkUtf8(source: Blocks, mayFallBack: boolean, info: ReadInfo): Blocks {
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

export function toUtf8(blocks: Blocks, head: Uint8Array, encoding: string | undefined, info: ReadInfo): Blocks {
  const marked = markedEncoding(head);
  // "utf-16" names no byte order, so there the mark decides.
  const stated = encoding?.toLowerCase() === 'utf-16' ? (marked ?? encoding) : (encoding ?? marked);
  info.encoding = new TextDecoder(stated).encoding;
  return info.encoding === 'utf-8' ? checkUtf8(blocks, stated === undefined, info) : transcode(blocks, info.encoding);
}
