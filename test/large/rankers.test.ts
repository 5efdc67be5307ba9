import { Ranker } from 'mssc';
import { describe, expect, it } from 'vitest';
import { watchMemory } from '../support/memory.js';

describe('memory', () => {
  const measure = watchMemory();

  it('holds 100,000 small rankers in 500 MB, each whole, and frees them without dispose', async () => {
    const start = await measure();
    const keysOf = (i) => Array.from({ length: 10 }, (_, k) => `${i}/${k}`);
    const rankers = Array.from({ length: 100_000 }, (_, i) => {
      const ranker = new Ranker();
      ranker.record(keysOf(i));
      return ranker;
    });
    for (let i = 0; i < 200_000; i++) rankers[500].add(`more ${i}`);
    expect(rankers.findIndex((ranker, i) => ranker.top(10).join() !== keysOf(i).join())).toBe(-1);
    const full = await measure();
    expect(full.wasm).toBeGreaterThan(50e6);
    expect(full.wasm + full.heap - start.heap).toBeLessThan(500e6);
    rankers.length = 0;
    expect((await measure()).wasm).toBeLessThan(6e6);
  });

  it('follows the live keys', async () => {
    const start = await measure();
    const ranker = new Ranker();
    for (let i = 0; i < 500_000; i++) ranker.add(`k${i}`);
    expect((await measure()).wasm - start.wasm).toBeGreaterThan(10e6);
    for (let i = 100; i < 500_000; i++) ranker.delete(`k${i}`);
    for (let i = 100; i < 1_000_000; i++) {
      ranker.record([`k${i}`]);
      ranker.delete(`k${i - 100}`);
    }
    const end = await measure();
    expect(end.wasm - start.wasm).toBeLessThan(6e6);
    expect(end.heap - start.heap).toBeLessThan(3e6);
    expect(ranker.size).toBe(100);
  });
});
