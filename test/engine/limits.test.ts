import { Engine } from 'mssc';
import { generate, joinBatches } from 'mssc/workloads';
import { expect, it } from 'vitest';
import { assertParity, KERNEL_POLICIES, toRequests } from '../support/kernel.js';

const range = (first, count) => Array.from({ length: count }, (_, i) => first + i);

// A list this long has an instance of its own, with nothing behind its workspace but the list.
it.each(KERNEL_POLICIES)('%s has room for all the moves of a 3,000-item request', (policy) => {
  const n = 200_000;
  const engine = new Engine(n, { policy });
  const positions = new Map(range(n - 3000, 3000).map((item) => [item, item + 1]));
  const { access, reorder, fetched } = engine.step([...positions.keys()]);
  expect(access).toBe(n - 2999);
  expect(reorder).toBeLessThanOrEqual(fetched.reduce((sum, { from, to }) => sum + Math.abs(from - to), 0));
  const list = Uint32Array.from(range(0, n));
  for (const { item, from, to } of fetched) {
    if (list[from - 1] !== item) throw new Error(`${item} was not at ${from}`);
    if (to < from) list.copyWithin(to, to - 1, from - 1);
    else list.copyWithin(from - 1, from, to);
    list[to - 1] = item;
  }
  expect(engine.order().join()).toBe(list.join());
});

it.each([1, 300, 250_000, 2 ** 21])('saves and restores a budget of %i', (budget) => {
  const engine = new Engine(2 * budget + 1);
  engine.serve([2 * budget - 1, 2 * budget]);
  expect(Engine.restore(engine.snapshot()).budget(2 * budget)).toBe(budget);
});

it.each(['heat', 'lazy-heat'])('%s agrees with its twin to the bit for any memory', (policy) => {
  const requests = toRequests(joinBatches(generate('drift', { n: 150, requests: 1500, size: [1, 7], period: 50 })));
  for (const memory of [1, 7, 1e9]) assertParity(150, { policy, memory }, requests);
});
