// Replaces a file whole or not at all. write-file-atomic would need all of it in memory, and does not sync the folder.
import { randomBytes } from 'node:crypto';
import { closeSync, fsyncSync, openSync, rmSync, statSync } from 'node:fs';
import { type FileHandle, open, rename, writeFile } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import { ENDING_SIGNALS } from './signals.js';

export type Chunks = Iterable<string | Uint8Array>;

/** Makes a new name outlast a power cut. Windows and some network file systems cannot, and that is no reason to fail. */
export function syncFolder(path: string): void {
  try {
    const folder = openSync(path, 'r');
    try {
      fsyncSync(folder);
    } finally {
      closeSync(folder);
    }
  } catch {}
}

async function copyRights(from: string, to: FileHandle): Promise<void> {
  const old = statSync(from, { throwIfNoEntry: false });
  if (!old) return;
  // Only root can give a file away, but a member of its group can keep that.
  await to.chown(old.uid, old.gid).catch(() => to.chown(-1, old.gid).catch(() => {}));
  await to.chmod(old.mode);
}

/** Writes beside the target and renames, so that a crash or a kill leaves the old file whole. */
export async function replaceFile(target: string, chunks: Chunks): Promise<void> {
  const temporary = resolve(dirname(target), `.mssc-${randomBytes(6).toString('hex')}.tmp`);
  const discard = (): void => rmSync(temporary, { force: true });
  const onSignal = (signal: NodeJS.Signals): void => {
    discard();
    process.kill(process.pid, signal);
  };
  for (const signal of ENDING_SIGNALS) process.once(signal, onSignal);
  try {
    const file = await open(temporary, 'wx');
    try {
      await copyRights(target, file);
      await writeFile(file, chunks);
      await file.sync();
    } finally {
      await file.close();
    }
    await rename(temporary, target);
    syncFolder(dirname(target));
  } finally {
    discard();
    for (const signal of ENDING_SIGNALS) process.off(signal, onSignal);
  }
}
