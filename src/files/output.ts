import { accessSync, constants, fstatSync, type Stats, statSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import { ArgumentError } from '../core/errors.js';
import { printable } from '../core/text.js';
import { follow, writeAll } from './descriptors.js';
import { failWriting, fileError } from './errors.js';
import type { Chunks } from './replace.js';

export const STANDARD_OUTPUT = '-';
const INPUT_DESCRIPTOR = 0;
const OUTPUT_DESCRIPTOR = 1;

function targetOf(path: string, standard = OUTPUT_DESCRIPTOR): number | string {
  return path === '-' ? standard : follow(path);
}

function statsOf(target: number | string): Stats | undefined {
  return typeof target === 'number' ? fstatSync(target) : statSync(target, { throwIfNoEntry: false });
}

/** The same for all the names of one file. Undefined for a device or a pipe, where writing destroys nothing. */
function identityOf(target: number | string): string | undefined {
  try {
    const stats = statsOf(target);
    if (!stats) return String(target);
    return stats.isFile() ? `${stats.dev}:${stats.ino}` : undefined;
  } catch {
    return undefined;
  }
}

function checkWritable(path: string, target: number | string): void {
  try {
    const stats = statsOf(target);
    if (stats?.isDirectory()) throw new Error(`Cannot write ${printable(path)}: it is a folder`);
    if (typeof target === 'number') return;
    if (stats) accessSync(target, constants.W_OK);
    else accessSync(dirname(target), constants.W_OK);
  } catch (error) {
    throw fileError('write', path, error);
  }
}

/** Finds out before the work, not after it, that its results could not be kept, or would destroy its input. */
export function checkOutputs(outputs: (string | undefined)[], inputs: readonly (string | undefined)[] = []): void {
  if (outputs.filter((path) => path === STANDARD_OUTPUT).length > 1) {
    throw new ArgumentError('Two results would go to standard output: name a file for one of them');
  }
  const taken = new Set(inputs.map((path) => path && identityOf(targetOf(path, INPUT_DESCRIPTOR))));
  // Results that go through descriptors follow each other, and may share a file.
  const shared = new Set<string | undefined>();
  for (const path of outputs) {
    if (path === undefined) continue;
    if (path.startsWith('--'))
      throw new ArgumentError(`Expected a file to write, but found the flag ${printable(path)}`);
    const target = targetOf(path);
    const identity = identityOf(target);
    if (identity !== undefined && (taken.has(identity) || (typeof target === 'string' && shared.has(identity)))) {
      const name = path === STANDARD_OUTPUT ? 'The file behind standard output' : printable(path);
      throw new ArgumentError(`${name} is named twice, and would be overwritten`);
    }
    (typeof target === 'string' ? taken : shared).add(identity);
    checkWritable(path, target);
  }
}

async function writeStandardOutput(chunks: Chunks): Promise<void> {
  for (const chunk of chunks) {
    await new Promise<void>((resolve, reject) =>
      process.stdout.write(chunk, (error) => (error ? reject(error) : resolve())),
    );
  }
}

/** Writes a file whole or not at all. "-" is standard output; a descriptor, a pipe and a device get each chunk as it comes. */
export async function writeOutput(path: string, chunks: Chunks): Promise<void> {
  const target = targetOf(path);
  try {
    if (target === OUTPUT_DESCRIPTOR) await writeStandardOutput(chunks);
    else if (typeof target === 'number') for (const chunk of chunks) writeAll(target, chunk);
    else if (statsOf(target)?.isFile() === false) await writeFile(target, chunks);
    else await (await import('./replace.js')).replaceFile(target, chunks);
  } catch (error) {
    failWriting(path, target, error);
  }
}
