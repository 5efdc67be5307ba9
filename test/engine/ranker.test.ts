import fc from 'fast-check';
import { Engine, Ranker, useKernel } from 'mssc';
import { ReferenceEngine } from 'mssc/reference';
import { generate, joinBatches } from 'mssc/workloads';
import { describe, expect, it } from 'vitest';
import { Random } from '../../dist/core/random.js';
import { BUILDS, check, KERNEL_POLICIES, toRequests } from '../support/kernel.js';

const DETERMINISTIC = [...KERNEL_POLICIES, 'auto'].filter((policy) => !['lma', 'mtf-random'].includes(policy));

/** Runs operations on a Ranker and on the reference, and compares them after each. */
function expectModel(policy, operations, compareEvery = 1) {
  let ranker = new Ranker([], { policy });
  const reference = new ReferenceEngine(0, { policy });
  const ids = new Map();
  const keys = [];
  const idOf = (key) => {
    if (!ids.has(key)) ids.set(key, reference.add());
    keys[ids.get(key)] = key;
    return ids.get(key);
  };
  for (const [i, [operation, argument]] of operations.entries()) {
    if (operation === 'record') expect(ranker.record(argument)).toEqual(reference.serve(argument.map(idOf)));
    if (operation === 'restore') ranker = Ranker.restore(ranker.snapshot());
    if (operation === 'add') {
      expect(ranker.add(argument)).toBe(!ids.has(argument));
      idOf(argument);
    }
    if (operation === 'delete') {
      if (ids.has(argument)) reference.delete(ids.get(argument));
      expect(ranker.delete(argument)).toBe(ids.delete(argument));
    }
    if (i % compareEvery > 0) continue;
    const order = Array.from(reference.order(), (id) => keys[id]);
    expect(ranker.top(Infinity)).toEqual(order);
    expect(ranker.top(3, i % 7)).toEqual(order.slice(i % 7, (i % 7) + 3));
  }
  expect(ranker.exactTotals).toEqual(reference.exactTotals);
}

describe.each(BUILDS)('on the $name kernel', ({ module }) => {
  it.each(DETERMINISTIC)('%s follows the reference through record, add, delete and restore', (policy) => {
    useKernel(module);
    const key = fc.nat(13).map(String);
    const operation = fc.oneof(
      { weight: 12, arbitrary: fc.tuple(fc.constant('record'), fc.array(key, { maxLength: 6 })) },
      { weight: 4, arbitrary: fc.tuple(fc.constantFrom('add', 'delete', 'delete'), key) },
      { weight: 1, arbitrary: fc.constant(['restore']) },
    );
    const runs = policy === 'dlm' ? 150 : 15;
    check(fc.array(operation, { maxLength: 150, size: 'max' }), (operations) => expectModel(policy, operations), runs);
  });

  it.each(['dlm', 'frequency', 'mae', 'lazy-heat'])('%s follows it while the list swells and shrinks', (policy) => {
    useKernel(module);
    const random = new Random(3, 'workload');
    const key = () => String(random.below(900));
    const operations = Array.from({ length: 9000 }, (_, i) =>
      random.below(100) < (i % 4500 < 1500 ? 10 : 97) ? ['delete', key()] : ['record', [key(), key(), key()]],
    );
    expectModel(policy, operations, 50);
  });
});

it("gives the engine's costs and order", () => {
  const engine = new Engine(300, { divisor: 3 });
  const ranker = new Ranker(Array.from(engine.order(), String), { divisor: 3 });
  for (const request of toRequests(joinBatches(generate('drift', { n: 300, requests: 3000 })))) {
    expect(ranker.record(request.map(String))).toEqual(engine.serve(request));
  }
  expect(ranker.top(300)).toEqual(Array.from(engine.order(), String));
});

