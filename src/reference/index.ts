import { checkArray, checkInteger, checkPage, MAX_ITEMS } from '../core/checks.js';
import { ArgumentError } from '../core/errors.js';
import { DEFAULT_SEED, Random } from '../core/random.js';
import { Tally } from '../core/tally.js';
import { describe } from '../core/text.js';
import type { Cost, Fraction, Step, Totals } from '../core/types.js';
import { type EngineOptions, engineSettings } from '../engine/options.js';
import { PlainList, swapsBetween } from './plain-list.js';
import { type Context, PLAIN_POLICIES } from './policies.js';

/** Engine's slow twin: the same policies on a plain array, with exact rational budgets, in O(n) or more a step. */
export class ReferenceEngine {
  readonly #list: PlainList;
  readonly #policy: (context: Context) => void;
  readonly #parameter: number;
  readonly #random: Random;
  readonly #tally = new Tally();
  #nextId: number;

  constructor(n: number, options: EngineOptions = {}) {
    const { kind, parameter } = engineSettings(n, options);
    const { order, seed = DEFAULT_SEED } = options;
    if (kind === 'custom') throw new TypeError('ReferenceEngine has only the built-in policies');
    this.#list = new PlainList(Array.from({ length: n }, (_, i) => order?.[i] ?? i));
    this.#policy = PLAIN_POLICIES[kind];
    this.#parameter = parameter;
    this.#random = new Random(seed, 'policy');
    this.#nextId = n;
  }

  serve(request: ArrayLike<number>): Cost {
    const { access, reorder } = this.step(request);
    return { access, reorder };
  }

  step(items: ArrayLike<number>): Step {
    checkArray('A request', items);
    const list = this.#list;
    const request = [...new Set(Array.from(items, (item) => this.#listed(item)))];
    if (request.length === 0) return { access: 0, reorder: 0, fetched: [] };
    request.sort((a, b) => list.position(a) - list.position(b));
    for (const item of request) list.waiting.delete(item);

    const access = list.position(request[0]);
    const before = [...list.items];
    list.moves = [];
    this.#policy({ list, request, access, parameter: this.#parameter, random: this.#random });
    const reorder = swapsBetween(before, list.items);
    this.#tally.add(1, access, reorder);
    return { access, reorder, fetched: list.moves };
  }

  add(count = 1): number {
    checkInteger('The number of items to add', count, 0, MAX_ITEMS - this.size);
    for (let i = 0; i < count; i++) this.#list.items.push(this.#nextId++);
    return this.#nextId - count;
  }

  /** The twin of Ranker's `delete`. The id is never used again. */
  delete(item: number): void {
    const list = this.#list;
    list.items.splice(this.position(item) - 1, 1);
    list.budgets.delete(item);
    for (const [z, budget] of list.budgets) if (budget.isAtLeast(list.position(z))) list.waiting.add(z);
  }

  #listed(item: number): number {
    if (!this.#list.items.includes(item)) throw new ArgumentError(`The item ${describe(item)} is not in the list`);
    return item;
  }

  get size(): number {
    return this.#list.items.length;
  }

  position(item: number): number {
    return this.#list.position(this.#listed(item));
  }

  itemAt(position: number): number {
    return this.#list.items[checkInteger('position', position, 1, this.size) - 1];
  }

  budget(item: number): number {
    return this.#list.budget(this.#listed(item)).toNumber();
  }

  exactBudget(item: number): Fraction {
    const { numerator, denominator } = this.#list.budget(this.#listed(item));
    return { numerator, denominator };
  }

  top(k: number, offset = 0): Uint32Array {
    checkPage(k, offset);
    return Uint32Array.from(this.#list.items.slice(offset, offset + k));
  }

  order(): Uint32Array {
    return this.top(this.size);
  }

  get totals(): Totals {
    return this.#tally.nearest;
  }

  get exactTotals(): Totals<bigint> {
    return this.#tally.exact;
  }
}
