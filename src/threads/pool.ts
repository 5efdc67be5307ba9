import { readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import type { Piscina } from 'piscina';
import { checkInteger } from '../core/checks.js';
import type { Batch } from '../core/types.js';

const MOST_WORKERS = 1024;

/** A thread's code, stack, heap and instances take about this many addresses. */
const ADDRESSES_A_THREAD = 2 ** 30;

/** The process's limit on addresses in bytes, where Linux tells it. */
export function addressLimit(): number {
  try {
    return Number(/^Max address space +(\d+)/m.exec(readFileSync('/proc/self/limits', 'utf8'))?.[1] ?? Infinity);
  } catch {
    return Infinity;
  }
}

/** The threads to use: those asked for or one for each core, as far as the addresses go. */
export function workerCount(workers: number | undefined): number {
  const wanted = checkInteger('workers', workers ?? availableParallelism(), 1, MOST_WORKERS);
  return Math.max(1, Math.min(wanted, Math.floor(addressLimit() / ADDRESSES_A_THREAD) - 2));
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
