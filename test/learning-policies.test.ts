import { Engine } from 'mssc';
import { fixedOptimum, greedy } from 'mssc/offline';
import { findPolicy } from 'mssc/policies';
import { generate, joinBatches } from 'mssc/workloads';
import { describe, expect, it } from 'vitest';
import { Random } from '../dist/core/random.js';
import { decodeSnapshot } from '../dist/engine/snapshot.js';
import { projectDoublyStochastic } from '../dist/policies/doubly-stochastic.js';
import { ordersOf, toBatch, toRequests } from './support/kernel.js';

const engineFor = (name, n, options) => new Engine(n, { policy: findPolicy(name).policy, ...options });
const zipf = (n, requests, size) => toRequests(joinBatches(generate('zipf', { n, requests, size })));
const access = (order, request) => 1 + order.findIndex((item) => request.includes(item));
const sum = (values) => values.reduce((a, b) => a + b, 0);
const pairsOf = (n) => [...Array(n).keys()].flatMap((a) => [...Array(a).keys()].map((b) => [a, b]));

/** P before each request and after the last, straight from its definition. */
function distributions(n, requests) {
  const orders = ordersOf([...Array(n).keys()]);
  const history = [orders.map(() => 1 / orders.length)];
  for (const request of requests) {
    const weights = history.at(-1).map((share, p) => share * Math.exp(-access(orders[p], request) / n ** 3));
    const total = sum(weights);
    history.push(weights.map((weight) => weight / total));
  }
  const expected = (t, set) => sum(history[t].map((share, p) => share * access(orders[p], set)));
  return { orders, history, expected, M: sum(requests.map((request, t) => expected(t, request))) };
}

describe('mwu', () => {
  it('is distributed as P, and changes as often as P moves', () => {
    const [requests, seeds] = [zipf(3, 40, 1), 2000];
    const { orders, history } = distributions(3, requests);
    const ends = orders.map(() => 0);
    let changes = 0;
    for (let seed = 0; seed < seeds; seed++) {
      const engine = engineFor('mwu', 3, { seed });
      changes += requests.filter((request, t) => engine.serve(request).reorder > 0 && t > 0).length;
      ends[orders.findIndex((order) => order.join() === engine.order().join())]++;
    }
    for (const [p, share] of history.at(-1).entries()) expect(Math.abs(ends[p] / seeds - share)).toBeLessThan(0.03);
    const moved = sum(
      history.slice(2).map((shares, t) => sum(shares.map((share, p) => Math.abs(share - history[t + 1][p]))) / 2),
    );
    expect(changes / seeds / moved).toBeCloseTo(1, 0.7);
  });

  it('pays about M, which is within Lemma 3.1, long after plain weights would underflow', () => {
    const [n, requests] = [4, zipf(4, 60_000, 2)];
    const { M } = distributions(n, requests);
    const trace = toBatch(requests);
    expect(M).toBeLessThanOrEqual(1.25 * fixedOptimum({ n, trace }).cost + 2 * n ** 4 * Math.log(n));
    expect(engineFor('mwu', n).serveBatch(trace).access / M).toBeCloseTo(1, 1.5);
  });
});

it('lazy-rounding rebuilds when P has moved, within 2r of P, and keeps its bounds on access and reorder', () => {
  const [n, r] = [5, 2];
  const requests = [
    ...zipf(n, 600, r),
    ...Array(900)
      .fill([3])
      .map(([item], t) => [item, t % 3]),
  ];
  const { history, expected, M } = distributions(n, requests);
  const engine = engineFor('lazy-rounding', n, { r });
  let last = history[0];
  for (const [t, request] of requests.entries()) {
    const { reorder } = engine.serve(request);
    if (sum(history[t + 1].map((share, p) => Math.abs(share - last[p]))) / 2 <= 1 / n) {
      expect(reorder).toBe(0);
      continue;
    }
    last = history[t + 1];
    for (const pair of pairsOf(n))
      expect(access(engine.order(), pair)).toBeLessThanOrEqual(2 * r * expected(t + 1, pair));
    expect(expected(t + 1, [...engine.top(r)])).toBeCloseTo(
      Math.min(...pairsOf(n).map((pair) => expected(t + 1, pair))),
      9,
    );
  }
  expect(engine.totals.reorder).toBeGreaterThan(0);
  expect(engine.totals.access).toBeLessThanOrEqual(4 * r * M);
  expect(engine.totals.reorder).toBeLessThanOrEqual(M);
});

