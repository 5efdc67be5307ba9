// Clusters limit a job's addresses (ulimit -v). This shares them out, since V8 crashes where it cannot get some.
import { readFileSync } from 'node:fs';
import type { ResourceLimits } from 'node:worker_threads';

/** What a thread's code, stack, heap and small instances take, the main thread's heap included. */
const THREAD_BYTES = 2 ** 28;
/** Left to itself, V8 takes 512 MiB for each thread's code. */
const CODE_MEBIBYTES = 48;

function readFromLinux(file: string, pattern: RegExp): number | undefined {
  try {
    const [, value] = pattern.exec(readFileSync(`/proc/self/${file}`, 'utf8')) ?? [];
    return value ? Number(value) : undefined;
  } catch {
    return undefined;
  }
}

let knownLimit: number | undefined;

/** In bytes. */
export function addressLimit(): number {
  knownLimit ??= readFromLinux('limits', /^Max address space +(\d+)/m) ?? Infinity;
  return knownLimit;
}

export function freeAddresses(): number {
  const limit = addressLimit();
  return limit === Infinity ? limit : limit - 1024 * (readFromLinux('status', /^VmSize:\s*(\d+)/m) ?? 0);
}

/** What the reader's labels may grow to. The rest is for the lists and the threads. */
export function scannerBytes(): number {
  return freeAddresses() / 4;
}

/** How many threads fit that each take `bytesEach` for their work, with a third of the room to spare. */
export function threadsThatFit(bytesEach: number): number {
  return Math.floor((freeAddresses() - THREAD_BYTES) / (1.5 * (THREAD_BYTES + bytesEach)));
}

/** Options for a Worker or a pool. */
export function threadLimits(): { resourceLimits?: ResourceLimits } {
  return addressLimit() < Infinity ? { resourceLimits: { codeRangeSizeMb: CODE_MEBIBYTES } } : {};
}
