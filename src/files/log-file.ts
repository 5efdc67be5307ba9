// A file that only grows, a line at a time.
import { fdatasyncSync, fstatSync, openSync } from 'node:fs';
import { dirname } from 'node:path';
import { follow, writeAll } from './descriptors.js';
import { failWriting, fileError } from './errors.js';
import { readWhole, regularFileBytes } from './input.js';
import { syncFolder } from './replace.js';

/** Empty for what is missing, and for a pipe, a device or a descriptor, which are only written. */
export function readLog(path: string): string {
  return typeof follow(path) === 'string' && regularFileBytes(path) ? readWhole(path).toString() : '';
}

/** Returns what adds text, and waits until a disk has it. The file stays open, or a pipe's reader would see its end. */
export function openLog(path: string): (text: string) => void {
  const attempt = <T>(action: () => T): T => {
    try {
      return action();
    } catch (error) {
      throw fileError('write', path, error);
    }
  };
  const target = follow(path);
  const file = typeof target === 'number' ? target : attempt(() => openSync(target, 'a'));
  const isOnDisk = attempt(() => fstatSync(file).isFile());
  if (isOnDisk && typeof target === 'string') syncFolder(dirname(target));
  return (text) => {
    try {
      writeAll(file, text);
      if (isOnDisk) fdatasyncSync(file);
    } catch (error) {
      failWriting(path, target, error);
    }
  };
}
