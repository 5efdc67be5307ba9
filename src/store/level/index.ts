// Rankings in an abstract-level database, which one process owns. docs/store.md gives the keys.
import type { Backend, Stored, Write } from '../backend.js';
import type { Database, Operation } from './database.js';
import { Root } from './root.js';

/** Given with each call, so that the database's own defaults do not matter. */
const ENCODINGS = { keyEncoding: 'utf8', valueEncoding: 'view' };
const SEQUENCE_DIGITS = 14;

// In JSON a name ends plainly, and a lone surrogate survives UTF-8.
const HEADS = 'mssc/head/';

function headKey(name: string): string {
  return HEADS + JSON.stringify(name);
}

function entryKey(name: string, sequence: number): string {
  return `mssc/journal/${JSON.stringify(name)}/${sequence.toString(16).padStart(SEQUENCE_DIGITS, '0')}`;
}

function journalOf(name: string): object {
  return { ...ENCODINGS, gte: entryKey(name, 0), lte: entryKey(name, Number.MAX_SAFE_INTEGER) };
}

function operationsOf({ name, first, next, head, entry }: Write): Operation[] {
  const operations: Operation[] = entry ? [{ type: 'put', key: entryKey(name, next), value: entry }] : [];
  if (!head) return operations;
  operations.push({ type: 'put', key: headKey(name), value: head });
  for (let sequence = first; sequence < next; sequence++)
    operations.push({ type: 'del', key: entryKey(name, sequence) });
  return operations;
}

export class LevelBackend implements Backend {
  readonly isShared = false;
  readonly #db: Database;
  readonly #root: Root;

  constructor(db: Database) {
    this.#db = db;
    this.#root = Root.join(db);
  }

  isCurrent(generation: number): boolean {
    return generation === this.#root.generation;
  }

  read(names: string[]): Promise<Stored[]> {
    return this.#root.inTurn(this.#db, async () => {
      const [heads, ...journals] = await Promise.all([
        this.#db.getMany(names.map(headKey), ENCODINGS),
        ...names.map((name) => this.#db.iterator(journalOf(name)).all()),
      ]);
      return (journals as [string, Uint8Array][][]).map((journal, i) => ({
        generation: this.#root.generation,
        head: heads[i] as Uint8Array | undefined,
        entries: journal.map(([key, record]) => ({
          sequence: Number.parseInt(key.slice(-SEQUENCE_DIGITS), 16),
          record,
        })),
      }));
    });
  }

  async #batch(operations: Operation[], sync: boolean): Promise<void> {
    try {
      if (operations.length > 0) await this.#db.batch(operations, { ...ENCODINGS, sync });
    } catch (error) {
      this.#root.noteFailedWrite();
      throw error;
    }
  }

  write(writes: Write[], sync: boolean): Promise<(Stored | undefined)[]> {
    return this.#root.inTurn(this.#db, async () => {
      const isCurrent = ({ generation }: Write): boolean => this.isCurrent(generation);
      await this.#batch(writes.filter(isCurrent).flatMap(operationsOf), sync);
      const noNews = { generation: this.#root.generation, entries: [] };
      return writes.map((write) => (isCurrent(write) ? noNews : undefined));
    });
  }

  replace(name: string, head: Uint8Array | undefined, sync: boolean): Promise<boolean> {
    return this.#root.inTurn(this.#db, async () => {
      const ranges = [{ ...ENCODINGS, gte: headKey(name), lte: headKey(name) }, journalOf(name)];
      const keys = (await Promise.all(ranges.map((range) => this.#db.keys(range).all()))).flat() as string[];
      const operations = keys.map((key): Operation => ({ type: 'del', key }));
      if (head) operations.push({ type: 'put', key: headKey(name), value: head });
      await this.#batch(operations, sync);
      return keys.length > 0;
    });
  }

  async names(limit: number, after: string | undefined): Promise<string[]> {
    const range = { ...ENCODINGS, gt: after === undefined ? HEADS : headKey(after), lt: `${HEADS}#`, limit };
    const keys = await this.#root.inTurn(this.#db, () => this.#db.keys(range).all());
    return (keys as string[]).map((key) => JSON.parse(key.slice(HEADS.length)));
  }

  close(): Promise<void> {
    return this.#root.leave(this.#db);
  }
}
