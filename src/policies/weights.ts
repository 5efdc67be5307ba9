// Two policies of Fotakis, Kavouras, Koumoutsos, Skoulakis and Vardas, arXiv 2003.02161.
import { checkAtMost } from '../core/instance.js';
import { MAX_TABULATED, maskOf, Permutations } from '../core/permutations.js';
import type { Policy, PolicyContext, PolicyList } from '../engine/policy.js';
import { arrange, checkUnchanged, knownRequestSize, randomFraction, roundBySets } from './whole-list.js';

/** Multiplicative weights over all orders. Costs stay integers, so the weights never underflow together. */
class Weights {
  readonly orders: Permutations;
  readonly costs: Float64Array;
  /** P. Each update makes a new array. */
  shares: Float64Array;

  constructor(name: string, n: number) {
    checkAtMost(name, n, MAX_TABULATED);
    this.orders = new Permutations(n);
    this.costs = new Float64Array(this.orders.count);
    this.shares = this.#normalised();
  }

  #normalised(): Float64Array {
    const { costs } = this;
    const rate = 1 / this.orders.n ** 3;
    const shares = new Float64Array(costs.length);
    let least = Infinity;
    let sum = 0;
    for (let p = 0; p < costs.length; p++) least = Math.min(least, costs[p]);
    for (let p = 0; p < costs.length; p++) {
      shares[p] = Math.exp((least - costs[p]) * rate);
      sum += shares[p];
    }
    for (let p = 0; p < costs.length; p++) shares[p] /= sum;
    return shares;
  }

  update(request: number[]): void {
    const mask = maskOf(request);
    for (let p = 0; p < this.costs.length; p++) this.costs[p] += this.orders.access(p, mask);
    this.shares = this.#normalised();
  }

  load(costs: number[]): void {
    this.costs.set(costs);
    this.shares = this.#normalised();
  }

  /** The total variation distance between P and `other`. */
  distanceTo(other: Float64Array): number {
    let distance = 0;
    for (let p = 0; p < other.length; p++) distance += Math.max(0, this.shares[p] - other[p]);
    return distance;
  }

  expectedAccess(set: number[]): number {
    const mask = maskOf(set);
    return this.shares.reduce((sum, share, p) => sum + share * this.orders.access(p, mask), 0);
  }
}

/** The list is distributed as P, and changes as seldom as that allows. */
export class Mwu implements Policy {
  static readonly id = 'mwu';
  static readonly parameterNames = [];
  readonly #weights: Weights;
  /** The list's number among the orders. The initial list is not a draw from P, so the first step makes one. */
  #current: number | null = null;

  constructor({ n }: PolicyContext) {
    this.#weights = new Weights(Mwu.id, n);
  }

  serve(request: number[], list: PolicyList): void {
    const weights = this.#weights;
    checkUnchanged(Mwu.id, list, weights.orders.n);
    const old = weights.shares;
    let current = this.#current ?? list.random(old.length);
    weights.update(request);
    const { shares } = weights;
    if (randomFraction(list) * old[current] > shares[current]) {
      // Leave for an order that gained, in proportion to its gain.
      let left = randomFraction(list) * weights.distanceTo(old);
      for (let p = 0; p < old.length && left > 0; p++) {
        if (shares[p] <= old[p]) continue;
        current = p;
        left -= shares[p] - old[p];
      }
    }
    this.#current = current;
    arrange(list, weights.orders.order(current));
  }

  save(): unknown {
    return { costs: [...this.#weights.costs], current: this.#current };
  }

  load(saved: unknown): void {
    const { costs, current } = saved as { costs: number[]; current: number | null };
    this.#weights.load(costs);
    this.#current = current;
  }
}

/** Rebuilds the list from P whenever P has moved by more than 1/n since the last rebuild. */
export class LazyRounding implements Policy {
  static readonly id = 'lazy-rounding';
  static readonly parameterNames = [];
  readonly #weights: Weights;
  readonly #r: number;
  #atLastRebuild: Float64Array;

  constructor(context: PolicyContext) {
    this.#weights = new Weights(LazyRounding.id, context.n);
    this.#r = knownRequestSize(LazyRounding.id, context);
    this.#atLastRebuild = this.#weights.shares;
  }

  serve(request: number[], list: PolicyList): void {
    const weights = this.#weights;
    const { n } = weights.orders;
    checkUnchanged(LazyRounding.id, list, n);
    weights.update(request);
    if (weights.distanceTo(this.#atLastRebuild) <= 1 / n) return;
    this.#atLastRebuild = weights.shares;
    arrange(
      list,
      roundBySets(n, this.#r, (set) => weights.expectedAccess(set)),
    );
  }

  save(): unknown {
    return { costs: [...this.#weights.costs], atLastRebuild: [...this.#atLastRebuild] };
  }

  load(saved: unknown): void {
    const { costs, atLastRebuild } = saved as { costs: number[]; atLastRebuild: number[] };
    this.#weights.load(costs);
    this.#atLastRebuild = Float64Array.from(atLastRebuild);
  }
}
