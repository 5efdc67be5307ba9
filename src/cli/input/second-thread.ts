// Takes a source's batches from a second thread, which makes the next ones while these are served.
import { Worker } from 'node:worker_threads';
import { withRoom } from '../../core/batch.js';
import type { ReadInfo } from '../../readers/index.js';
import { type PackedLabels, unpackLabels } from '../../readers/scan/labels.js';
import { threadLimits } from '../../threads/addresses.js';
import { Ring } from '../../threads/ring.js';
import type { Failure } from '../errors.js';
import type { Batches, Source } from './source.js';

export interface Job {
  source: Source;
  buffer: SharedArrayBuffer;
}

export interface LastWord {
  ending?: { labels: PackedLabels; info: ReadInfo };
  failure?: Failure;
}

/** A batch's requests, its ids, its n, and its share in units of 1/WHOLE. */
export const HEADER_WORDS = 4;
export const WHOLE = 2 ** 20;

/** The thread starts at once, so that it works while the caller makes its list. */
export function batchesFromThread(source: Source, entry = new URL('./producer.js', import.meta.url)): Batches {
  const ring = new Ring();
  const worker = new Worker(entry, { ...threadLimits(), workerData: { source, buffer: ring.buffer } satisfies Job });
  const lastWord = new Promise<LastWord>((resolve) => worker.once('message', resolve));
  const died = (why: string): void => ring.abandon(new Error(`The thread that makes the input died: ${why}`));
  worker.on('error', ({ message }) => died(message)).on('exit', (code) => died(`exit code ${code}`));
  // If the caller fails before it asks for a batch, the thread must not keep the process alive.
  worker.unref();

  async function* batches(): Batches {
    const header = new Uint32Array(HEADER_WORDS);
    let room: Uint32Array = new Uint32Array(0);
    worker.ref();
    try {
      for (await ring.read(header); header[0] > 0; await ring.read(header)) {
        const [requests, ids, n, share] = header;
        room = withRoom(room, requests + 1 + ids);
        await ring.read(room.subarray(0, requests + 1 + ids));
        const [offsets, items] = [room.subarray(0, requests + 1), room.subarray(requests + 1, requests + 1 + ids)];
        yield { items, offsets, n, share: share / WHOLE };
      }
      const { ending, failure } = await lastWord;
      if (failure) throw new (await import('../errors.js')).ThreadError(failure);
      return ending && { ...ending, labels: unpackLabels(ending.labels) };
    } finally {
      void worker.terminate();
    }
  }
  return batches();
}
