import { checkOptions, MAX_ITEMS } from '../core/checks.js';
import { ArgumentError } from '../core/errors.js';
import { describe } from '../core/text.js';
import type { Cost } from '../core/types.js';
import { descriptorOf } from '../kernel/policies.js';
import { detached, KeyIndex } from './key-index.js';
import {
  itemLimitOf,
  listsOf,
  POLICY_OPTION_NAMES,
  type PolicyOptions,
  type PolicySettings,
  policySettings,
} from './options.js';
import { Runner } from './runner.js';
import { ServedList } from './served-list.js';
import { damaged, decodeSnapshot, encodeSnapshot } from './snapshot.js';
import { restoreRunner, startRunner } from './start.js';
import { Renumbering } from './state.js';

const SHRINK_FROM_IDS = 64;

function checkKey(key: unknown, place = 'A key'): string {
  if (typeof key !== 'string') throw new TypeError(`${place} must be a string, but is ${describe(key)}`);
  return key;
}

/** A bare string is iterable too, and would be taken for a list of its characters. */
function listOf<T>(items: Iterable<T>): readonly T[] {
  if (Array.isArray(items)) return items;
  if (typeof items === 'object' && items?.[Symbol.iterator] && !(items instanceof String)) return [...items];
  throw new TypeError(`Expected a list, such as ['tea'], but got ${describe(items)}`);
}

function checkKeys(keys: Iterable<string>): readonly string[] {
  const list = listOf(keys);
  for (let i = 0; i < list.length; i++) if (typeof list[i] !== 'string') checkKey(list[i], `The key at index ${i}`);
  return list;
}

function checkKeyCount(count: number, most: number): void {
  if (count > most) throw new ArgumentError(`A Ranker holds at most ${most} keys, but would have ${count}`);
}

function checkDeterministic(settings: PolicySettings): void {
  const kind = listsOf(settings).find(({ kind }) => descriptorOf(kind).isRandomised)?.kind;
  if (kind) throw new ArgumentError(`A Ranker takes only deterministic policies, and ${kind} is not one`);
}

function indexOf(keys: readonly string[], refuse = (why: string): Error => new ArgumentError(why)): KeyIndex {
  const index = new KeyIndex(keys.length);
  for (let id = 0; id < keys.length; id++) {
    if (!index.add(keys[id])) throw refuse(`The key ${describe(keys[id])} is repeated at index ${id}`);
  }
  return index;
}

function start(keys: Iterable<string>, options: PolicyOptions): [KeyIndex, Runner] {
  const initial = checkKeys(keys);
  checkOptions(options, POLICY_OPTION_NAMES);
  const settings = policySettings(options);
  checkKeyCount(initial.length, itemLimitOf(settings));
  checkDeterministic(settings);
  return [indexOf(initial.map(detached)), startRunner(settings, initial.length, {})];
}

/** A live ranked list of string keys. */
export class Ranker extends ServedList {
  #index: KeyIndex;

  /** `keys` is the initial order, front first. */
  constructor(keys?: Iterable<string>, options?: PolicyOptions);
  /** @internal */
  constructor(index: KeyIndex, runner: Runner);
  constructor(keys: Iterable<string> | KeyIndex = [], options: PolicyOptions | Runner = {}) {
    const [index, runner] = options instanceof Runner ? [keys as KeyIndex, options] : start(keys as string[], options);
    super(runner);
    this.#index = index;
  }

  /** Goes on from a snapshot. It takes the options that the list was made with, and needs its policy classes. */
  static restore(snapshot: Uint8Array | ArrayBuffer, options: PolicyOptions = {}): Ranker {
    checkOptions(options, POLICY_OPTION_NAMES);
    const state = decodeSnapshot(snapshot);
    if (!state.keys) throw new TypeError('This snapshot has no keys: open it with Engine.restore');
    const index = indexOf(state.keys, damaged);
    const runner = restoreRunner(state, options);
    checkDeterministic(runner.settings);
    return new Ranker(index, runner);
  }

