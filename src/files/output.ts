import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { accessSync, constants, existsSync, realpathSync, rmSync, statSync } from 'node:fs';
import { open, rename, writeFile } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import { ArgumentError } from '../core/errors.js';
import { printable } from '../core/text.js';
import { fileError } from './errors.js';

type Chunks = Iterable<string | Uint8Array>;

export const STANDARD_OUTPUT = '-';

function targetOf(path: string): string {
  return existsSync(path) && statSync(path).isFile() ? realpathSync(path) : resolve(path);
}

/** Finds out before the work, not after it, that its results could not be kept, or would destroy its input. */
export function checkOutputs(outputs: (string | undefined)[], inputs: readonly (string | undefined)[] = []): void {
  const taken = inputs.flatMap((path) => (path === undefined ? [] : [targetOf(path)]));
  if (outputs.filter((path) => path === STANDARD_OUTPUT).length > 1) {
    throw new ArgumentError('Two results would go to standard output: name a file for one of them');
  }
  for (const path of outputs) {
    if (path?.startsWith('--'))
      throw new ArgumentError(`Expected a file to write, but found the flag ${printable(path)}`);
    if (path === undefined || path === STANDARD_OUTPUT) continue;
    if (taken.includes(targetOf(path)))
      throw new ArgumentError(`${printable(path)} is named twice, and would be overwritten`);
    taken.push(targetOf(path));
    try {
      accessSync(existsSync(path) ? path : dirname(path), constants.W_OK);
    } catch (error) {
      throw fileError('write', path, error);
    }
    if (existsSync(path) && statSync(path).isDirectory())
      throw new Error(`Cannot write ${printable(path)}: it is a folder`);
  }
}

/** Writes beside the target and renames, so that a crash or a kill leaves the old file whole. */
async function replaceFile(target: string, chunks: Chunks): Promise<void> {
  const temporary = resolve(dirname(target), `.mssc-${randomBytes(6).toString('hex')}.tmp`);
  const discard = (): void => rmSync(temporary, { force: true });
  const onSignal = (signal: NodeJS.Signals): void => {
    discard();
    process.kill(process.pid, signal);
  };
  process.once('SIGINT', onSignal).once('SIGTERM', onSignal);
  try {
    const file = await open(temporary, 'wx');
    try {
      if (existsSync(target)) await file.chmod(statSync(target).mode);
      await writeFile(file, chunks);
      await file.sync();
    } finally {
      await file.close();
    }
    await rename(temporary, target);
  } finally {
    discard();
    process.off('SIGINT', onSignal).off('SIGTERM', onSignal);
  }
}

/** Writes a file whole or not at all. "-" is standard output; that, a pipe and a device are written as they come. */
export async function writeOutput(path: string, chunks: Chunks): Promise<void> {
  if (path === STANDARD_OUTPUT) {
    for (const chunk of chunks) if (!process.stdout.write(chunk)) await once(process.stdout, 'drain');
    return;
  }
  try {
    if (existsSync(path) && !statSync(path).isFile()) await writeFile(path, chunks);
    else await replaceFile(targetOf(path), chunks);
  } catch (error) {
    throw fileError('write', path, error);
  }
}
