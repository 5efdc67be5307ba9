// Hosts' own DecompressionStreams disagree on a file of several members: some refuse it, and some drop a part in silence.
import { TraceError } from '../outcome.js';
import { BLOCK_BYTES, type Blocks } from './blocks.js';

/** zlib's largest window, plus 16 for a gzip header. */
const GZIP_WINDOW = 31;

export function damagedGzip(): TraceError {
  return new TraceError('the gzip data is cut off or damaged');
}

/** Unpacks every member, and checks each one's checksum. Zeros may stand between and behind them, as on a tape. */
export async function* gunzip(blocks: Blocks): Blocks {
  const zlib = await import('../../vendor/pako.js');
  const stream = new zlib.ZStream();
  zlib.zlibInflateInit2(stream, GZIP_WINDOW);
  const output = new Uint8Array(BLOCK_BYTES);
  let isInMember = false;
  Object.assign(stream, { output, next_out: 0, avail_out: BLOCK_BYTES });

  for await (const input of blocks) {
    Object.assign(stream, { input, next_in: 0, avail_in: input.length });
    while (stream.avail_in > 0) {
      if (!isInMember && input[stream.next_in] === 0) {
        stream.next_in++;
        stream.avail_in--;
        continue;
      }
      const status = zlib.zlibInflate(stream, zlib.Z_NO_FLUSH);
      if (status !== zlib.Z_OK && status !== zlib.Z_STREAM_END) throw damagedGzip();
      isInMember = status === zlib.Z_OK;
      if (!isInMember) zlib.zlibInflateReset(stream);
      if (stream.avail_out > 0) continue;
      yield output;
      Object.assign(stream, { output, next_out: 0, avail_out: BLOCK_BYTES });
    }
  }
  if (isInMember) throw damagedGzip();
  if (stream.next_out > 0) yield output.subarray(0, stream.next_out);
}
