import { execFileSync } from 'node:child_process';
import { Engine, useKernel } from 'mssc';
import { ReferenceEngine } from 'mssc/reference';
import { generate } from 'mssc/workloads';
import { describe, expect, it } from 'vitest';
import { Tally } from '../../dist/core/tally.js';
import { KERNEL_POLICIES, toBatch } from '../support/kernel.js';
import { watchMemory } from '../support/memory.js';

function used() {
  const engine = new Engine(10);
  engine.serve([4, 7, 9]);
  return engine;
}

function expectRefusal(engine, action, message) {
  const before = engine.snapshot();
  expect(action).toThrow(message);
  expect(engine.snapshot()).toEqual(before);
}

describe('reading', () => {
  it.each([Engine, ReferenceEngine])('shows positions, budgets, pages and totals (%#)', (Class) => {
    const engine = new Class(5, { order: [4, 3, 2, 1, 0] });
    expect(engine.step([0, 2, 2])).toEqual({ access: 3, reorder: 2, fetched: [{ item: 2, from: 3, to: 1 }] });
    expect(engine.serve([])).toEqual({ access: 0, reorder: 0 });
    expect([engine.position(2), engine.itemAt(2), engine.budget(0), engine.size]).toEqual([1, 4, 1.5, 5]);
    expect(engine.top(2, 1)).toEqual(Uint32Array.of(4, 3));
    expect([engine.top(9).length, engine.top(Infinity, 3).length, engine.top(1, 9).length]).toEqual([5, 2, 0]);
    expect(engine.totals).toEqual({ requests: 1, access: 3, reorder: 2, total: 5 });
    expect(engine.exactTotals).toEqual({ requests: 1n, access: 3n, reorder: 2n, total: 5n });
  });

  it('hands out copies, and leaves a batch as it was', () => {
    const engine = used();
    engine.order().fill(0);
    expect(engine.top(2)).toEqual(Uint32Array.of(4, 0));
    const batch = toBatch([
      [9, 8],
      [9, 7, 7, 3, 2],
    ]);
    engine.serveBatch(batch);
    expect([...batch.items]).toEqual([9, 8, 9, 7, 7, 3, 2]);
  });

  it('keeps totals exact past 2^53 and 2^64', () => {
    const tally = new Tally();
    for (let i = 0; i < 20_000; i++) tally.add(1, 2 ** 50 - 1, 3);
    expect(tally.exact.access).toBe(20_000n * (2n ** 50n - 1n));
    expect(tally.exact.total).toBe(20_000n * (2n ** 50n + 2n));
  });
});

describe('memory', () => {
  it.each(KERNEL_POLICIES)('growing a list under %s is the same as starting with all its items', (policy) => {
    const grown = new Engine(0, { policy });
    const whole = new Engine(3000, { policy });
    for (const n of [1, 5, 40, 41, 700, 3000]) {
      const first = grown.size;
      expect(grown.add(n - first)).toBe(first);
      for (const batch of generate('uniform', { n, requests: 500 })) {
        expect(grown.serveBatch(batch)).toEqual(whole.serveBatch(batch));
      }
    }
    expect(grown.snapshot()).toEqual(whole.snapshot());
  });

  it('takes at most 40 bytes an item at n = 10^6, however many requests come', async () => {
    const measure = watchMemory();
    const engine = new Engine(1e6);
    const { wasm } = await measure();
    for (const batch of generate('zipf', { n: 1e6, requests: 4e6 })) engine.serveBatch(batch);
    expect([(await measure()).wasm, engine.totals.requests]).toEqual([wasm, 4e6]);
    expect(wasm).toBeGreaterThan(16e6);
    expect(wasm).toBeLessThanOrEqual(40e6);
  });

  it('says so when the host has no memory, and the list goes on', () => {
    const script = `
      import { Engine } from 'mssc';
      const engine = new Engine(10);
      for (const action of [() => new Engine(1e7), () => engine.add(1e7), () => engine.serve(new Uint32Array(1e7))]) {
        try { action(); } catch (error) { console.log(error.name, error.message.slice(0, 13)); }
      }
      console.log(engine.serve([9]).access, engine.size);`;
    const output = execFileSync('node', ['--wasm-max-mem-pages=1000', '--input-type=module', '-e', script]);
    expect(String(output)).toBe(`${'RangeError Out of memory\n'.repeat(3)}10 10\n`);
  });
});

