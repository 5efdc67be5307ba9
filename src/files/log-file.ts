// A file that only grows, a line at a time.
import { closeSync, existsSync, fdatasyncSync, openSync, truncateSync, writeFileSync } from 'node:fs';
import { fileError } from './errors.js';
import { readWhole } from './input.js';

export function readIfPresent(path: string): string {
  return existsSync(path) ? readWhole(path).toString() : '';
}

export function truncate(path: string, bytes: number): void {
  truncateSync(path, bytes);
}

export function appendDurably(path: string, text: string): void {
  try {
    const file = openSync(path, 'a');
    try {
      writeFileSync(file, text);
      fdatasyncSync(file);
    } finally {
      closeSync(file);
    }
  } catch (error) {
    throw fileError('write', path, error);
  }
}
