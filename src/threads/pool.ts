import { availableParallelism } from 'node:os';
import type { Piscina } from 'piscina';
import { checkInteger } from '../core/checks.js';
import type { Batch } from '../core/types.js';

const MOST_WORKERS = 1024;

export function workerCount(workers: number | undefined): number {
  return checkInteger('workers', workers ?? availableParallelism(), 1, MOST_WORKERS);
}

/** Threads that call the exports of a module. Piscina is loaded only here, since most commands never need it. */
export async function openPool(module: URL, threads: number): Promise<Piscina> {
  const { Piscina } = await import('piscina');
  return new Piscina({ filename: module.href, minThreads: threads, maxThreads: threads });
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
