import { getSystemErrorMap } from 'node:util';
import { printable } from '../core/text.js';

/** A system error as one plain sentence. Any other error stays as it is. */
export function fileError(action: 'read' | 'write', path: string, error: unknown): unknown {
  const reason = getSystemErrorMap().get((error as NodeJS.ErrnoException)?.errno ?? 0)?.[1];
  if (!reason) return error;
  const plain = (error as NodeJS.ErrnoException).code === 'EISDIR' ? 'it is a folder' : reason;
  return new Error(`Cannot ${action} ${printable(path)}: ${plain}`, { cause: error });
}

/** A reader such as `head` has all that it wants. That is no failure, and the other outputs are still to be written. */
export function isReaderGone(error: unknown): boolean {
  return (error as NodeJS.ErrnoException).code === 'EPIPE';
}
