// Rankings in PostgreSQL, which any number of processes share.
import { describe } from '../../core/text.js';
import { ByteWriter } from '../../engine/bytes.js';
import type { Backend, Stored, Write } from '../backend.js';
import { HEAD, NAMES, SET_UP } from './schema.js';

/** The part of the package pg that a store uses. A Pool fits, and so does a Client outside a transaction. */
export interface Queryable {
  query(text: string, values?: unknown[]): Promise<{ rows: unknown[] }>;
}

/** What `inPostgres` gives, for the constructor of Rankings. */
export interface PostgresDatabase {
  readonly [Symbol.toStringTag]: 'PostgresDatabase';
}

/** Drivers give a bigint as text, a number or a bigint. */
type Integer = string | number | bigint | null;
type Row = Record<'visit' | 'written' | 'generation' | 'first' | 'next' | 'sequence', Integer> & {
  record: Uint8Array | null;
};

/** The generation of a ranking that is not there. */
const ABSENT = 0;
const MISSING_TABLE_OR_FUNCTION = ['42P01', '42883'];
/** A failure to serialise, and a deadlock. After these the statement has surely had no effect. */
const ROLLED_BACK = ['40001', '40P01'];
const MOST_TRIES = 200;
const NOTHING = new Uint8Array(0);

/** As JSON, so that NUL and lone surrogates survive, and as bytes, so that the database's encoding does not matter. */
function bytesOfName(name: string): Uint8Array {
  return new TextEncoder().encode(JSON.stringify(name));
}

/** `rows` are those of one ranking. */
function storedOf(rows: Row[]): Stored {
  const [{ generation, first, next, written }] = rows;
  const records = rows
    .flatMap(({ sequence, record }) => (record ? { sequence: Number(sequence), record } : []))
    .sort((a, b) => a.sequence - b.sequence);
  const head = records[0]?.sequence === HEAD ? records.shift()?.record : undefined;
  const end = written === null ? Number(next) : Math.max(0, Number(written));
  return { generation: Number(generation), head, first: Number(first), end, entries: records };
}

function newsFor({ generation, next, head, entry }: Write, rows: Row[]): Stored | undefined {
  if (rows.length === 0) return { generation, entries: [] };
  const stored = storedOf(rows);
  const holds =
    head || entry ? rows[0].written !== null : stored.generation === generation && Number(stored.end) >= next;
  return holds ? stored : undefined;
}

class PostgresBackend implements Backend, PostgresDatabase {
  readonly isShared = true;
  readonly #pool: Queryable;

  constructor(pool: Queryable) {
    this.#pool = pool;
  }

  get [Symbol.toStringTag](): 'PostgresDatabase' {
    return 'PostgresDatabase';
  }

  isCurrent(): boolean {
    return false;
  }

  async #query<T>(text: string, values: unknown[]): Promise<T[]> {
    for (let [maySetUp, tries] = [true, 1]; ; tries++) {
      try {
        return (await this.#pool.query(text, values)).rows as T[];
      } catch (error) {
        const code = String((error as { code?: string })?.code);
        if (ROLLED_BACK.includes(code) && tries < MOST_TRIES) continue;
        if (!(maySetUp && MISSING_TABLE_OR_FUNCTION.includes(code))) throw error;
        maySetUp = false;
        await this.#pool.query(SET_UP);
      }
    }
  }

  /** Gives each write its rows. All processes lock the rankings in one order, so none can deadlock. */
  async #visit(writes: Write[], sync: boolean): Promise<Row[][]> {
    const order = writes.map((_, i) => i).sort((a, b) => (writes[a].name < writes[b].name ? -1 : 1));
    const [numbers, parts]: [number[], Uint8Array[]] = [[], []];
    for (const i of order) {
      const { name, generation, next, head = NOTHING, entry = NOTHING } = writes[i];
      const own = [bytesOfName(name), head, entry];
      numbers.push(generation, next, ...own.map(({ length }) => length));
      parts.push(...own);
    }
    const out = new ByteWriter(parts.reduce((sum, { length }) => sum + length, 0));
    for (const part of parts) out.array(part);
    const rows = writes.map((): Row[] => []);
    for (const row of await this.#query<Row>('SELECT * FROM mssc_visit($1, $2, $3)', [numbers, out.bytes, sync])) {
      rows[order[Number(row.visit)]].push(row);
    }
    return rows;
  }

  async read(names: string[]): Promise<Stored[]> {
    const asks = names.map((name) => ({ name, generation: ABSENT, first: 0, next: 0 }));
    return (await this.#visit(asks, false)).map(storedOf);
  }

  async write(writes: Write[], sync: boolean): Promise<(Stored | undefined)[]> {
    return (await this.#visit(writes, sync)).map((rows, i) => newsFor(writes[i], rows));
  }

  async replace(name: string, head: Uint8Array | undefined, sync: boolean): Promise<boolean> {
    const values = [bytesOfName(name), head ?? null, sync];
    const [{ dropped }] = await this.#query<{ dropped: Integer }>('SELECT mssc_replace($1, $2, $3) AS dropped', values);
    return Number(dropped) > 0;
  }

  async names(limit: number, after: string | undefined): Promise<string[]> {
    const values = [after === undefined ? NOTHING : bytesOfName(after), limit === Infinity ? null : limit];
    const rows = await this.#query<{ name: Uint8Array }>(NAMES, values);
    return rows.map(({ name }) => JSON.parse(new TextDecoder().decode(name)));
  }

  /** The pool is its owner's to close. */
  async close(): Promise<void> {}
}

/** By its tag, since a program may hold both the CommonJS and the ES module. */
export function isPostgres(db: unknown): db is PostgresBackend {
  return (db as PostgresDatabase | undefined)?.[Symbol.toStringTag] === 'PostgresDatabase';
}

/** A PostgreSQL database for Rankings, through anything with the `query` of pg. Missing tables are made on first use. */
export function inPostgres(pool: Queryable): PostgresDatabase {
  if (typeof pool?.query !== 'function') {
    throw new TypeError(`inPostgres needs something with a query method, such as a pg.Pool, but got ${describe(pool)}`);
  }
  return new PostgresBackend(pool);
}
