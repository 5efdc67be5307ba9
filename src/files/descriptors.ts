// Names such as /dev/stdout stand for a descriptor that is open already, in a mode and at a place that must be kept.
import { lstatSync, readlinkSync, realpathSync, writeSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';

const MOST_LINKS = 40;
const STANDARD_NAMES = ['/dev/stdin', '/dev/stdout', '/dev/stderr'];

function descriptorAt(path: string): number | undefined {
  const [, number] = new RegExp(`^/(?:dev|proc/${process.pid}(?:/task/\\d+)?)/fd/(\\d+)$`).exec(path) ?? [];
  if (number) return Number(number);
  return STANDARD_NAMES.includes(path) ? STANDARD_NAMES.indexOf(path) : undefined;
}

/** Where a name leads through its links: to a descriptor, or to a path, which need not exist yet. */
export function follow(name: string): number | string {
  let path = name;
  for (let links = 0; links < MOST_LINKS; links++) {
    try {
      path = join(realpathSync.native(dirname(path)), basename(path));
      const descriptor = descriptorAt(path);
      if (descriptor !== undefined) return descriptor;
      if (!lstatSync(path).isSymbolicLink()) break;
      path = resolve(dirname(path), readlinkSync(path));
    } catch {
      // What is wrong with the path is for its reader or writer to report.
      break;
    }
  }
  return path;
}

/** A pipe that another program shares may be non-blocking, and full. */
export function writeAll(descriptor: number, chunk: string | Uint8Array): void {
  const bytes = typeof chunk === 'string' ? Buffer.from(chunk) : chunk;
  for (let done = 0; done < bytes.length; ) {
    try {
      done += writeSync(descriptor, bytes, done);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
    }
  }
}
