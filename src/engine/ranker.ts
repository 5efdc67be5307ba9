import { checkOptions, MAX_ITEMS } from '../core/checks.js';
import { DEFAULT_SEED, seedState } from '../core/random.js';
import { describe } from '../core/text.js';
import type { Cost } from '../core/types.js';
import { isRandomised, type ListKind } from '../kernel/policies.js';
import { type PolicyOptions, policySettings } from './options.js';
import type { PolicyClass } from './policy.js';
import { Runner } from './runner.js';
import { ServedList } from './served-list.js';
import { damaged, decodeSnapshot, encodeSnapshot } from './snapshot.js';

/** V8's Map holds 2^24 entries, and deleted ones can take up half of them. */
const MAX_KEYS = 8_000_000;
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
  if (count > MAX_KEYS) throw new RangeError(`A Ranker holds at most ${MAX_KEYS} keys, but would have ${count}`);
}

function checkDeterministic(kind: ListKind): void {
  if (isRandomised(kind)) throw new RangeError(`A Ranker takes only deterministic policies, and ${kind} is not one`);
}

/** A live ranked list of string keys. */
export class Ranker extends ServedList {
  #idOf = new Map<string, number>();
  /** By id. A deleted key leaves '' until its id is given out again. */
  #keys: string[] = [];
  #freeIds: number[] = [];

  /** `keys` is the initial order, front first. */
  constructor(keys: Iterable<string> = [], options: PolicyOptions = {}) {
    const initial = checkKeys(keys);
    checkKeyCount(initial.length);
    checkOptions(options, ['policy', 'divisor', 'reach']);
    const settings = policySettings(options);
    checkDeterministic(settings.kind);
    super(new Runner(settings, initial.length, seedState(DEFAULT_SEED, 'policy')));
    this.#index([...initial]);
    this.runner.list.appendRange(0, initial.length);
  }

  /** Goes on from a snapshot. One that was made with a policy class needs that class again. */
  static restore(snapshot: Uint8Array, options: { policy?: PolicyClass } = {}): Ranker {
    checkOptions(options, ['policy']);
    const state = decodeSnapshot(snapshot);
    if (!state.keys) throw new TypeError('This snapshot has no keys: open it with Engine.restore');
    checkKeyCount(state.keys.length);
    checkDeterministic(state.kind);
    const ranker = new Ranker().adopt(Runner.restore(state, options.policy));
    ranker.#index(state.keys, damaged);
    return ranker;
  }

  #index(keys: string[], refuse = (why: string): Error => new RangeError(why)): void {
    const idOf = new Map<string, number>();
    for (let id = 0; id < keys.length; id++) {
      idOf.set(keys[id], id);
      if (idOf.size === id) throw refuse(`The key ${describe(keys[id])} is repeated at index ${id}`);
    }
    this.#idOf = idOf;
    this.#keys = keys;
    this.#freeIds = [];
  }

  #join(key: string): number {
    const runner = this.runner;
    checkKeyCount(this.#idOf.size + 1);
    if (this.#freeIds.length === 0) runner.makeRoom(this.#keys.length + 1);
    const id = this.#freeIds.pop() ?? this.#keys.length;
    runner.list.appendRange(id, 1);
    this.#idOf.set(key, id);
    this.#keys[id] = key;
    return id;
  }

  #leave(id: number): void {
    this.runner.list.remove(id);
    this.#idOf.delete(this.#keys[id]);
    this.#keys[id] = '';
    this.#freeIds.push(id);
  }

  /** Numbers the items of `order` by position, in place, and returns their keys. */
  #renumber(order: Uint32Array): string[] {
    const keys = Array.from(order, (id) => this.#keys[id]);
    for (let i = 0; i < order.length; i++) order[i] = i;
    return keys;
  }

  /** Serves one request: the keys that would each have done. Unknown keys first join at the rear. */
  record(keys: Iterable<string>): Cost {
    const runner = this.runner;
    const request = checkKeys(keys);
    if (request.length > MAX_ITEMS) throw new RangeError(`A request has at most ${MAX_ITEMS} keys`);
    const known = runner.list.size;
    const ids: number[] = new Array(request.length);
    try {
      for (let i = 0; i < request.length; i++) ids[i] = this.#idOf.get(request[i]) ?? this.#join(request[i]);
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
    if (this.#keys.length >= SHRINK_FROM_IDS && this.size <= this.#keys.length / 4) {
      this.runner.relocate(2 * this.size, (order) => this.#index(this.#renumber(order)));
      return this.delete(key);
    }
    this.#leave(id);
    return true;
  }

  #find(key: string): number | undefined {
    this.checkOpen();
    return this.#idOf.get(checkKey(key));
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
    const ids = this.runner.top(k, offset);
    const keys: string[] = new Array(ids.length);
    for (let i = 0; i < ids.length; i++) keys[i] = this.#keys[ids[i]];
    return keys;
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
    return encodeSnapshot({ ...state, keys: this.#freeIds.length > 0 ? this.#renumber(state.order) : this.#keys });
  }

  override dispose(): void {
    super.dispose();
    this.#index([]);
  }
}
