import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { Engine } from 'mssc';
import { ReferenceEngine } from 'mssc/reference';

export const vectors = JSON.parse(readFileSync('test/fixtures/vectors.json', 'utf8'));

export const BUILDS = ['simd', 'scalar'].map((name) => ({
  name,
  module: new WebAssembly.Module(readFileSync(`dist/wasm/kernel-${name}.wasm`)),
}));

export { KERNEL_POLICIES } from '../../dist/kernel/policies.js';

export function check(arbitrary, predicate, numRuns = 100) {
  fc.assert(fc.property(arbitrary, predicate), { seed: 20240607, numRuns });
}

export function toBatch(requests) {
  const offsets = new Uint32Array(requests.length + 1);
  for (let t = 0; t < requests.length; t++) offsets[t + 1] = offsets[t] + requests[t].length;
  return { items: Uint32Array.from(requests.flat()), offsets };
}

export function toRequests({ items, offsets }) {
  return Array.from(offsets.subarray(1), (end, t) => [...items.subarray(offsets[t], end)]);
}

/** An initial order and requests, which may be empty or repeat an item. */
export function inputs({ maxN = 12, maxSize = 7, maxRequests = 200 } = {}) {
  return fc.integer({ min: 1, max: maxN }).chain((n) =>
    fc.record({
      n: fc.constant(n),
      order: fc.shuffledSubarray([...Array(n).keys()], { minLength: n }),
      requests: fc.array(fc.array(fc.nat(n - 1), { maxLength: maxSize, size: 'max' }), {
        maxLength: maxRequests,
        size: 'max',
      }),
    }),
  );
}

/** The kernel's budget may exceed the exact one by `roundings` units, and never fall short of it. */
export function assertBudget(engine, reference, item, roundings = 0) {
  if (['heat', 'page'].includes(engine.runner.list.kind))
    return assert.equal(engine.budget(item), reference.budget(item));
  const got = engine.exactBudget(item);
  const exact = reference.exactBudget(item);
  const excess = got.numerator * exact.denominator - exact.numerator * got.denominator;
  assert.ok(excess >= 0n && excess <= BigInt(roundings) * exact.denominator, `the budget of ${item} differs`);
}

/** Steps both engines. A request is a list of ids, or a function that makes one from the kernel's engine. */
export function assertParity(n, options, requests) {
  const engine = new Engine(n, options);
  const reference = new ReferenceEngine(n, options);
  const rounds = ['dlm', 'auto'].includes(options.policy ?? 'dlm') && !options.divisor;
  let roundings = 0;
  for (const source of requests) {
    const request = typeof source === 'function' ? source(engine) : source;
    assert.deepEqual(engine.step(request), reference.step(request));
    if (rounds && 80313433200 % new Set(request).size > 0) roundings++;
    for (const item of request) assertBudget(engine, reference, item, roundings);
    if (n <= 300) assert.deepEqual(engine.order(), reference.order());
  }
  assert.deepEqual(engine.order(), reference.order());
  assert.deepEqual(engine.exactTotals, reference.exactTotals);
  engine.dispose();
}

/** The pairs that two orders put differently, straight from the definition. */
export function countInversions(before, after) {
  const rank = new Map([...after].map((item, i) => [item, i]));
  let inversions = 0;
  for (let i = 0; i < before.length; i++) {
    for (let j = i + 1; j < before.length; j++) if (rank.get(before[i]) > rank.get(before[j])) inversions++;
  }
  return inversions;
}

/** All the orders of some items, starting with the given one. For sorted items they come lexicographically. */
export function ordersOf(items) {
  if (items.length === 0) return [[]];
  return items.flatMap((first, i) => ordersOf(items.toSpliced(i, 1)).map((rest) => [first, ...rest]));
}
