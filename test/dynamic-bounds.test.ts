import { readFileSync } from 'node:fs';
import { compare } from 'mssc/compare';
import { dynamicBounds, dynamicOptimum, greedy } from 'mssc/offline';
import { comparisonCsv, comparisonReport } from 'mssc/report';
import { generate, joinBatches } from 'mssc/workloads';
import { describe, expect, it } from 'vitest';
import { checkInstance } from '../dist/core/instance.js';
import { bracket } from '../dist/offline/bracket/index.js';
import { scheduleOf } from '../dist/offline/bracket/schedule.js';
import { check, countInversions, inputs, toBatch, toRequests } from './support/kernel.js';

const workload = (kind, n, requests) => ({ n, trace: joinBatches(generate(kind, { n, requests })) });
const ids = (n) => [...Array(n).keys()];
const access = (order, request) => 1 + order.findIndex((item) => request.includes(item));

function replay(order, requests, { items, positions }) {
  const list = [...order];
  return requests.reduce((cost, request, t) => {
    const paid = cost + access(list, request);
    if (positions[t] === 0) return paid;
    const from = list.indexOf(items[t]);
    list.splice(positions[t] - 1, 0, ...list.splice(from, 1));
    return paid + Math.abs(from + 1 - positions[t]);
  }, 0);
}

describe('dynamicBounds', () => {
  it.each([1, 4, 40])('holds the optimum between a proof and a real solution, on up to %i requests', (maxRequests) => {
    check(inputs({ maxN: 6, maxSize: 4, maxRequests }), ({ n, order, requests }) => {
      const instance = { n, order, trace: toBatch(requests) };
      const { lower, upper, moves } = dynamicBounds(instance);
      const { cost } = dynamicOptimum(instance);
      expect(lower).toBeLessThanOrEqual(cost);
      expect(lower).toBeGreaterThanOrEqual(0.7 * cost);
      expect(upper).toBeGreaterThanOrEqual(cost);
      expect(moves.positions).toHaveLength(requests.length);
      expect(replay(order, requests, moves)).toBe(upper);
    });
  });

  // Without effort the front is 16 long, so most moves are from the rear.
  it.each([0, 1])('gives moves that cost the upper bound on a long list, at effort %i', (effort) => {
    const instance = workload('drift', 500, 3000);
    const order = ids(500).reverse();
    const { upper, moves } = dynamicBounds({ ...instance, order }, { effort });
    expect(replay(order, toRequests(instance.trace), moves)).toBe(upper);
    expect(upper).toBeLessThan(compare({ ...instance, order }, { policies: ['dlm'] }).results[0].total / 2);
  });

  it('keeps the best of its plays', () => {
    const trace = joinBatches(generate('drift', { n: 200, requests: 2000 }));
    expect(dynamicBounds({ n: 200, trace }).upper).toBeLessThanOrEqual(23483);
  });

  it('narrows with the effort, and tells its progress', () => {
    const instance = workload('zipf', 200, 500);
    const shares = [];
    const [none, one, four] = [0, 1, 4].map((effort) => dynamicBounds(instance, { effort }));
    expect(dynamicBounds(instance, { onProgress: (done, of) => shares.push(done / of) })).toEqual(one);
    expect(none.lower).toBe(access(ids(200), toRequests(instance.trace)[0]) + 499);
    expect(one.lower / one.upper).toBeGreaterThan(0.75);
    expect(four.lower).toBeGreaterThan(one.lower);
    expect(one.upper).toBeLessThan(none.upper);
    expect(shares).toEqual(shares.map((_, i) => i / shares.length));
    expect(() => dynamicBounds(instance, { effort: -1 })).toThrow(/effort/);
  });

  it('is the same without SIMD', () => {
    const instance = workload('drift', 100, 1500);
    const scalar = new WebAssembly.Module(readFileSync('dist/wasm/bracket-scalar.wasm'));
    expect(bracket(checkInstance(instance), {}, scalar)).toEqual(dynamicBounds(instance));
  });

  it('searches a part of a trace that is too long for the effort', () => {
    const offsets = new Uint32Array(1e5 + 1).map((_, t) => 1000 * t);
    const instance = { n: 1000, trace: { offsets, items: { length: 1e8 } } };
    expect(scheduleOf(instance, 1).searched).toBeGreaterThan(3e4);
    expect(scheduleOf(instance, 1).searched).toBeLessThan(4e4);
    expect(scheduleOf(instance, 4).searched).toBe(1e5);
  });
});

describe('compare with dynamic', () => {
  it('gives each policy a range, in every output', () => {
    const instance = workload('zipf', 50, 300);
    const { lower, upper } = dynamicBounds(instance);
    const comparison = compare(instance, { policies: ['dlm'], dynamic: true });
    const { total, dynamicRatio } = comparison.results[0];
    expect(comparison.offline).toMatchObject({ dynamicLowerBound: lower, dynamicUpperBound: upper });
    expect(dynamicRatio).toEqual({ low: total / upper, high: total / lower });
    const [head, row] = comparisonCsv(comparison).split(/\r?\n/);
    expect(head).toMatch(/,dynamic_ratio_low,dynamic_ratio_high$/);
    expect(row.split(',').slice(-2).map(Number)).toEqual([total / upper, total / lower]);
    expect(comparisonReport(comparison)).toContain(`${(Math.floor((100 * total) / upper) / 100).toFixed(2)}–`);
  });

  it('takes the cheapest of its own solution, the policies and the greedy order', () => {
    const winners = new Set();
    check(
      inputs({ maxN: 40, maxSize: 12, maxRequests: 60 }),
      ({ n, order, requests: drawn }) => {
        const requests = drawn.filter(({ length }) => length > 0);
        if (n <= 8 || requests.length === 0 || (n > 14 && n <= 22)) return;
        const instance = { n, order, trace: toBatch(requests) };
        const { results, offline } = compare(instance, { policies: ['fixed'], dynamic: true, boundEffort: 0 });
        const fixed = [...greedy(instance).order];
        const costs = [
          dynamicBounds(instance, { effort: 0 }).upper,
          results[0].total,
          requests.reduce((sum, request, t) => sum + access(t ? fixed : order, request), countInversions(order, fixed)),
        ];
        expect(offline.dynamicUpperBound).toBe(Math.min(...costs));
        winners.add(costs.indexOf(offline.dynamicUpperBound));
      },
      400,
    );
    expect([...winners].sort()).toEqual([0, 1, 2]);
  });

  it('uses the exact optimum where it can', () => {
    const instance = workload('zipf', 5, 100);
    const [{ total, dynamicRatio }] = compare(instance, { policies: ['dlm'], dynamic: true }).results;
    const ratio = total / dynamicOptimum(instance).cost;
    expect(dynamicRatio).toEqual({ low: ratio, high: ratio });
  });

  it('refuses where the bracket means nothing', () => {
    const instance = workload('zipf', 50, 100);
    expect(() => compare(instance, { dynamic: true, warmup: 1 })).toThrow(/after a warm-up: each policy/);
    expect(() => compare(instance, { dynamic: true, objective: 'access' })).toThrow(/reordering is free/);
  });
});
