import { requestAt, requestCount } from '../core/batch.js';
import { checkPage, MAX_ITEMS } from '../core/checks.js';
import { Tally } from '../core/tally.js';
import type { Batch, Cost, Step } from '../core/types.js';
import { KernelList } from '../kernel/list.js';
import { type CostArrays, DETAIL, serveFew, serveMany, serveOne } from '../kernel/serving.js';
import { CustomPolicy } from './custom-policy.js';
import type { PolicySettings } from './options.js';
import type { PolicyClass } from './policy.js';
import type { ListState } from './snapshot.js';

const LEAST_CAPACITY = 8;

function costOf({ access, reorder }: Step): Cost {
  return { access, reorder };
}

/** A list under a policy, with its totals: what Engine and Ranker share. They check the arguments. */
export class Runner {
  list: KernelList;
  /** While a policy class runs. If it changed the list through its owner, its step could not be counted or undone. */
  isInPolicy = false;
  readonly tally: Tally;
  readonly #custom: CustomPolicy | undefined;
  readonly #isDlm: boolean;

  /** Starts empty, with room for `n` items. */
  constructor(
    readonly settings: PolicySettings,
    n: number,
    randomState: Uint32Array,
    readonly r?: number,
    saved?: ListState,
  ) {
    this.#custom = settings.custom && new CustomPolicy(settings.custom, { n, r }, saved?.policyState);
    this.#isDlm = settings.kind === 'dlm';
    this.tally = new Tally(saved?.totals);
    this.list = this.#newList(n, randomState);
  }

  static restore(state: ListState, custom: PolicyClass | undefined): Runner {
    const { kind, parameter } = state;
    if (kind === 'custom' && typeof custom !== 'function') {
      throw new TypeError('The snapshot was made with a policy class: pass that class as { policy }');
    }
    if (kind !== 'custom' && custom) throw new TypeError(`The snapshot was made with ${kind}, not a policy class`);
    const runner = new Runner({ kind, parameter, custom }, state.order.length, state.randomState, state.r, state);
    runner.list.append(state.order, state.values);
    return runner;
  }

  #newList(capacity: number, randomState: Uint32Array): KernelList {
    const list = new KernelList(this.settings.kind, this.settings.parameter, Math.max(capacity, LEAST_CAPACITY));
    list.randomState = randomState;
    return list;
  }

  state(): ListState {
    const { list, settings, r } = this;
    const values = new BigInt64Array(list.size);
    return {
      kind: settings.kind,
      parameter: settings.parameter,
      r,
      order: list.read(0, list.size, values),
      values,
      totals: this.tally.exact,
      randomState: list.randomState,
      policyState: this.#custom?.save() ?? '',
    };
  }

  /** Makes room for the ids below `idLimit`, in amortised constant time for each. */
  makeRoom(idLimit: number): void {
    const { capacity } = this.list;
    if (idLimit > capacity) this.relocate(Math.min(Math.max(idLimit, 2 * capacity), MAX_ITEMS));
  }

  /** Moves the list to a block of another size. `renumber` may change its ids, given front first, in place. */
  relocate(capacity: number, renumber?: (order: Uint32Array) => void): void {
    const old = this.list;
    const values = new BigInt64Array(old.size);
    const order = old.read(0, old.size, values);
    const list = this.#newList(capacity, old.randomState);
    renumber?.(order);
    list.append(order, values);
    this.list = list;
    old.release();
  }

  serve(request: ArrayLike<number>): Cost {
    if (this.#isDlm && request.length > 0 && request.length <= 4) return serveFew(this.list, request, this.tally);
    return this.#custom ? costOf(this.step(request)) : serveOne(this.list, request, DETAIL.sums, this.tally);
  }

  step(request: ArrayLike<number>): Step {
    const { list, tally } = this;
    if (!this.#custom) {
      const { access, reorder } = serveOne(list, request, DETAIL.moves, tally);
      return { access, reorder, fetched: list.journal() };
    }
    this.isInPolicy = true;
    try {
      const step = this.#custom.step(list, request);
      tally.add(Math.sign(step.access), step.access, step.reorder);
      return step;
    } finally {
      this.isInPolicy = false;
    }
  }

  serveBatch(batch: Batch, longest: number, costs: CostArrays): Cost {
    if (!this.#custom) {
      this.list.reserve(longest);
      return serveMany(this.list, batch, this.tally, costs);
    }
    const sum = { access: 0, reorder: 0 };
    for (let t = 0; t < requestCount(batch); t++) {
      const { access, reorder } = this.step(requestAt(batch, t));
      sum.access += access;
      sum.reorder += reorder;
      if (costs.access) costs.access[t] = access;
      if (costs.reorder) costs.reorder[t] = reorder;
    }
    return sum;
  }

  /** How many items a page of `k` has, behind the first `offset`. */
  pageLength(k: number, offset: number): number {
    checkPage(k, offset);
    return Math.max(0, Math.min(k, this.list.size - offset));
  }
}
