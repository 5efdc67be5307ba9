import { idRange, requestAt, requestCount } from '../core/batch.js';
import { ArgumentError } from '../core/errors.js';
import { type CheckedInstance, checkAtMost } from '../core/instance.js';
import { factorial, MAX_TABULATED, maskOf, Permutations } from '../core/permutations.js';
import { Engine } from '../engine/engine.js';

export interface DynamicOptimum {
  /** The least access and reorder cost of any solution that starts from the initial order. */
  cost: number;
  /** The cost of OFF* (Lemma 11), which moves to the front the requested item that the optimum has first. */
  offStar: number;
}

/** Retracing the optimum takes two bytes for each order and request. */
const MOST_CELLS = 1e8;

export function mostDynamicRequests(n: number): number {
  return n > MAX_TABULATED ? 0 : Math.floor(MOST_CELLS / factorial(n));
}

/** For each position i, and each order: the order with the items at i and i + 1 swapped. */
function neighboursOf(orders: Permutations): Uint16Array[] {
  return Array.from({ length: orders.n - 1 }, (_, i) =>
    new Uint16Array(orders.count).map((_, p) => {
      const order = orders.order(p);
      return orders.indexOf(order.with(i, order[i + 1]).with(i + 1, order[i]));
    }),
  );
}

/** Lets each order be reached from any other. Every shortest way is part of one full bubble sort's swaps, in turn. */
function relax(costs: Float64Array, cameFrom: Uint16Array, neighbours: Uint16Array[]): void {
  for (let end = neighbours.length; end > 0; end--) {
    for (let i = 0; i < end; i++) {
      const swapped = neighbours[i];
      for (let p = 0; p < costs.length; p++) {
        if (costs[swapped[p]] + 1 >= costs[p]) continue;
        costs[p] = costs[swapped[p]] + 1;
        cameFrom[p] = cameFrom[swapped[p]];
      }
    }
  }
}

function mtfBasedCost({ n, trace, order }: CheckedInstance, chosen: Uint8Array): number {
  const list = new Engine(n, { policy: 'mtf-first', order });
  let cost = 0;
  for (let t = 0; t < chosen.length; t++) {
    cost += Math.min(...requestAt(trace, t).map((item) => list.position(item))) + list.serve([chosen[t]]).reorder;
  }
  list.dispose();
  return cost;
}

export function solveDynamic(instance: CheckedInstance): DynamicOptimum {
  const { n, trace, order } = instance;
  const m = requestCount(trace);
  checkAtMost('The exact dynamic optimum', n, MAX_TABULATED);
  if (m > mostDynamicRequests(n)) {
    throw new ArgumentError(
      `With ${n} items the exact dynamic optimum takes at most ${mostDynamicRequests(n)} requests, not ${m}`,
    );
  }
  const orders = new Permutations(n);
  const { count } = orders;
  const neighbours = neighboursOf(orders);
  const stayed = idRange(count);
  const cameFrom = new Uint16Array(m * count);
  const costs = new Float64Array(count).fill(Infinity);
  costs[orders.indexOf(order)] = 0;
  for (let t = 0; t < m; t++) {
    const mask = maskOf(requestAt(trace, t));
    for (let p = 0; p < count; p++) costs[p] += orders.access(p, mask);
    cameFrom.set(stayed, t * count);
    relax(costs, cameFrom.subarray(t * count, (t + 1) * count), neighbours);
  }

  const cost = costs.reduce((least, value) => Math.min(least, value));
  const chosen = new Uint8Array(m);
  for (let t = m - 1, p = costs.indexOf(cost); t >= 0; t--) {
    p = cameFrom[t * count + p];
    chosen[t] = orders.order(p)[orders.access(p, maskOf(requestAt(trace, t))) - 1];
  }
  return { cost, offStar: mtfBasedCost(instance, chosen) };
}
