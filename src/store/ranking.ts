// One open ranking: a Ranker, and what of it the database holds.
import { ArgumentError } from '../core/errors.js';
import { describe } from '../core/text.js';
import { stringsBytes } from '../engine/bytes.js';
import { classThatThrew } from '../engine/custom-policy.js';
import { isToldVisits } from '../engine/options.js';
import type { PolicyClass } from '../engine/policy.js';
import { Ranker, type RankerOptions } from '../engine/ranker.js';
import { LATEST_RULES } from '../engine/runner.js';
import { savedSettings } from '../engine/saved-settings.js';
import { decodeSnapshot } from '../engine/snapshot.js';
import type { Stored, Write } from './backend.js';
import {
  type Change,
  damaged,
  decodeEntry,
  decodeHead,
  encodeEntry,
  encodeHead,
  isVisit,
  missingEntry,
} from './records.js';

/** A journal is folded into the head once it is half as long, so that writing stays amortised O(1) and opening quick. */
const FOLD_SHARE = 0.5;
const LEAST_FOLD_BYTES = 2 ** 15;
/** A ranking that had to be opened may soon be again. Writing a head takes as long as reading about so many entries. */
const FOLD_COST_IN_ENTRIES = 4;
const HEAD_BYTES_PER_ENTRY = 1024;

/** Allows for what a head has besides its keys and their values. */
const FIXED_HEAD_BYTES = 2 ** 16;

/** Allows for this class's object and its place among the open ones. */
const OWN_BYTES = 400;

export interface Setting {
  /** For a new ranking. A stored one keeps its own, and needs only the classes. */
  options: RankerOptions;
  classes: PolicyClass[];
  isShared: boolean;
  mostRecordBytes: number;
}

export function tooLarge(name: string, { mostRecordBytes }: Pick<Setting, 'mostRecordBytes'>): Error {
  const limit = `the ${mostRecordBytes / 2 ** 20} MiB that this database can give back`;
  return new ArgumentError(`The ranking ${describe(name)} would take more than ${limit}, so it was not changed`);
}

export function rankerFrom(snapshot: Uint8Array | ArrayBuffer, classes: PolicyClass[]): Ranker {
  const state = decodeSnapshot(snapshot);
  return Ranker.fromState(state, savedSettings(state, classes));
}

function apply(ranker: Ranker, [verb, keys, clicked]: Change): unknown {
  if (isVisit(verb)) return ranker[verb](keys, clicked);
  return verb === 'add' || verb === 'delete' ? ranker[verb](keys[0]) : ranker[verb](keys);
}

/** Whether a change that has been made is sure to have changed nothing, and so need not be stored. */
function wasIdle(ranker: Ranker, [verb, shown, clicked]: Change, result: unknown): boolean {
  if (isVisit(verb)) {
    const heard = isToldVisits(Ranker.runnerOf(ranker).settings) ? shown : clicked;
    return !heard.some((key) => verb === 'visit' || ranker.has(key));
  }
  return result === false || (result as { access?: number }).access === 0;
}

export class Ranking {
  ranker!: Ranker;
  generation = 0;
  #stamp = 0;
  /** A class that threw may have left a part of its work done, which a journal might not repeat. */
  isInDoubt = false;
  /** 0 while the database has nothing of it. */
  #headBytes = 0;
  #journalBytes = 0;
  /** The journal's entries are those from `first` up to `next`. */
  #first = 0;
  #next = 0;
  #wasSlowToOpen = false;
  #unwritten: Change[] = [];

  constructor(
    readonly name: string,
    private readonly setting: Setting,
    stored: Stored,
  ) {
    if (!stored.head && (stored.entries.length > 0 || (setting.isShared && stored.generation > 0))) {
      throw damaged('it has no head');
    }
    if (!stored.head) this.ranker = new Ranker([], setting.options);
    try {
      this.#catchUp(stored);
    } catch (error) {
      this.ranker?.dispose();
      throw error;
    }
    this.#wasSlowToOpen = stored.entries.length >= FOLD_COST_IN_ENTRIES + this.#headBytes / HEAD_BYTES_PER_ENTRY;
  }

  /**
   * Where other processes write too, changes go to the journal first, and are applied once the database has given them
   * their place. So no writer can lose a race, and none has to undo anything.
   */
  get writesFirst(): boolean {
    return this.setting.isShared && this.isStored;
  }

  get isStored(): boolean {
    return this.#headBytes > 0;
  }

  /** About the memory that it takes. */
  get bytes(): number {
    return OWN_BYTES + 2 * this.name.length + Ranker.bytesOf(this.ranker);
  }

