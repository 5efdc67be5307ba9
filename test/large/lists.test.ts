import { Engine, useKernel } from 'mssc';
import { beforeAll, describe, expect, it } from 'vitest';
import { Random } from '../../dist/core/random.js';
import { expectAsFenwick } from '../support/fenwick.js';
import { BUILDS, toBatch } from '../support/kernel.js';

it('keeps the largest budgets exact at n = 50,000,000, through a snapshot too', () => {
  const n = 50_000_000;
  const engine = new Engine(n);
  engine.serveBatch(
    toBatch([
      [n - 3, n - 1],
      [n - 4, n - 1],
    ]),
  );
  const bytes = engine.snapshot();
  engine.dispose();
  const restored = Engine.restore(bytes);
  expect(restored.exactBudget(n - 1)).toEqual({ numerator: BigInt(n - 2) * 80313433200n, denominator: 80313433200n });
  expect(restored.serve([n - 2, n - 1])).toEqual({ access: n - 1, reorder: 2 * n - 3 });
  expect([...restored.top(2)]).toEqual([n - 1, n - 2]);
  restored.dispose();
});

it.each([
  ['frequency', 50_000_000],
  ['lazy-heat', 40_000_000],
])('runs %s at its limit of %i items, and refuses more', (policy, n) => {
  expect(() => new Engine(n + 1, { policy })).toThrow(`from 0 to ${n}`);
  const engine = new Engine(n, { policy });
  expect(() => engine.add()).toThrow(/from 0 to 0/);
  for (let i = 0; i < 3; i++) engine.serve([n - 1]);
  expect([engine.itemAt(1), engine.position(n - 2), engine.serve([n - 2, n - 3]).access]).toEqual([n - 1, n, n - 1]);
  engine.dispose();
});

describe.each(BUILDS)('the $name kernel', ({ module }) => {
  beforeAll(() => useKernel(module));

  // With 3 slots an item, the tree gains a level between these.
  it.each([1_398_101, 1_398_102])('agrees with a Fenwick tree through compactions at n = %i', expectAsFenwick);

  it.each([22_369_621, 50_000_000])('counts positions right at n = %i', (n) => {
    const engine = new Engine(n);
    const random = new Random(1, 'workload');
    const fetched = [];
    for (let t = 0; t < 2000; t++) {
      const item = random.below(n);
      if (fetched.includes(item)) continue;
      expect(engine.serve([item]).access).toBe(item + 1 + fetched.filter((other) => other > item).length);
      fetched.push(item);
    }
    expect([...engine.top(3)]).toEqual(fetched.slice(-3).reverse());
    engine.dispose();
  });
});
