import { availableParallelism } from 'node:os';
import type { Piscina } from 'piscina';
import { checkInteger } from '../core/checks.js';
import type { Batch } from '../core/types.js';
import { threadLimits, threadsThatFit } from './addresses.js';

const MOST_WORKERS = 1024;

/** auto's lists take this much for an item, which is the most of any policy. */
const BYTES_AN_ITEM = 200;
/** The offline bounds keep several arrays as long as the trace. */
const BYTES_AN_ID = 40;

/** The threads to use: those asked for or one for each core, as far as the addresses go if each has such an input. */
export function workerCount(workers: number | undefined, { n = 0, ids = 0 } = {}): number {
  const wanted = checkInteger('workers', workers ?? availableParallelism(), 1, MOST_WORKERS);
  return Math.max(1, Math.min(wanted, threadsThatFit(BYTES_AN_ITEM * n + BYTES_AN_ID * ids)));
}

/** Threads that call the exports of a module. Piscina is loaded only here, since most commands never need it. */
export async function openPool(module: URL, threads: number): Promise<Piscina> {
  const { Piscina } = await import('piscina');
  return new Piscina({ ...threadLimits(), filename: module.href, minThreads: threads, maxThreads: threads });
}

export function sharedWords(length: number): Uint32Array {
  return new Uint32Array(new SharedArrayBuffer(4 * length));
}

/** Room for a trace that every thread can read. */
export function sharedBatch(requests: number, ids: number): Batch {
  return { items: sharedWords(ids), offsets: sharedWords(requests + 1) };
}

/** The words in shared memory: themselves, or a copy. */
export function share(words: Uint32Array): Uint32Array {
  if (words.buffer instanceof SharedArrayBuffer) return words;
  const copy = sharedWords(words.length);
  copy.set(words);
  return copy;
}
