import { checkInteger, checkOptions } from '../core/checks.js';
import { describe } from '../core/text.js';
import type { Cost, Step, Totals } from '../core/types.js';
import { checkKey, checkKeys, listOf } from '../engine/keys.js';
import { RANKER_OPTION_NAMES, Ranker, type RankerOptions } from '../engine/ranker.js';
import { type Database, ENCODINGS } from './database.js';
import { ALL_HEADS, type Change, headKey, journalOf, nameOfHead } from './records.js';
import { Rounds } from './rounds.js';

export interface RankingsOptions extends RankerOptions {
  /** The most rankings to keep in memory. 1,000 by default. */
  maxOpen?: number;
  /** Whether a write waits for the disk, so that it outlasts a power cut too. False by default. */
  sync?: boolean;
}

/**
 * Many Rankers, by name, in an abstract-level database. Once a change has resolved, a kill cannot lose it. Calls on one
 * name apply in the order made. A name that has had no change is an empty ranking.
 */
export class Rankings {
  readonly #db: Database;
  readonly #rounds: Rounds;
  #closed: Promise<void> | undefined;

  /** The options of Ranker are for new rankings. Each keeps those that it was made with. */
  constructor(db: Database, options: RankingsOptions = {}) {
    if (typeof db?.getMany !== 'function')
      throw new TypeError(`Rankings needs an abstract-level database, but got ${describe(db)}`);
    checkOptions(options, [...RANKER_OPTION_NAMES, 'maxOpen', 'sync']);
    const { maxOpen = 1000, sync = false, ...ranker } = options;
    if (typeof sync !== 'boolean') throw new TypeError(`sync must be true or false, but is ${describe(sync)}`);
    // Options that no ranking could be made or saved with are refused now.
    const trial = new Ranker([], ranker);
    try {
      trial.snapshot();
    } finally {
      trial.dispose();
    }
    this.#db = db;
    this.#rounds = new Rounds(db, { ranker, maxOpen: checkInteger('maxOpen', maxOpen, 1), sync });
  }

  get [Symbol.toStringTag](): string {
    return 'Rankings';
  }

  #check(name: string): void {
    checkKey(name, "A ranking's name");
    if (this.#closed) throw new Error('These rankings have been closed');
  }

  #read<T>(name: string, read: (ranker: Ranker) => T): Promise<T> | T {
    this.#check(name);
    return this.#rounds.call(name, false, ({ ranker }) => read(ranker));
  }

  /** The keys are copied, since the caller may change its array before the call's turn comes. */
  #change<T>(name: string, verb: Change[0], keys: Iterable<string>): Promise<T> | T {
    this.#check(name);
    const change: Change = [verb, [...checkKeys(keys)]];
    return this.#rounds.call(name, true, (ranking) => ranking.change(change) as T);
  }

  async record(name: string, keys: Iterable<string>): Promise<Cost> {
    return this.#change(name, 'record', keys);
  }

  async recordKnown(name: string, keys: Iterable<string>): Promise<Cost> {
    return this.#change(name, 'recordKnown', keys);
  }

  async step(name: string, keys: Iterable<string>): Promise<Step<string>> {
    return this.#change(name, 'step', keys);
  }

  async add(name: string, key: string): Promise<boolean> {
    return this.#change(name, 'add', [checkKey(key)]);
  }

  async delete(name: string, key: string): Promise<boolean> {
    return this.#change(name, 'delete', [checkKey(key)]);
  }

  async top(name: string, k: number, offset = 0): Promise<string[]> {
    return this.#read(name, (ranker) => ranker.top(k, offset));
  }

  sort(name: string, keys: Iterable<string>): Promise<string[]>;
  sort<T>(name: string, items: Iterable<T>, keyOf: (item: T) => string): Promise<T[]>;
  async sort(name: string, items: Iterable<unknown>, keyOf?: (item: never) => string): Promise<unknown[]> {
    const copy = [...listOf(items)] as never[];
    return this.#read(name, (ranker) => ranker.sort(copy, keyOf as (item: never) => string));
  }

  async has(name: string, key: string): Promise<boolean> {
    return this.#read(name, (ranker) => ranker.has(key));
  }

  async position(name: string, key: string): Promise<number | undefined> {
    return this.#read(name, (ranker) => ranker.position(key));
  }

  async budget(name: string, key: string): Promise<number | undefined> {
    return this.#read(name, (ranker) => ranker.budget(key));
  }

  async size(name: string): Promise<number> {
    return this.#read(name, (ranker) => ranker.size);
  }

  async totals(name: string): Promise<Totals> {
    return this.#read(name, (ranker) => ranker.totals);
  }

  /** Bytes for `Ranker.restore`. */
  async snapshot(name: string): Promise<ReturnType<Ranker['snapshot']>> {
    return this.#read(name, (ranker) => ranker.snapshot());
  }

  /** The names of the stored rankings, in the database's order: at most `limit`, from behind the name `after`. */
  async names(limit = Infinity, after?: string | null): Promise<string[]> {
    this.#check(after ?? '');
    if (limit !== Infinity) checkInteger('limit', limit, 0, 2 ** 31 - 1);
    const range = typeof after === 'string' ? { gt: headKey(after), lt: ALL_HEADS.lt } : ALL_HEADS;
    const keys = await this.#rounds.task(async () => this.#db.keys({ ...ENCODINGS, ...range, limit }).all());
    return (keys as string[]).map(nameOfHead);
  }

  /** Deletes a ranking, even a damaged one. Resolves to whether it was there. */
  async drop(name: string): Promise<boolean> {
    this.#check(name);
    return this.#rounds.task(async () => {
      this.#rounds.forget(name);
      const ranges = [{ gte: headKey(name), lte: headKey(name) }, journalOf(name)];
      const keys = (
        await Promise.all(ranges.map((range) => this.#db.keys({ ...ENCODINGS, ...range }).all()))
      ).flat() as string[];
      await this.#rounds.write(keys.map((key) => ({ type: 'del', key })));
      return keys.length > 0;
    }, name);
  }

  /** Waits for the calls that have been made, and closes the database. */
  close(): Promise<void> {
    this.#closed ??= this.#rounds.task(async () => {
      this.#rounds.trim(0);
      await this.#db.close();
    });
    return this.#closed;
  }
}
