// What the stores on one abstract-level database and its sublevels share: one log on disk, and one lock.
import type { Database } from './database.js';

interface Level extends Database {
  parent?: Level | null;
  prefix?: string;
}

const roots = new WeakMap<Database, Root>();

/** The database's ancestors from the root down, and itself. */
function lineOf(db: Level): Level[] {
  return db.parent ? [...lineOf(db.parent), db] : [db];
}

async function open(db: Database): Promise<void> {
  try {
    await db.open?.({ errorIfExists: false });
  } catch (error) {
    const { cause = error } = error as Error;
    const { code, message } = cause as Error & { code?: string };
    const why = code === 'LEVEL_LOCKED' ? `Another process holds the database's lock (${message})` : message;
    throw new Error(`${why}. The next call tries again`, { cause: error });
  }
}

export class Root {
  /** It rises at each failed write. While the database was closed after one, another process may have changed it. */
  generation = 0;
  readonly #db: Database;
  /** By prefix: the generation in which its store last opened the database, or -1. */
  readonly #stores = new Map<string | undefined, number>();
  #isTorn = false;
  #turn: Promise<unknown> = Promise.resolve();

  private constructor(db: Database) {
    this.#db = db;
  }

  static join(db: Level): Root {
    const [top] = lineOf(db);
    const root = roots.get(top) ?? new Root(top);
    if (root.#stores.has(db.prefix)) {
      throw new Error('Another Rankings uses this database, and they would overwrite each other: share that one');
    }
    roots.set(top, root);
    root.#stores.set(db.prefix, -1);
    return root;
  }

  async leave(db: Level): Promise<void> {
    await this.#turn;
    await db.close();
    this.#stores.delete(db.prefix);
  }

  /** Runs `work` on the open database. One runs at a time, so that no write can slip in behind one that failed. */
  inTurn<T>(db: Level, work: () => Promise<T>): Promise<T> {
    const result = this.#turn.then(async () => {
      if (this.#stores.get(db.prefix) !== this.generation) await this.#open(db);
      return work();
    });
    this.#turn = result.catch(() => {});
    return result;
  }

  /** LevelDB appends behind a record that was written in part, and drops all of that when it is next opened. */
  noteFailedWrite(): void {
    this.#isTorn = true;
    this.generation++;
  }

  async #open(db: Level): Promise<void> {
    if (this.#isTorn && this.#db.open) await this.#db.close();
    this.#isTorn = false;
    for (const level of lineOf(db)) await open(level);
    this.#stores.set(db.prefix, this.generation);
  }
}
