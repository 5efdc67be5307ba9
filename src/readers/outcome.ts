// What reading has to tell: its errors, and an account of how it went.
import { formatCount, printable } from '../core/text.js';
import type { Format } from './options.js';

/** Input that cannot be read, or not without a guess. */
export class TraceError extends Error {
  override readonly name = 'TraceError';

  constructor(
    readonly reason: string,
    readonly line?: number,
    readonly file?: string,
  ) {
    const place = [file && printable(file), line && `line ${line}`].filter(Boolean).join(', ');
    super(place ? `${place}: ${reason}` : reason);
  }
}

/** How the input was read. It is complete once the last batch has come. */
export interface ReadInfo {
  format: Format;
  encoding: string;
  gzip: boolean;
  delimiter?: string;
  header?: string[];
  requests: number;
  /** The rows that gave no request or no item, by reason. */
  skipped: Record<string, number>;
  warnings: string[];
}

export function emptyInfo(): ReadInfo {
  return { format: 'baskets', encoding: 'utf-8', gzip: false, requests: 0, skipped: {}, warnings: [] };
}

export function countSkipped(info: ReadInfo, reason: string, rows = 1): void {
  if (rows > 0) info.skipped[reason] = (info.skipped[reason] ?? 0) + rows;
}

/** Such as "3 empty, 1 title", or '' if no row was skipped. */
export function describeSkipped({ skipped }: ReadInfo): string {
  return Object.entries(skipped)
    .map(([reason, rows]) => `${formatCount(rows)} ${reason}`)
    .join(', ');
}