  /** The bytes by which its head may still grow. */
  get room(): number {
    const { mostRecordBytes } = this.setting;
    if (mostRecordBytes === Infinity) return Infinity;
    const { characters, valueBytes } = Ranker.extentOf(this.ranker);
    return mostRecordBytes - FIXED_HEAD_BYTES - 2 * characters - (4 + valueBytes) * this.ranker.size;
  }

  /** At least what a change adds to the head. Only where that may pass `room` are its keys looked up. */
  growthBy([verb, keys]: Change, room: number): number {
    if (verb === 'delete' || verb === 'recordKnown' || verb === 'visitKnown') return 0;
    const { valueBytes } = Ranker.extentOf(this.ranker);
    const bytesOf = (some: string[]): number => stringsBytes(some) + some.length * valueBytes;
    const most = bytesOf(keys);
    return most <= room ? most : bytesOf([...new Set(keys)].filter((key) => !this.ranker.has(key)));
  }

  tooLarge(): Error {
    return tooLarge(this.name, this.setting);
  }

  get #hasClasses(): boolean {
    return (
      this.setting.classes.length > 0 && (typeof this.ranker.policy === 'function' || this.ranker.policy === 'auto')
    );
  }

  #catchUp({ generation, stamp = this.#stamp, head, first = 0, end, entries }: Stored): void {
    this.generation = generation;
    this.#stamp = stamp;
    if (head) {
      const { sequence, body } = decodeHead(head);
      const old = this.ranker;
      this.ranker = rankerFrom(body, this.setting.classes);
      old?.dispose();
      [this.#headBytes, this.#journalBytes, this.#first, this.#next] = [head.length, 0, sequence, sequence];
    }
    if (first > this.#first) [this.#journalBytes, this.#first] = [0, first];
    for (const entry of entries) {
      const { version, changes } = decodeEntry(entry, this.#next++);
      this.#replay(changes, version);
      this.#journalBytes += entry.record.length;
    }
    if (end !== undefined && this.#next < end) throw missingEntry(this.#next);
  }

  /** If it throws, this ranking is not used again. */
  #replay(changes: Change[], rules: number): void {
    const runner = Ranker.runnerOf(this.ranker);
    runner.rules = rules;
    for (const change of changes) {
      try {
        apply(this.ranker, change);
      } catch (error) {
        // A change that was written first may be one that is refused, here as it was in its own process.
        if (!(this.setting.isShared && (classThatThrew(error) || error instanceof ArgumentError))) throw error;
      }
    }
    runner.rules = LATEST_RULES;
  }

  /** Makes a change in memory. */
  change(change: Change): unknown {
    try {
      const result = apply(this.ranker, change);
      if (!wasIdle(this.ranker, change, result) && !this.writesFirst) this.#unwritten.push(change);
      return result;
    } catch (error) {
      this.isInDoubt ||= this.writesFirst || this.#hasClasses;
      throw error;
    }
  }

  /** What stores the changes that have been made, or else those to come. If it fails, this ranking must be opened anew. */
  prepare(toCome: Change[]): Write {
    const { name, generation, writesFirst } = this;
    const write: Write = { name, generation, stamp: this.#stamp, first: this.#first, next: this.#next };
    const changes = writesFirst ? toCome : this.#unwritten;
    if (changes.length === 0 && !this.isInDoubt) return write;
    const entry = encodeEntry(this.#next, changes, Ranker.runnerOf(this.ranker).oldestRules);
    const isLong = this.#journalBytes + entry.length >= LEAST_FOLD_BYTES + FOLD_SHARE * this.#headBytes;
    const folds = isLong || !this.isStored || this.#wasSlowToOpen || this.isInDoubt;
    if (folds) write.head = encodeHead(this.#next, this.ranker.snapshot());
    // Otherwise the head holds them.
    if (writesFirst || !folds) write.entry = entry;
    const fits = (record?: Uint8Array): boolean => !record || record.length <= this.setting.mostRecordBytes;
    // Other processes or a class's own state can still make the head too large. The journal then goes on without it.
    if (write.entry && !fits(write.head)) write.head = undefined;
    if (!fits(write.head) || !fits(write.entry)) throw this.tooLarge();
    return write;
  }

  /** Takes note of a write that was made, and of what other processes wrote before it. */
  confirm({ head, entry }: Write, news: Stored): void {
    this.#unwritten = [];
    if (head) {
      [this.#headBytes, this.#journalBytes, this.#first] = [head.length, 0, this.#next];
      this.#wasSlowToOpen = this.isInDoubt = false;
    }
    this.#catchUp(news);
    if (!entry) return;
    this.#next++;
    this.#journalBytes += entry.length;
  }
}
