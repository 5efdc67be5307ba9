// One open ranking: a Ranker, and what of it the database holds.
import { describe } from '../core/text.js';
import { Ranker, type RankerOptions } from '../engine/ranker.js';
import { SnapshotError } from '../engine/snapshot.js';
import { type Database, ENCODINGS, type Operation } from './database.js';
import {
  type Change,
  damaged,
  decodeEntry,
  decodeHead,
  encodeEntry,
  encodeHead,
  entryKey,
  headKey,
  journalOf,
} from './records.js';
import { restoreRanker } from './restore.js';

/** A journal is folded into the head once it is half as long, so that writing stays amortised O(1) and opening quick. */
const FOLD_SHARE = 0.5;
const LEAST_FOLD_BYTES = 2 ** 15;

function apply(ranker: Ranker, [verb, keys]: Change): unknown {
  return verb === 'add' || verb === 'delete' ? ranker[verb](keys[0]) : ranker[verb](keys);
}

function naming(name: string, error: unknown): Error {
  const isShut = (error as { code?: string })?.code === 'LEVEL_DATABASE_NOT_OPEN';
  const why = `${error instanceof Error ? error.message : error}${isShut ? ': another process may hold it' : ''}`;
  const message = `The ranking ${describe(name)} cannot be opened. ${why}`;
  return error instanceof SnapshotError
    ? new SnapshotError(error.reason, message)
    : new Error(message, { cause: error });
}

export class Ranking {
  /** 0 while the database has nothing of it. */
  #headBytes = 0;
  #journalBytes = 0;
  /** The journal's entries are those from `first` up to `next`. */
  #first = 0;
  #next = 0;
  #unwritten: Change[] = [];
  #mustFold = false;

  private constructor(
    readonly name: string,
    readonly ranker: Ranker,
  ) {}

  static async open(db: Database, name: string, options: RankerOptions): Promise<Ranking> {
    let ranking: Ranking | undefined;
    try {
      const [[head], entries] = (await Promise.all([
        db.getMany([headKey(name)], ENCODINGS),
        db.iterator({ ...ENCODINGS, ...journalOf(name) }).all(),
      ])) as [(Uint8Array | undefined)[], [string, Uint8Array][]];
      if (!head && entries.length > 0) throw damaged('it has a journal, but no head');
      if (!head) return new Ranking(name, new Ranker([], options));
      const { sequence, body } = decodeHead(head);
      ranking = new Ranking(name, restoreRanker(body, options));
      ranking.#headBytes = head.length;
      ranking.#first = ranking.#next = sequence;
      for (const [, entry] of entries) {
        for (const change of decodeEntry(entry, ranking.#next++)) apply(ranking.ranker, change);
        ranking.#journalBytes += entry.length;
      }
      return ranking;
    } catch (error) {
      ranking?.ranker.dispose();
      throw naming(name, error);
    }
  }

  /** Makes a change in memory. `flush` gives what writes it. */
  change(change: Change): unknown {
    try {
      const result = apply(this.ranker, change);
      const isIdle = result === false || (result as { access?: number }).access === 0;
      if (!isIdle) this.#unwritten.push(change);
      return result;
    } catch (error) {
      // A class that threw may have left a part of its work done, which no journal could repeat.
      this.#mustFold ||= typeof this.ranker.policy === 'function' || this.ranker.policy === 'auto';
      throw error;
    }
  }

  /** The operations that bring the database up to date. If they fail, this ranking must be opened anew. */
  flush(): Operation[] {
    const { name } = this;
    const changes = this.#unwritten;
    if (changes.length === 0 && !this.#mustFold) return [];
    this.#unwritten = [];
    const entry = encodeEntry(this.#next, changes);
    this.#journalBytes += entry.length;
    const isShort = this.#journalBytes < LEAST_FOLD_BYTES + FOLD_SHARE * this.#headBytes;
    if (this.#headBytes > 0 && isShort && !this.#mustFold)
      return [{ type: 'put', key: entryKey(name, this.#next++), value: entry }];

    const head = encodeHead(this.#next, this.ranker.snapshot());
    const operations: Operation[] = [{ type: 'put', key: headKey(name), value: head }];
    while (this.#first < this.#next) operations.push({ type: 'del', key: entryKey(name, this.#first++) });
    [this.#headBytes, this.#journalBytes, this.#mustFold] = [head.length, 0, false];
    return operations;
  }
}
