import fc from 'fast-check';
import { Engine } from 'mssc';
import { dynamicOptimum, fixedOptimum, greedy, lowerBound } from 'mssc/offline';
import { generate, joinBatches } from 'mssc/workloads';
import { describe, expect, it } from 'vitest';
import { checkInstance } from '../dist/core/instance.js';
import { certify } from '../dist/offline/lower-bound.js';
import { mergeEqual } from '../dist/offline/merge.js';
import { check, countInversions, inputs, ordersOf, toBatch, vectors } from './support/kernel.js';

const access = (order, request) => (request.length ? 1 + order.findIndex((item) => request.includes(item)) : 0);
const fixedCost = (order, requests) => requests.reduce((sum, request) => sum + access(order, request), 0);

function plainGreedy(initial, requests) {
  if (initial.length === 0) return [];
  const gain = (item) => requests.filter((request) => request.includes(item)).length;
  const best = initial.reduce((a, b) => (gain(b) > gain(a) ? b : a));
  return [
    best,
    ...plainGreedy(
      initial.filter((item) => item !== best),
      requests.filter((request) => !request.includes(best)),
    ),
  ];
}

function plainDynamic(initial, requests) {
  const orders = ordersOf(initial);
  const distances = orders.map((a) => orders.map((b) => countInversions(a, b)));
  let costs = orders.map((_, i) => (i === 0 ? 0 : Infinity));
  for (const request of requests.filter(({ length }) => length > 0)) {
    const paid = costs.map((cost, i) => cost + access(orders[i], request));
    costs = distances.map((row) => Math.min(...row.map((distance, i) => paid[i] + distance)));
  }
  return Math.min(...costs);
}

it.each(vectors.filter(({ offline }) => offline))(
  'gives the optima of the vector $name',
  ({ n, requests, offline }) => {
    const instance = { n, trace: toBatch(requests) };
    expect({ static: fixedOptimum(instance).cost, dynamic: dynamicOptimum(instance).cost }).toEqual(offline);
  },
);

it("finds greedy's order, ties to the initial order", () => {
  check(inputs({ maxN: 25, maxSize: 4, maxRequests: 60 }), ({ n, order, requests }) => {
    const found = greedy({ n, order, trace: toBatch(requests) });
    expect([...found.order]).toEqual(plainGreedy(order, requests));
    expect(found.cost).toBe(fixedCost(found.order, requests));
  });
});

it('finds the best fixed order that brute force does', () => {
  check(inputs({ maxN: 6, maxSize: 3, maxRequests: 25 }), ({ n, order, requests }) => {
    const found = fixedOptimum({ n, trace: toBatch(requests) });
    expect(found.cost).toBe(Math.min(...ordersOf(order).map((other) => fixedCost(other, requests))));
    expect(fixedCost(found.order, requests)).toBe(found.cost);
  });
});

it('keeps the optimum between the lower bound and greedy', () => {
  check(
    inputs({ maxN: 14, maxSize: 4 }),
    ({ n, requests }) => {
      const instance = { n, trace: toBatch(requests) };
      const { cost, lowerBound } = greedy(instance);
      const best = fixedOptimum(instance).cost;
      const rising = [cost / 4, lowerBound, best, cost];
      expect(rising).toEqual(rising.toSorted((a, b) => a - b));
    },
    300,
  );
  const singletons = greedy({ n: 500, trace: joinBatches(generate('zipf', { n: 500, requests: 5000, size: 1 })) });
  expect(singletons.lowerBound).toBe(singletons.cost);
});

it('finds the dynamic optimum that brute force does', () => {
  check(
    inputs({ maxN: 5, maxSize: 3, maxRequests: 15 }),
    ({ n, order, requests }) => {
      expect(dynamicOptimum({ n, order, trace: toBatch(requests) }).cost).toBe(plainDynamic(order, requests));
    },
    60,
  );
});

it('has Lemma 11: OPT ≤ OFF* ≤ 4·OPT', () => {
  check(inputs({ maxN: 6, maxSize: 3, maxRequests: 60 }), ({ n, order, requests }) => {
    const { cost, offStar } = dynamicOptimum({ n, order, trace: toBatch(requests) });
    expect(offStar).toBeGreaterThanOrEqual(cost);
    expect(offStar).toBeLessThanOrEqual(4 * cost);
  });
});

