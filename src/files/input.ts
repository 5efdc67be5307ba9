import { createReadStream, readFileSync, statSync } from 'node:fs';
import { fileError } from './errors.js';

const STANDARD_INPUT = '-';

export function displayName(path: string): string {
  return path === STANDARD_INPUT ? 'standard input' : path;
}

/** The length of a file that can be read twice. Undefined for a pipe, or for what cannot be read at all. */
export function regularFileBytes(path: string): number | undefined {
  try {
    const stats = path === STANDARD_INPUT ? undefined : statSync(path);
    return stats?.isFile() ? stats.size : undefined;
  } catch {
    return undefined;
  }
}

export async function* readChunks(path: string, onProgress?: (bytes: number) => void): AsyncGenerator<Uint8Array> {
  let bytes = 0;
  try {
    for await (const chunk of path === STANDARD_INPUT
      ? process.stdin
      : createReadStream(path, { highWaterMark: 2 ** 20 })) {
      bytes += chunk.length;
      onProgress?.(bytes);
      yield chunk;
    }
  } catch (error) {
    throw fileError('read', displayName(path), error);
  }
}

export function readWhole(path: string): Buffer {
  try {
    return readFileSync(path);
  } catch (error) {
    throw fileError('read', path, error);
  }
}
