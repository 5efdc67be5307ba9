// The second thread. A batch goes through the ring as a header, its offsets and its items; a header of zeros is the end.
import { parentPort, workerData } from 'node:worker_threads';
import { requestCount } from '../../core/batch.js';
import { Ring } from '../../threads/ring.js';
import { HEADER_WORDS, type Job, type LastWord, WHOLE } from './second-thread.js';
import { batchesOf } from './source.js';

const { source, buffer }: Job = workerData;
const ring = new Ring(buffer);

async function produce(): Promise<LastWord> {
  try {
    for (const batches = batchesOf(source); ; ) {
      const { done, value } = await batches.next();
      if (done) return { ending: value?.packLabels && { labels: value.packLabels(), info: value.info } };
      ring.write(Uint32Array.of(requestCount(value), value.items.length, value.n, value.share * WHOLE));
      ring.write(value.offsets);
      ring.write(value.items);
    }
  } catch (error) {
    return { failure: (await import('../errors.js')).failureOf(error) };
  }
}

const lastWord = await produce();
const { text, starts, stringOf } = lastWord.ending?.labels ?? {};
parentPort?.postMessage(
  lastWord,
  [text, starts, stringOf].flatMap((array) => (array?.buffer as ArrayBuffer) ?? []),
);
ring.write(new Uint32Array(HEADER_WORDS));
ring.flush();
