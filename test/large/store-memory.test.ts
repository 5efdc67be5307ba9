import { Rankings } from 'mssc/store';
import { expect, it } from 'vitest';
import { watchMemory } from '../support/memory.js';

const measure = watchMemory();
const DEFAULT_BOUND = 2 ** 28;

async function inUse() {
  const { wasm, heap } = await measure();
  return wasm + heap + process.memoryUsage().arrayBuffers;
}

it.each([
  [1e6, 2, 'dlm'],
  [1e5, 2, 'auto'],
  [1e5, 40, 'page'],
  [3e3, 2000, 'dlm'],
])('keeps %i rankings of %i keys under %s within the default bound', async (names, keys, policy) => {
  // It keeps nothing, so all the memory is the open rankings'.
  const db = {
    getMany: async (keys) => keys.map(() => undefined),
    iterator: () => ({ all: async () => [] }),
    batch: async () => {},
    close() {},
  };
  const [rankings, before] = [new Rankings(db, { policy }), await inUse()];
  const record = (name) =>
    rankings.record(
      `query ${name}`,
      Array.from({ length: keys }, (_, i) => `product-${name}-${i}`),
    );
  for (let first = 0; first < names; first += 100)
    await Promise.all(Array.from({ length: 100 }, (_, i) => record(first + i)));
  const share = ((await inUse()) - before) / DEFAULT_BOUND;
  console.log(`${names} rankings of ${keys} keys under ${policy} take ${share.toFixed(2)} of the bound`);
  expect(share).toBeLessThan(1);
  expect(share).toBeGreaterThan(0.4);
  await rankings.close();
});
