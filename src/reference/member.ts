import { Random } from '../core/random.js';
import type { Step } from '../core/types.js';
import type { KernelPolicy } from '../kernel/policies.js';
import { PlainPage } from './page.js';
import { PlainList, swapsBetween } from './plain-list.js';
import { PLAIN_POLICIES } from './policies.js';

/** One policy on its own list. */
export class Member {
  readonly list: PlainList;
  readonly page: PlainPage | undefined;
  readonly #target: PlainList;
  readonly #random: Random;
  #requests = 0;

  constructor(
    readonly kind: KernelPolicy,
    readonly parameter: number,
    order: readonly number[],
    seed: number,
    private readonly need = 1,
  ) {
    this.list = new PlainList([...order]);
    this.page = kind === 'page' ? new PlainPage(this.list) : undefined;
    this.#target = new PlainList([...order]);
    this.#random = new Random(seed, 'policy');
  }

  /** `items` has each item once, and at least one. */
  step(items: number[]): Step {
    const { list, parameter, page } = this;
    const sorted = items.toSorted((a, b) => list.position(a) - list.position(b));
    const request = sorted.slice(Math.min(this.need, sorted.length) - 1);
    for (const item of request) list.waiting.delete(item);
    const access = list.position(request[0]);
    const before = [...list.items];
    list.moves = [];
    this.#target.moves = [];
    const t = ++this.#requests;
    PLAIN_POLICIES[this.kind]({
      list,
      target: this.#target,
      request,
      t,
      access,
      parameter,
      random: this.#random,
      page,
    });
    return { access, reorder: swapsBetween(before, list.items), fetched: list.moves };
  }

  add(item: number): void {
    for (const { items } of [this.list, this.#target]) items.push(item);
    this.page?.join(item, this.list.items.length);
  }

  delete(item: number): void {
    const { list } = this;
    for (const { items } of [list, this.#target]) items.splice(items.indexOf(item), 1);
    list.budgets.delete(item);
    for (const [z, budget] of list.budgets) if (budget.isAtLeast(list.position(z))) list.waiting.add(z);
  }
}