it('fetches an item that a removal left due only when it is next requested', () => {
  const ranker = new Ranker(['a', 'b', 'c', 'd'], { divisor: 1 });
  ranker.record(['c', 'd']);
  ranker.delete('a');
  expect(ranker.record(['c'])).toEqual({ access: 1, reorder: 0 });
  expect(ranker.top(3)).toEqual(['c', 'b', 'd']);
  expect(ranker.record(['c', 'd'])).toEqual({ access: 1, reorder: 2 });
});

it('takes any string as a key, and keeps it through a snapshot', () => {
  const keys = [
    '__proto__',
    'constructor',
    '',
    '\ud800',
    '\udc00\ud800',
    '\0',
    'é',
    'e\u0301',
    '\ufeffa',
    'x'.repeat(300_000),
  ];
  const ranker = Ranker.restore(new Ranker(new Set(keys)).snapshot());
  expect(ranker.top(10)).toEqual(keys);
  expect(keys.map((key) => ranker.position(key))).toEqual(keys.map((_, i) => i + 1));
  expect(ranker.position('toString')).toBeUndefined();
  expect(ranker.has('toString')).toBe(false);
});

it('refuses anything else, and adds nothing', () => {
  const ranker = new Ranker(['tea']);
  for (const keys of ['tea', new String('tea'), ['jam', 7], ['jam', null], undefined, { length: 1 }]) {
    expect(() => ranker.record(keys)).toThrow(TypeError);
    expect(() => ranker.sort(keys)).toThrow(TypeError);
  }
  for (const method of ['add', 'delete', 'has', 'position']) expect(() => ranker[method](7)).toThrow(TypeError);
  expect([ranker.size, ranker.totals.requests]).toEqual([1, 0]);
  expect(() => new Ranker('tea')).toThrow(TypeError);
  expect(() => new Ranker(['a', 'b', 'a'])).toThrow('"a" is repeated at index 2');
  expect(() => new Ranker([], { policy: 'lma' })).toThrow(/deterministic/);
  ranker.dispose();
  for (const method of ['record', 'add', 'delete', 'has', 'position', 'top', 'sort', 'snapshot']) {
    expect(() => ranker[method]([])).toThrow(/disposed/);
  }
});

it("sorts into a new array, unknown keys last, and touches nothing of the caller's", () => {
  const ranker = new Ranker(['tea', 'milk']);
  const products = Object.freeze(['z', 'milk', 'a', 'tea', 'milk'].map((sku, i) => Object.freeze({ sku, i })));
  expect(ranker.sort(products, ({ sku }) => sku).map(({ i }) => i)).toEqual([3, 1, 4, 0, 2]);
  expect(ranker.sort(['milk', 'tea'])).toEqual(['tea', 'milk']);
  expect(ranker.size).toBe(2);
});

it('pages across long runs of holes', () => {
  const keys = Array.from({ length: 50_000 }, (_, i) => `k${i}`);
  const ranker = new Ranker(keys);
  for (let i = 0; i < 60_000; i++) ranker.record([i % 20_000 ? 'k7' : keys[i / 20_000]]);
  for (let i = 8; i < 20_000; i++) ranker.delete(keys[i]);
  expect(ranker.top(10)).toEqual([7, 2, 1, 0, 3, 4, 5, 6, 20_000, 20_001].map((i) => keys[i]));
  expect(ranker.top(5, ranker.size - 2)).toEqual(keys.slice(-2));
});

it('keeps a copy of a key, not the string that it was cut from', () => {
  const keyOf = (i) => `${i}`.padEnd(100_000, 'x').toUpperCase().slice(0, 20);
  globalThis.gc();
  const before = process.memoryUsage().heapUsed;
  const ranker = new Ranker(Array.from({ length: 500 }, (_, i) => keyOf(i)));
  for (let i = 500; i < 1000; i++) ranker.record([keyOf(i)]);
  globalThis.gc();
  expect(process.memoryUsage().heapUsed - before).toBeLessThan(5e6);
  expect(ranker.position(keyOf(0))).toBe(501);
});
