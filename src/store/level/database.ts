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
