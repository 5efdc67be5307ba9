import { closeSync, createReadStream, openSync, readFileSync, readSync, statSync } from 'node:fs';
import { fileError } from './errors.js';

const STANDARD_INPUT = '-';
const CHUNK_BYTES = 2 ** 18;
/** A large buffer starts 16 bytes into a page, and AMD's processors read a file to there five times as slowly. */
const CHUNK_OFFSET = 2048;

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

/** Undefined if any of them is a pipe. */
export function totalBytes(paths: readonly string[]): number | undefined {
  const sizes = paths.map(regularFileBytes);
  return sizes.includes(undefined) ? undefined : (sizes as number[]).reduce((sum, size) => sum + size, 0);
}

/** One buffer for all the chunks: a stream's fresh ones cost more than the reading does. */
function* chunksOfFile(path: string): Generator<Uint8Array> {
  const buffer = new Uint8Array(CHUNK_OFFSET + CHUNK_BYTES).subarray(CHUNK_OFFSET);
  const file = openSync(path, 'r');
  try {
    for (let length = readSync(file, buffer); length > 0; length = readSync(file, buffer))
      yield buffer.subarray(0, length);
  } finally {
    closeSync(file);
  }
}

function chunksOf(path: string): Iterable<Uint8Array> | AsyncIterable<Uint8Array> {
  if (path === STANDARD_INPUT) return process.stdin;
  return regularFileBytes(path) === undefined ? createReadStream(path) : chunksOfFile(path);
}

/** A chunk may be overwritten once the next is asked for. */
export async function* readChunks(path: string, onChunk?: (bytes: number) => void): AsyncGenerator<Uint8Array> {
  try {
    for await (const chunk of chunksOf(path)) {
      onChunk?.(chunk.length);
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
