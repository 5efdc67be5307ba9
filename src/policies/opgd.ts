// Online projected gradient descent, of Fotakis, Lianeas, Piliouras and Skoulakis, arXiv 2011.02817.
import { checkAtMost } from '../core/instance.js';
import type { Policy, PolicyContext, PolicyList } from '../engine/policy.js';
import { projectDoublyStochastic } from './doubly-stochastic.js';
import { arrange, checkUnchanged, knownRequestSize, randomFraction, roundBySets } from './whole-list.js';

export const MAX_OPGD_ITEMS = 200;
const MOST_SETS_SEARCHED = 1000;
/** The stretch that gives the randomised rounding its factor of 11.713. */
const STRETCH = 1.6783;

/** Whether the deterministic rounding tries every set of r items, as its guarantee needs, or picks them greedily. */
export function searchesExactly(n: number, r: number): boolean {
  let sets = 1;
  for (let i = 0; i < Math.min(r, n - r); i++) sets = (sets * (n - i)) / (i + 1);
  return sets <= MOST_SETS_SEARCHED;
}

/** Keeps A, where A[e][j] is the share of item e at position j + 1. A subclass rounds it to an order. */
abstract class GradientDescent implements Policy {
  protected readonly matrix: Float64Array;
  #round = 0;

  constructor(
    private readonly name: string,
    protected readonly n: number,
  ) {
    checkAtMost(name, n, MAX_OPGD_ITEMS);
    this.matrix = new Float64Array(n * n).fill(1 / n);
  }

  protected abstract rounded(list: PolicyList): number[];

  serve(request: number[], list: PolicyList): void {
    const { matrix, n } = this;
    checkUnchanged(this.name, list, n);
    const rate = 1 / (n * n * Math.sqrt(++this.#round));
    // The last index, from 0, with at most 1 of the request's mass ahead of it.
    let last = 0;
    for (let mass = 0; last + 1 < n; last++) {
      for (const item of request) mass += matrix[item * n + last];
      if (mass > 1) break;
    }
    for (const item of request) for (let j = 0; j < last; j++) matrix[item * n + j] += rate * (last - j);
    projectDoublyStochastic(matrix, n);
    arrange(list, this.rounded(list));
  }

  save(): unknown {
    return { matrix: [...this.matrix], round: this.#round };
  }

  load(saved: unknown): void {
    const { matrix, round } = saved as { matrix: number[]; round: number };
    this.matrix.set(matrix);
    this.#round = round;
  }
}

export class Opgd extends GradientDescent {
  static readonly id = 'opgd';
  static readonly parameterNames = [];
  readonly #r: number;

  constructor(context: PolicyContext) {
    super(Opgd.id, context.n);
    this.#r = knownRequestSize(Opgd.id, context);
  }

  /** F of the set whose rows add up to `others`, with `item` added. */
  #fractionalCost(others: Float64Array, item: number): number {
    const { matrix, n } = this;
    let cost = 0;
    for (let j = 0, missing = 1; j < n && missing > 0; j++) {
      cost += missing;
      missing -= others[j] + matrix[item * n + j];
    }
    return cost;
  }

  #addRow(sum: Float64Array, item: number): void {
    for (let j = 0; j < this.n; j++) sum[j] += this.matrix[item * this.n + j];
  }

  protected rounded(): number[] {
    const { n } = this;
    const sum = new Float64Array(n);
    if (searchesExactly(n, this.#r)) {
      return roundBySets(n, this.#r, ([first, ...rest]) => {
        sum.fill(0);
        for (const item of rest) this.#addRow(sum, item);
        return this.#fractionalCost(sum, first);
      });
    }
    const unplaced = [...Array(n).keys()];
    return Array.from({ length: n }, (_, placed) => {
      if (placed % this.#r === 0) sum.fill(0);
      const costs = unplaced.map((item) => this.#fractionalCost(sum, item));
      const [best] = unplaced.splice(costs.indexOf(Math.min(...costs)), 1);
      this.#addRow(sum, best);
      return best;
    });
  }
}

export class OpgdRandom extends GradientDescent {
  static readonly id = 'opgd-random';
  static readonly parameterNames = [];

  constructor({ n }: PolicyContext) {
    super(OpgdRandom.id, n);
  }

  protected rounded(list: PolicyList): number[] {
    const { matrix, n } = this;
    const scale = STRETCH / Math.sqrt(randomFraction(list));
    const ranks = Array.from({ length: n }, (_, item) => {
      const row = matrix.slice(item * n, (item + 1) * n);
      for (let j = 1; 2 * j <= n; j++) row[2 * j - 1] += row[j - 1];
      let left = randomFraction(list) / scale;
      let rank = 0;
      for (; rank + 1 < n && row[rank] < left; rank++) left -= row[rank];
      return rank;
    });
    return [...ranks.keys()].sort((a, b) => ranks[a] - ranks[b]);
  }
}