it('makes OFF* Move-To-Front on singletons, and has it follow the optimum on sets', () => {
  const trace = joinBatches(generate('zipf', { n: 8, requests: 40, size: 1 }));
  const { access, reorder } = new Engine(8, { policy: 'mtf-first' }).serveBatch(trace);
  expect(dynamicOptimum({ n: 8, trace }).offStar).toBe(access + reorder);
  // The optimum brings 3 to the front after the first request, so OFF* does after the second.
  const sets = toBatch([[0, 3], [1, 3], ...Array(9).fill([3])]);
  expect(dynamicOptimum({ n: 4, trace: sets })).toEqual({ cost: 14, offStar: 15 });
});

it('refuses what is past its limits, or no instance', () => {
  const trace = toBatch([[0]]);
  expect(fixedOptimum({ n: 22, trace }).cost).toBe(1);
  expect(() => fixedOptimum({ n: 23, trace })).toThrow(/at most 22 items/);
  expect(() => dynamicOptimum({ n: 9, trace })).toThrow(/at most 8 items/);
  expect(() => dynamicOptimum({ n: 8, trace: toBatch(Array(2481).fill([0])) })).toThrow(/at most 2480 requests/);
  expect(() => greedy({ n: 2, trace: toBatch([[0], [2]]) })).toThrow(/Request 1 .* item 2/);
});

describe('the tight lower bound', () => {
  it('lies between the quick one and the optimum, at any effort', () => {
    check(
      fc.tuple(inputs({ maxN: 13, maxSize: 5 }), fc.constantFrom(0, 1, 3)),
      ([{ n, requests }, effort]) => {
        const instance = {
          n,
          trace: toBatch([...requests, ...requests.slice(0, 30).map((request) => request.toReversed())]),
        };
        const bound = lowerBound(instance, { effort });
        expect(bound).toBe(Math.round(bound));
        expect(bound).toBeGreaterThanOrEqual(greedy(instance).lowerBound);
        expect(bound).toBeLessThanOrEqual(fixedOptimum(instance).cost);
      },
      200,
    );
  });

  it('is true for any prices, however wild', () => {
    const prices = fc.array(fc.oneof(fc.double(), fc.double({ min: 0, max: 1 })), { minLength: 200, maxLength: 200 });
    check(fc.tuple(inputs({ maxN: 10, maxSize: 4 }), prices), ([{ n, requests }, wild]) => {
      const instance = checkInstance({ n, trace: toBatch(requests) });
      const leastUnserved = new Uint32Array(n);
      certify(mergeEqual(instance.trace, n), Float64Array.from(wild), leastUnserved);
      expect(leastUnserved.reduce((sum, count) => sum + count)).toBeLessThanOrEqual(fixedOptimum(instance).cost);
    });
  });

  it('nearly reaches greedy where the quick one is about half, and repeats', () => {
    const instance = { n: 300, trace: joinBatches(generate('zipf', { n: 300, requests: 8000, size: [1, 6] })) };
    const [{ cost, lowerBound: quick }, shown] = [greedy(instance), []];
    const bound = lowerBound(instance, { onProgress: (done, of) => shown.push(done / of) });
    expect(quick / cost).toBeLessThan(0.8);
    expect(bound / cost).toBeGreaterThan(0.98);
    expect(lowerBound(instance)).toBe(bound);
    expect(shown[0]).toBe(0);
    expect(shown.at(-1)).toBeGreaterThan(0.9);
    expect(() => lowerBound(instance, { effort: -1 })).toThrow(/effort must be/);
  });

  it('is high on uniform requests, where prices that had settled must move again, and rises with the effort', () => {
    const instance = { n: 200, trace: joinBatches(generate('uniform', { n: 200, requests: 2000, size: 6 })) };
    const [one, four] = [1, 4].map((effort) => lowerBound(instance, { effort }));
    expect(one / greedy(instance).cost).toBeGreaterThan(0.71);
    expect(four).toBeGreaterThan(one);
  });
});