describe('opgd', () => {
  function fractionalCost(engine, set) {
    const { matrix } = JSON.parse(decodeSnapshot(engine.snapshot()).policyState).state;
    const n = engine.size;
    return sum(
      [...Array(n).keys()].map((i) =>
        Math.max(0, 1 - sum(set.flatMap((item) => matrix.slice(item * n, item * n + i)))),
      ),
    );
  }

  it('projects onto the nearest doubly stochastic matrix', () => {
    const random = new Random(1, 'workload');
    const original = new Float64Array(16).map(() => 1.5 * ((random.word() >>> 0) / 2 ** 32) - 0.3);
    const matrix = original.slice();
    projectDoublyStochastic(matrix, 4);
    for (const i of [0, 1, 2, 3]) {
      expect(sum(matrix.slice(4 * i, 4 * i + 4))).toBeCloseTo(1, 6);
      expect(sum(matrix.filter((_, at) => at % 4 === i))).toBeCloseTo(1, 6);
    }
    expect(Math.min(...matrix)).toBe(0);
    // No corner of the polytope lies further along the direction that was projected away.
    for (const order of ordersOf([0, 1, 2, 3])) {
      expect(sum(matrix.map((cell, at) => (original[at] - cell) * (+(order[at >> 2] === at % 4) - cell)))).toBeLessThan(
        1e-5,
      );
    }
  });

  it('rounds within 2r·F by exact search, and within 11.713·F at random', () => {
    const [exact, random] = ['opgd', 'opgd-random'].map((name) => engineFor(name, 12, { r: 2 }));
    let fractional = 0;
    for (const [t, request] of zipf(12, 300, 2).entries()) {
      fractional += fractionalCost(random, request);
      random.serve(request);
      exact.serve(request);
      if (t % 30 > 0) continue;
      for (const pair of pairsOf(12))
        expect(access(exact.order(), pair)).toBeLessThanOrEqual(4 * fractionalCost(exact, pair));
    }
    expect(random.totals.access).toBeLessThanOrEqual(11.713 * fractional);
  });

  it("comes near the figures of its authors' code: 2.74, and 8.42 at random, beside greedy's 2.62", () => {
    const random = new Random(1, 'workload');
    const requests = toRequests(joinBatches(generate('uniform', { n: 100, requests: 2000, size: 9 })));
    const trace = toBatch(requests.map((others) => [95 + random.below(5), ...others]));
    const mean = (name) => engineFor(name, 100, { r: 10 }).serveBatch(trace).access / 2000;
    const means = [greedy({ n: 100, trace }).cost / 2000, mean('opgd'), mean('opgd-random')];
    for (const [i, figure] of [2.62, 2.74, 8.42].entries()) expect(Math.abs(means[i] / figure - 1)).toBeLessThan(0.1);
  });
});

it.each(['mwu', 'lazy-rounding', 'opgd', 'opgd-random'])(
  '%s resumes from a snapshot, and states its limits',
  (name) => {
    const { policy, maxItems } = findPolicy(name);
    const trace = toBatch(zipf(4, 300, 2));
    const unbroken = engineFor(name, 4, { r: 2 });
    unbroken.serveBatch(trace);
    const restored = Engine.restore(unbroken.snapshot(), { policy });
    expect(restored.serveBatch(trace)).toEqual(unbroken.serveBatch(trace));
    expect(restored.snapshot()).toEqual(unbroken.snapshot());
    expect(() => engineFor(name, maxItems + 1, { r: 2 })).toThrow(`at most ${maxItems} items`);
    restored.add();
    expect(() => Engine.restore(restored.snapshot(), { policy }).serve([0])).toThrow(/keeps its 4 items/);
  },
);
