import { Engine } from 'mssc';
import { generate } from 'mssc/workloads';
import { expect } from 'vitest';
import { Fenwick } from '../../bench/baselines/fenwick.js';

/** DLM beside a Fenwick tree, for long enough to be compacted. */
export function expectAsFenwick(n) {
  const engine = new Engine(n);
  const fenwick = new Fenwick(engine.order());
  for (const batch of generate('uniform', { n, requests: 2 * n + 20_000, size: [1, 6] })) {
    engine.serveBatch(batch);
    for (let t = 1; t < batch.offsets.length; t++) fenwick.serve(batch.items, batch.offsets[t - 1], batch.offsets[t]);
  }
  expect(engine.totals).toMatchObject({ access: fenwick.access, reorder: fenwick.reorder });
  expect(engine.order().join()).toBe(fenwick.front(n).join());
}
