import { execFileSync } from 'node:child_process';
import fc from 'fast-check';
import { generate, joinBatches } from 'mssc/workloads';
import { describe, expect, it } from 'vitest';
import { PlainSource } from '../dist/workloads/plain-source.js';
import { recipeFor } from '../dist/workloads/recipe.js';
import { check, toRequests } from './support/kernel.js';

const trace = (kind, options) => joinBatches(generate(kind, options));

function countsOf(items, n) {
  const counts = new Array(n).fill(0);
  for (const item of items) counts[item]++;
  return counts;
}

describe.each(['uniform', 'zipf', 'drift'])('%s', (kind) => {
  it('depends on the seed alone, and a longer trace starts with the shorter', () => {
    const options = { n: 1000, requests: 9000, seed: 5 };
    expect(trace(kind, { ...options, requests: 20_000 }).items.slice(0, 36_000)).toEqual(trace(kind, options).items);
    expect(trace(kind, { ...options, seed: 6 }).items).not.toEqual(trace(kind, options).items);
  });

  it.each([
    [1, 1, 1],
    [9, 2, 6],
    [40, 17, 40],
    [16, 16, 16],
  ])('draws distinct ids below %i, %i to %i at a time', (n, least, most) => {
    const requests = toRequests(trace(kind, { n, requests: 400, size: [least, most], exponent: 3 }));
    const sizes = requests.map((request) => new Set(request).size);
    expect(sizes).toEqual(requests.map((request) => request.length));
    expect([sizes.length, Math.min(...sizes), Math.max(...sizes)]).toEqual([400, least, most]);
    expect(Math.max(...requests.flat())).toBe(n - 1);
  });
});

it.each([0, 0.7, 1, 2])('follows Zipf with the exponent %d', (exponent) => {
  const [n, requests] = [2000, 1e6];
  const counts = countsOf(trace('zipf', { n, requests, size: 1, exponent }).items, n).sort((a, b) => b - a);
  const weights = counts.map((_, rank) => (rank + 1) ** -exponent);
  const share = (values, k) => values.slice(0, k).reduce((a, b) => a + b) / values.reduce((a, b) => a + b);
  for (const k of [1, 10, 100]) expect(share(counts, k)).toBeCloseTo(share(weights, k), 1.9);
});

it('gives a drifting segment a new favourite each period', () => {
  const { items } = trace('drift', { n: 500, requests: 6000, size: 1, segments: 1, period: 2000 });
  const bestTwo = [0, 2000, 4000].map((start) => {
    const counts = countsOf(items.subarray(start, start + 2000), 500);
    return [...counts.keys()].sort((a, b) => counts[b] - counts[a]).slice(0, 2);
  });
  expect([bestTwo[1][1], bestTwo[2][1]]).toEqual([bestTwo[0][0], bestTwo[1][0]]);
});

it('refuses wrong options at the call, not at the first batch', () => {
  expect(() => generate('normal', { n: 5, requests: 1 })).toThrow(/Unknown workload/);
  expect(() => generate('zipf', { n: 5, requests: 1, size: 6 })).toThrow(/size must be an integer from 1 to 5/);
  expect(() => generate('zipf', { n: 5 })).toThrow(/requests must be/);
  expect(() => generate('zipf', { n: 5, requests: 1, exponent: NaN })).toThrow(/exponent/);
});

// Published results name their seeds, so a seed's trace must never change.
it.each([
  ['uniform', [98, 508, 138, 973, 279, 766, 485, 178]],
  ['zipf', [378, 363, 663, 291, 151, 122, 1, 629]],
  ['drift', [3, 338, 638, 946, 831, 812, 181, 489]],
])('gives the same %s trace in every release', (kind, items) => {
  expect([...trace(kind, { n: 1000, requests: 2, seed: 3 }).items]).toEqual(items);
});

it('agrees to the id with its plain twin, also while other traces are being made', () => {
  const options = fc.constantFrom(1, 2, 37, 1000, 1e6, 5e7).chain((n) =>
    fc.record({
      n: fc.constant(n),
      size: fc
        .tuple(fc.constantFrom(1, 3, 4), fc.constantFrom(4, 16, 40))
        .map((ends) => ends.map((s) => Math.min(s, n))),
      exponent: fc.constantFrom(0, 0.7, 1, 6),
      segments: fc.constantFrom(1, 3, 1000),
      period: fc.constantFrom(7, 1000),
      seed: fc.maxSafeNat(),
      requests: fc.constant(2500),
    }),
  );
  check(
    fc.tuple(fc.constantFrom('uniform', 'zipf', 'drift'), options),
    ([kind, options]) => {
      const plain = new PlainSource(recipeFor(kind, options));
      for (const { items, offsets } of generate(kind, options)) {
        trace('drift', { n: 99, requests: 9, size: 20, exponent: 2 });
        const twin = plain.next(offsets.length - 1);
        expect([items.join(), offsets.join()]).toEqual([twin.items.join(), twin.offsets.join()]);
      }
    },
    60,
  );
});

it('generates where the host compiles no WebAssembly', () => {
  const script = `WebAssembly.Module = function () { throw new Error('forbidden'); };
    const { generate } = await import('mssc/workloads');
    console.log(generate('zipf', { n: 1000, requests: 1, seed: 3 }).next().value.items.join())`;
  expect(String(execFileSync('node', ['--input-type=module', '-e', script]))).toBe('378,363,663,291\n');
});
