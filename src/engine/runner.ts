import { checkPage } from '../core/checks.js';
import { Tally } from '../core/tally.js';
import type { Batch, Cost, CostArrays, Step, Totals } from '../core/types.js';
import type { Contents, KernelList } from '../kernel/list.js';
import { hasRealValues, hasStats, valueDenominator } from '../kernel/policies.js';
import type { AutoStatus } from './auto/status.js';
import { type CustomPolicy, tellAll } from './custom-policy.js';
import { listsOf, type PolicySettings } from './options.js';
import type { ListState, Renumbering } from './state.js';

/**
 * The versions of the rules, each by what it brought. A store replays a journal's entry under the rules of its version,
 * so that a ranking opens to just the state that it had.
 */
export const Rules = { AutoSparesKeys: 2, Visits: 3, PageLearnsAttention: 4 } as const;
export const LATEST_RULES = Rules.PageLearnsAttention;

/** The recent keys gather at the shown list's rear, where each eviction must step over them. */
const MOST_RECENT = 64;

/** How many recent keys a full Ranker drops only after the others. */
export function recentPlaces(maxKeys: number): number {
  return Math.min(Math.ceil(maxKeys / 4), MOST_RECENT);
}

/** Serves a batch one request at a time, as a policy class needs: if it throws, the requests before stay served. */
export function serveEach({ offsets }: Batch, costs: CostArrays, serve: (t: number) => Cost): Cost {
  const sum = { access: 0, reorder: 0 };
  for (let t = 0; t + 1 < offsets.length; t++) {
    const { access, reorder } = serve(t);
    sum.access += access;
    sum.reorder += reorder;
    if (costs.access) costs.access[t] = access;
    if (costs.reorder) costs.reorder[t] = reorder;
  }
  return sum;
}

/** A policy at work, with its lists and its totals: what Engine and Ranker share. They check the arguments. */
export abstract class Runner {
  /** The list that is shown. */
  list!: KernelList;
  /** While a policy class runs. If it changed the list through its owner, its step could not be counted or undone. */
  isInPolicy = false;
  #rules: number = LATEST_RULES;
  /** That of a Ranker. */
  maxKeys: number | undefined;
  readonly tally: Tally;
  abstract readonly settings: PolicySettings;
  abstract readonly maxItems: number;
  /** The instances of users' classes, which must hear of every change to the ids. */
  abstract readonly classes: readonly CustomPolicy[];

  constructor(totals?: Totals<bigint>) {
    this.tally = new Tally(totals);
  }

  abstract serve(request: ArrayLike<number>): Cost;
  abstract step(request: ArrayLike<number>): Step;
  /** No request of the batch has more than `longest` ids. */
  abstract serveBatch(batch: Batch, longest: number, costs: CostArrays): Cost;
  abstract state(renumbering?: Renumbering): ListState;
  /** Every list that is kept, but for targets, which their lists look after. */
  abstract lists(): KernelList[];
  /** Takes these lists for those of `lists()`. */
  abstract replaceLists(lists: KernelList[]): void;

  get rules(): number {
    return this.#rules;
  }

  set rules(rules: number) {
    this.#rules = rules;
    for (const list of this.lists()) list.useFirstRule(rules < Rules.PageLearnsAttention);
  }

  /** The oldest rules under which it does just what it does under the latest. */
  get oldestRules(): number {
    return listsOf(this.settings).some(({ kind }) => hasStats(kind)) ? Rules.PageLearnsAttention : Rules.AutoSparesKeys;
  }

  /** Most policies have no use for what was shown. */
  visit(_shown: ArrayLike<number>, clicked: ArrayLike<number>): void {
    this.serve(clicked);
  }

  get auto(): AutoStatus | undefined {
    return undefined;
  }

  /** The `count` items of the shown list behind the first `offset`. */
  read(offset: number, count: number): Uint32Array {
    return this.list.read(offset, count);
  }

  /** The items that a full Ranker should drop only after the others, while a call has `inHand` keys. */
  recentItems(_inHand: number): number[] {
    return [];
  }

  /** A full Ranker has dropped keys. */
  afterEviction(): void {}

  release(): void {
    for (const list of this.lists()) list.release();
  }

  #tell(news: (policy: CustomPolicy) => void, takeBack: (policy: CustomPolicy) => void): void {
    if (this.classes.length === 0) return;
    this.isInPolicy = true;
    try {
      tellAll(this.classes, news, takeBack);
    } finally {
      this.isInPolicy = false;
    }
  }

  /** Appends the `count` ids from `first` up, in amortised constant time for each. */
  append(first: number, count: number): void {
    const { capacity } = this.list;
    if (first + count > capacity) this.relocate(Math.min(Math.max(first + count, 2 * capacity), this.maxItems));
    this.#tell(
      (policy) => policy.join(first, count),
      (policy) => policy.leave(first, count),
    );
    for (const list of this.lists()) list.appendRange(first, count);
  }

  remove(item: number): void {
    this.#tell(
      (policy) => policy.leave(item, 1),
      (policy) => policy.join(item, 1),
    );
    for (const list of this.lists()) list.remove(item);
  }

  /** Moves the lists to blocks of another size. If that fails, nothing has changed. */
  relocate(capacity: number, renumbering?: Renumbering): void {
    const old = this.lists();
    const moved: KernelList[] = [];
    try {
      const renumber = (contents: Contents[]): void => {
        for (const { order } of contents) renumbering?.apply(order);
      };
      for (const list of old) moved.push(list.copy(capacity, renumber));
      if (renumbering) {
        this.#tell(
          (policy) => policy.renumber(renumbering.oldIds),
          (policy) => policy.undoRenumbering(renumbering.oldIds),
        );
      }
    } catch (error) {
      for (const list of moved) list.release();
      throw error;
    }
    this.replaceLists(moved);
    for (const list of old) list.release();
  }

  valueOfItem(item: number): number {
    const { list } = this;
    if (hasRealValues(list.kind)) return list.realValue(item);
    const numerator = list.integerValue(item);
    const denominator = valueDenominator(list.kind, list.parameter);
    return Number(numerator / denominator) + Number(numerator % denominator) / Number(denominator);
  }

  /** How many items a page of `k` has, behind the first `offset`. */
  pageLength(k: number, offset: number): number {
    checkPage(k, offset);
    return Math.max(0, Math.min(k, this.list.size - offset));
  }
}
