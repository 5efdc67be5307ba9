import { describe } from '../../core/text.js';

/** The part of abstract-level that a store uses. ClassicLevel, BrowserLevel, MemoryLevel and their sublevels all fit. */
export interface Database {
  getMany(keys: string[], options: object): Promise<unknown[]>;
  batch(operations: Operation[], options: object): Promise<void>;
  iterator(options: object): { all(): Promise<[unknown, unknown][]> };
  keys(options: object): { all(): Promise<unknown[]> };
  open?(options: object): Promise<void>;
  close(): Promise<void>;
}

export type Operation = { type: 'put'; key: string; value: Uint8Array } | { type: 'del'; key: string };

/** Given with each call, so that the database's own defaults do not matter. */
export const ENCODINGS = { keyEncoding: 'utf8', valueEncoding: 'view' };

/** The value of each key, or undefined if it has none. browser-level tells of a failed read only by a hole in its answer. */
export async function getAll(db: Database, keys: string[]): Promise<(Uint8Array | undefined)[]> {
  const values = await db.getMany(keys, ENCODINGS);
  const unread = keys.findIndex((_, i) => !(i in values));
  if (unread >= 0) throw new Error(`The database failed to read the key ${describe(keys[unread])}`);
  return values as (Uint8Array | undefined)[];
}
