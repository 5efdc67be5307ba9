import { execFileSync } from 'node:child_process';
import { Engine, kernelBuild } from 'mssc';
import { expect, it } from 'vitest';
import { watchMemory } from '../support/memory.js';

const measure = watchMemory();

function instancesMadeBy(action) {
  const before = measure.instances();
  action();
  return measure.instances() - before;
}

it('tells the build without making an instance', () => expect(instancesMadeBy(kernelBuild)).toBe(0));

it('makes no instance for each list that comes and goes, however full the shared one is', () => {
  const kept = [];
  for (let i = 0; i < 60; i++) {
    kept.push(new Engine(40_000));
    const churn = () => {
      for (let round = 0; round < 5; round++) new Engine(40_000).dispose();
    };
    expect(instancesMadeBy(churn)).toBeLessThanOrEqual(1);
  }
  for (const engine of kept) engine.dispose();
});

it.each(['dlm', 'auto'])(
  'frees what disposed lists took, and the survivors under %s go on unharmed',
  async (policy) => {
    const start = await measure();
    const engines = Array.from({ length: policy === 'dlm' ? 6000 : 1200 }, (_, i) => {
      const engine = new Engine(1000, { policy });
      engine.serve([i % 1000, 999]);
      return engine;
    });
    const survivors = engines.filter((_, i) => i % 100 === 0);
    const saved = survivors.map((engine) => engine.snapshot());
    expect((await measure()).wasm - start.wasm).toBeGreaterThan(150e6);
    for (const [i, engine] of engines.entries()) if (i % 100 > 0) engine.dispose();
    expect((await measure()).wasm - start.wasm).toBeLessThan(40e6);
    for (const [i, engine] of survivors.entries()) {
      const twin = Engine.restore(saved[i]);
      expect([engine.serve([998, 500]), engine.snapshot()]).toEqual([twin.serve([998, 500]), twin.snapshot()]);
    }
  },
);

it('frees small lists that are dropped in a synchronous loop', () => {
  const script = `import { Engine } from 'mssc';
    let peak = 0;
    for (let i = 0; i < 1000; i++) {
      new Engine(50_000);
      peak = Math.max(peak, process.memoryUsage.rss());
    }
    console.log(peak);`;
  expect(Number(execFileSync('node', ['--input-type=module', '-e', script]))).toBeLessThan(500e6);
});

it('moves a list out of a shared instance for a request that does not fit there', () => {
  const [engine, neighbour] = [new Engine(5, { policy: 'lazy-heat' }), new Engine(5)];
  expect(engine.serve(new Uint32Array(3e6).fill(4)).access).toBe(5);
  expect([engine.serve([4]).access, engine.position(4), neighbour.serve([3]).access]).toEqual([5, 1, 4]);
});
