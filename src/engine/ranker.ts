import { checkOptions, MAX_ITEMS } from '../core/checks.js';
import { ArgumentError } from '../core/errors.js';
import { DEFAULT_SEED, seedState } from '../core/random.js';
import { describe } from '../core/text.js';
import type { Cost } from '../core/types.js';
import { isRandomised, type ListKind } from '../kernel/policies.js';
import { KeyIndex } from './key-index.js';
import { type PolicyOptions, policySettings } from './options.js';
import type { PolicyClass } from './policy.js';
import { Runner } from './runner.js';
import { ServedList } from './served-list.js';
import { damaged, decodeSnapshot, encodeSnapshot } from './snapshot.js';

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

function checkKeyCount(count: number): void {
  if (count > MAX_ITEMS) throw new ArgumentError(`A Ranker holds at most ${MAX_ITEMS} keys, but would have ${count}`);
}

function checkDeterministic(kind: ListKind): void {
  if (isRandomised(kind)) throw new ArgumentError(`A Ranker takes only deterministic policies, and ${kind} is not one`);
}

function indexOf(keys: readonly string[], refuse = (why: string): Error => new ArgumentError(why)): KeyIndex {
  const index = new KeyIndex(keys.length);
  for (let id = 0; id < keys.length; id++) {
    if (!index.add(keys[id])) throw refuse(`The key ${describe(keys[id])} is repeated at index ${id}`);
  }
  return index;
}

/** A live ranked list of string keys. */
export class Ranker extends ServedList {
  #index: KeyIndex;

  /** `keys` is the initial order, front first. */
  constructor(keys: Iterable<string> = [], options: PolicyOptions = {}) {
    const initial = checkKeys(keys);
    checkKeyCount(initial.length);
    checkOptions(options, ['policy', 'divisor', 'reach']);
    const settings = policySettings(options);
    checkDeterministic(settings.kind);
    const index = indexOf(initial);
    super(new Runner(settings, initial.length, seedState(DEFAULT_SEED, 'policy')));
    this.#index = index;
    this.runner.list.appendRange(0, initial.length);
  }

  /** Goes on from a snapshot. One that was made with a policy class needs that class again. */
  static restore(snapshot: Uint8Array, options: { policy?: PolicyClass } = {}): Ranker {
    checkOptions(options, ['policy']);
    const state = decodeSnapshot(snapshot);
    if (!state.keys) throw new TypeError('This snapshot has no keys: open it with Engine.restore');
    checkDeterministic(state.kind);
    const index = indexOf(state.keys, damaged);
    const ranker = new Ranker().adopt(Runner.restore(state, options.policy));
    ranker.#index = index;
    return ranker;
  }

  #join(key: string): number {
    const runner = this.runner;
    const id = this.#index.nextId;
    checkKeyCount(this.size + 1);
    runner.makeRoom(id + 1);
    this.#index.add(key);
    runner.list.appendRange(id, 1);
    return id;
  }

  #leave(id: number): void {
    this.runner.list.remove(id);
    this.#index.delete(id);
  }

  /** Numbers the items of `order` by position, in place, and returns their keys. */
  #renumber(order: Uint32Array): string[] {
    const keys: string[] = new Array(order.length);
    for (let i = 0; i < order.length; i++) {
      keys[i] = this.#index.keys[order[i]];
      order[i] = i;
    }
    return keys;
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
      this.runner.relocate(2 * this.size, (order) => {
        this.#index = indexOf(this.#renumber(order));
      });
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
  snapshot(): Uint8Array {
    const state = this.runner.state();
    const { keys, size } = this.#index;
    return encodeSnapshot({ ...state, keys: keys.length > size ? this.#renumber(state.order) : keys });
  }

  override dispose(): void {
    super.dispose();
    this.#index = new KeyIndex();
  }
}
