import { checkArray, checkInteger, checkPage, checkVisit, MAX_ITEMS } from '../core/checks.js';
import { ArgumentError } from '../core/errors.js';
import { DEFAULT_SEED } from '../core/random.js';
import { Tally } from '../core/tally.js';
import { describe } from '../core/text.js';
import type { Cost, Fraction, Step, Totals } from '../core/types.js';
import { type EngineOptions, engineSettings, listsOf } from '../engine/options.js';
import { checkExact } from '../kernel/policies.js';
import { PlainAuto } from './auto.js';
import { Member } from './member.js';
import type { PlainList } from './plain-list.js';

/** Engine's slow twin: the same policies on a plain array, with exact rational budgets, in O(n) or more a step. */
export class ReferenceEngine {
  readonly #members: Member[];
  readonly #auto: PlainAuto | undefined;
  readonly #tally = new Tally();
  #nextId: number;

  constructor(n: number, options: EngineOptions = {}) {
    const settings = engineSettings(n, options);
    const { order, seed = DEFAULT_SEED } = options;
    const items = Array.from({ length: n }, (_, i) => order?.[i] ?? i);
    this.#members = listsOf(settings).map(({ kind, parameter }) => {
      if (kind === 'custom') throw new TypeError('ReferenceEngine has only the built-in policies');
      return new Member(kind, parameter, items, seed, settings.need);
    });
    this.#auto = settings.kind === 'auto' ? new PlainAuto(this.#members, settings.objective) : undefined;
    this.#nextId = n;
  }

  get #shown(): Member {
    return this.#auto?.shown ?? this.#members[0];
  }

  get #list(): PlainList {
    return this.#shown.list;
  }

  serve(request: ArrayLike<number>): Cost {
    const { access, reorder } = this.step(request);
    return { access, reorder };
  }

  step(items: ArrayLike<number>): Step {
    checkArray('A request', items);
    const request = [...new Set(Array.from(items, (item) => this.#listed(item)))];
    if (request.length === 0) return { access: 0, reorder: 0, fetched: [] };
    const step = (this.#auto ?? this.#shown).step(request);
    this.#tally.add(1, step.access, step.reorder);
    return step;
  }

  visit(shown: ArrayLike<number>, clicked: ArrayLike<number>): void {
    checkArray('shown', shown);
    checkArray('clicked', clicked);
    const [items, clicks] = [shown, clicked].map((list) => [
      ...new Set(Array.from(list, (item) => this.#listed(item))),
    ]);
    checkVisit(shown, clicked);
    const page = this.#auto ? undefined : this.#shown.page;
    if (!page) return void this.serve(clicks);
    if (clicks.length > 0) this.#tally.add(1, Math.min(...clicks.map((item) => this.position(item))), 0);
    if (items.length > 0) page.visit(items, clicks);
  }

  add(count = 1): number {
    checkInteger('The number of items to add', count, 0, MAX_ITEMS - this.size);
    for (let i = 0; i < count; i++, this.#nextId++) for (const member of this.#members) member.add(this.#nextId);
    return this.#nextId - count;
  }

  /** The twin of Ranker's `delete`. The id is never used again. */
  delete(item: number): void {
    this.#listed(item);
    for (const member of this.#members) member.delete(item);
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
    return this.#list.reals.get(this.#listed(item)) ?? this.#list.budget(item).toNumber();
  }

  exactBudget(item: number): Fraction {
    checkExact(this.#shown.kind);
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
