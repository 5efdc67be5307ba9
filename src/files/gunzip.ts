// Node's zlib unpacks on a thread of its own, and several times as fast as the readers' portable one.
import { createGunzip } from 'node:zlib';
import type { Blocks } from '../readers/bytes/blocks.js';
import { damagedGzip } from '../readers/bytes/gzip.js';

/** Each step of unpacking is started from this thread, so a step must last while this thread reads the one before. */
const STEP_BYTES = 2 ** 21;

/** Feeds zlib from `first` on, and returns what it left: it stops at a zero behind a member, in silence. */
async function* untilZeros(first: Uint8Array, blocks: Blocks): AsyncGenerator<Uint8Array, Uint8Array | undefined> {
  const stream = createGunzip({ chunkSize: STEP_BYTES, readableHighWaterMark: 2 * STEP_BYTES } as object);
  const feed = async (): Promise<Uint8Array | undefined> => {
    let fed = 0;
    for (
      let block: Uint8Array | undefined = first;
      block && !stream.destroyed;
      block = (await blocks.next()).value ?? undefined
    ) {
      const input = block;
      fed += input.length;
      await new Promise((resolve) => stream.write(input, resolve));
      if (stream.bytesWritten < fed) return input.subarray(input.length - (fed - stream.bytesWritten));
    }
    stream.end();
    return undefined;
  };
  const left = feed();
  left.catch((error) => stream.destroy(error));
  try {
    yield* stream.iterator({ destroyOnReturn: false });
    return await left;
  } catch (error) {
    throw (error as NodeJS.ErrnoException).code?.startsWith('Z_') ? damagedGzip() : error;
  } finally {
    stream.destroy();
  }
}

/** As the readers' own: every member, with zeros allowed between and behind them. */
export async function* gunzipBeside(blocks: Blocks): Blocks {
  try {
    for (let next = await blocks.next(); !next.done; next = await blocks.next()) {
      let rest: Uint8Array | undefined = next.value;
      while (rest?.some(Boolean)) rest = yield* untilZeros(rest.subarray(rest.findIndex(Boolean)), blocks);
    }
  } finally {
    void blocks.return();
  }
}