describe('bad input', () => {
  it.each([[10], [-1], [1.5], [NaN], [2 ** 32], ['3'], [undefined], [3n]])('refuses the id %s', (id) => {
    const engine = used();
    expectRefusal(engine, () => engine.serve([1, id]), new RegExp(`index 1, has the item "?${id}`));
    expectRefusal(engine, () => engine.step([1, id]), /index 1/);
    expectRefusal(
      engine,
      () => engine.serveBatch({ items: [1, 2, id], offsets: [0, 1, 3] }),
      new RegExp(`Request 1 .* "?${id}`),
    );
    for (const read of ['position', 'budget', 'exactBudget']) expect(() => engine[read](id)).toThrow(/0 to 9/);
  });

  it.each([0, 7, 16_383, 16_384, 49_999])('serves nothing of a batch whose request %i is wrong', (t) => {
    const engine = used();
    const batch = toBatch(Array(50_000).fill([9]));
    batch.items[t] = 2 ** 31 + 5;
    expectRefusal(engine, () => engine.serveBatch(batch), `Request ${t} of the batch has the item 2147483653`);
  });

  it.each([
    [[0, 3, 2, 4], 'offsets[2], the end of request 1, must be an integer from 3 to 4, but is 2'],
    [[0, 5], 'offsets[1], the end of request 0, must be an integer from 0 to 4, but is 5'],
    [[0, 2 ** 32 - 1, 0, 4], 'but is 4294967295'],
    [[3, 1], 'but is 1'],
    [[5], 'offsets[0]'],
    [[], 'offsets[0]'],
  ])('refuses the offsets %j', (offsets, message) => {
    const engine = used();
    expectRefusal(
      engine,
      () => engine.serveBatch({ items: Uint32Array.of(1, 2, 3, 4), offsets: Uint32Array.from(offsets) }),
      message,
    );
    expectRefusal(engine, () => engine.serveBatch({ items: [1, 2, 3, 4], offsets }), message);
  });

  it('refuses offsets that climb round 2^32 in even steps', () => {
    const engine = used();
    const offsets = new Uint32Array(2049).map((_, i) => i * (2 ** 21 + 1100));
    expectRefusal(engine, () => engine.serveBatch({ items: new Uint32Array(offsets[2048]), offsets }), /offsets\[2\]/);
  });

  it('refuses what is no request, batch or cost array', () => {
    const engine = used();
    expectRefusal(engine, () => engine.serve('12'), TypeError);
    expectRefusal(engine, () => engine.serve(3), TypeError);
    expectRefusal(engine, () => engine.serveBatch(), TypeError);
    expectRefusal(engine, () => engine.serveBatch({ items: [1], offsets: [0, 0.5] }), /but is 0.5/);
    expectRefusal(engine, () => engine.serveBatch(toBatch([[1], [2]]), { access: new Float64Array(1) }), /at least 2/);
    expectRefusal(engine, () => engine.serveBatch(toBatch([[1]]), { access: new Uint8Array(1) }), TypeError);
    expectRefusal(engine, () => engine.top(-1), /k must be/);
    expect(() => useKernel(new Uint8Array(8))).toThrow(TypeError);
  });

  it.each([
    [50_000_001, {}, /n must be an integer from 0 to 50000000/],
    [2.5, {}, /but is 2.5/],
    [3, { order: [0, 1, 1] }, /repeats the item 1 at index 2/],
    [3, { order: [0, 1] }, /all 3 items, but has 2/],
    [3, { order: [0, 1, 3] }, /index 2, has the item 3/],
    [3, { divisor: 0 }, /divisor must be/],
    [3, { policy: 'mae', divisor: 2 }, /belongs to the policy dlm/],
    [3, { policy: 'best' }, /Unknown policy "best"/],
    [3, { divsor: 2 }, /Unknown option "divsor"/],
    [3, { seed: -1 }, /seed must be/],
  ])('refuses n = %d with %j', (n, options, message) => {
    expect(() => new Engine(n, options)).toThrow(message);
    expect(() => new ReferenceEngine(n, options)).toThrow(message);
  });

  it('throws on every use after dispose, which can be repeated', () => {
    const engine = used();
    engine[Symbol.dispose]();
    engine.dispose();
    for (const method of [
      'serve',
      'step',
      'serveBatch',
      'add',
      'position',
      'itemAt',
      'budget',
      'top',
      'order',
      'snapshot',
    ]) {
      expect(() => engine[method](1)).toThrow(/disposed/);
    }
    for (const property of ['size', 'totals', 'exactTotals']) expect(() => engine[property]).toThrow(/disposed/);
  });
});