  #join(key: string): number {
    const runner = this.runner;
    const id = this.#index.nextId;
    checkKeyCount(this.size + 1, runner.maxItems);
    runner.append(id, 1);
    this.#index.add(detached(key));
    return id;
  }

  #leave(id: number): void {
    this.runner.remove(id);
    this.#index.delete(id);
  }

  /** New ids without gaps, by position, and the keys that they stand for. */
  #packed(): [Renumbering, string[]] {
    const { keys } = this.#index;
    const order = this.runner.list.read(0, this.size);
    return [new Renumbering(order, keys.length), this.top(Infinity)];
  }

  /** Serves one request: the keys that would each have done. Unknown keys first join at the rear. */
  record(keys: Iterable<string>): Cost {
    const runner = this.runner;
    const request = checkKeys(keys);
    if (request.length > MAX_ITEMS) throw new ArgumentError(`A request has at most ${MAX_ITEMS} keys`);
    const known = runner.list.size;
    const ids: number[] = new Array(request.length);
    try {
      for (let i = 0; i < request.length; i++) {
        const id = this.#index.idOf(request[i]);
        ids[i] = id >= 0 ? id : this.#join(request[i]);
      }
      return runner.serve(ids);
    } catch (error) {
      while (runner.list.size > known) this.#leave(runner.list.itemAt(runner.list.size));
      throw error;
    }
  }

  /** Adds a key at the rear, at no cost. Returns false, and moves nothing, if it was there already. */
  add(key: string): boolean {
    if (this.has(key)) return false;
    this.#join(key);
    return true;
  }

  /** Removes a key, at no cost. Returns whether it was there. */
  delete(key: string): boolean {
    const id = this.#find(key);
    if (id === undefined) return false;
    const ids = this.#index.keys.length;
    if (ids >= SHRINK_FROM_IDS && this.size <= ids / 4) {
      const [renumbering, keys] = this.#packed();
      const index = indexOf(keys);
      this.runner.relocate(2 * this.size, renumbering);
      this.#index = index;
      return this.delete(key);
    }
    this.#leave(id);
    return true;
  }

  #find(key: string): number | undefined {
    this.checkOpen();
    const id = this.#index.idOf(checkKey(key));
    return id < 0 ? undefined : id;
  }

  has(key: string): boolean {
    return this.#find(key) !== undefined;
  }

  /** Counts from 1. */
  position(key: string): number | undefined {
    const id = this.#find(key);
    return id === undefined ? undefined : this.runner.list.position(id);
  }

  /** The `k` keys behind the first `offset`, or as many as there are. */
  top(k: number, offset = 0): string[] {
    const { runner } = this;
    return runner.list.lookUp(offset, runner.pageLength(k, offset), this.#index.keys);
  }

  /** A new array of `items` in the list's order. Those with unknown keys come last, in their input order. */
  sort(keys: Iterable<string>): string[];
  sort<T>(items: Iterable<T>, keyOf: (item: T) => string): T[];
  sort(items: Iterable<unknown>, keyOf: (item: unknown) => unknown = (item) => item): unknown[] {
    const last = this.size + 1;
    const ranked = Array.from(listOf(items), (item, i) => {
      const key = keyOf(item);
      if (typeof key !== 'string') checkKey(key, `The key of the item at index ${i}`);
      return { item, position: this.position(key as string) ?? last };
    });
    return ranked.sort((a, b) => a.position - b.position).map(({ item }) => item);
  }

  /** The whole state, as bytes that `Ranker.restore` opens. */
  snapshot(): Uint8Array<ArrayBuffer> {
    const { runner } = this;
    const [renumbering, keys] = this.#index.keys.length > this.size ? this.#packed() : [undefined, this.#index.keys];
    return encodeSnapshot({ ...runner.state(renumbering), keys });
  }

  override dispose(): void {
    super.dispose();
    this.#index = new KeyIndex();
  }
}
