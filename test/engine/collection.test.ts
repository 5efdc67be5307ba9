import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { inspect } from 'node:util';
import { runInNewContext } from 'node:vm';
import { Engine, kernelBuild, Ranker, useKernel } from 'mssc';
import { expect, it } from 'vitest';

function served(list, ...requests) {
  for (const request of requests) (list.record ?? list.serve).call(list, request);
  return list;
}

it('has a tag, an iterator, an inspection and JSON', () => {
  const [ranker, engine] = [served(new Ranker(['a', 'b']), ['b']), new Engine(1000, { policy: 'heat', memory: 5 })];
  expect([`${ranker}`, `${engine}`, [...ranker], [...engine].length]).toEqual([
    '[object Ranker]',
    '[object Engine]',
    ['b', 'a'],
    1000,
  ]);
  expect(inspect(ranker)).toBe("Ranker(2) { policy: 'dlm', requests: 1, top: [ 'b', 'a' ] }");
  expect(inspect(engine)).toMatch(/^Engine\(1000\) {\s+policy: 'heat:memory=5'/);
  expect(JSON.stringify(ranker)).toBe(
    '{"policy":"dlm","totals":{"requests":1,"access":2,"reorder":1,"total":3},"order":["b","a"]}',
  );
  for (const key of ranker) ranker.delete(key);
  ranker.dispose();
  expect(inspect(ranker)).toBe('Ranker <disposed>');
});

it.each([
  ['order', () => new Ranker(['b', 'a', 'c'])],
  ['policy', () => new Ranker(['a', 'b', 'c'], { policy: 'mae' })],
  ['budgets', () => served(new Ranker(['a', 'b', 'c']), ['a', 'c'])],
])('is told apart by its %s', (_, make) => {
  const [one, other] = [served(new Ranker(['a', 'b', 'c']), ['a']), make()];
  if (other.totals.requests === 0) other.record(other.top(1));
  expect(one).not.toEqual(other);
  assert.notDeepEqual(one, other);
  expect(Ranker.restore(other.snapshot())).toEqual(other);
  assert.deepEqual(Ranker.restore(other.snapshot()), other);
});

it("takes buffers, and another realm's arrays and modules", async () => {
  const bytes = new Ranker(['a']).snapshot();
  const foreign = runInNewContext('Uint8Array.from(bytes)', { bytes });
  for (const given of [await new Blob([bytes]).arrayBuffer(), foreign, foreign.buffer])
    expect([...Ranker.restore(given)]).toEqual(['a']);
  useKernel(runInNewContext('new WebAssembly.Module(code)', { code: readFileSync('dist/wasm/kernel-scalar.wasm') }));
  const { batch, costs } = runInNewContext(
    '({ batch: { items: Uint32Array.of(2), offsets: Uint32Array.of(0, 1) }, costs: { access: new Float64Array(1) } })',
  );
  new Engine(3).serveBatch(batch, costs);
  expect([kernelBuild(), costs.access[0]]).toEqual(['scalar', 3]);
});

it('is restored with the options that it was made with, and with no others', () => {
  const options = { policy: 'dlm', divisor: 3, order: [1, 0], seed: 4, r: 2 };
  const bytes = new Engine(2, options).snapshot();
  expect(Engine.restore(bytes, options).snapshot()).toEqual(bytes);
  for (const other of [{ divisor: 4 }, { policy: 'mae' }])
    expect(() => Engine.restore(bytes, other)).toThrow(/dlm:divisor=3/);
});

it("gives a Ranker's policy, steps and budgets", () => {
  const ranker = new Ranker(['a', 'b', 'c']);
  expect(ranker.step(['c', 'b'])).toEqual({ access: 2, reorder: 1, fetched: [{ item: 'b', from: 2, to: 1 }] });
  expect([ranker.policy, ranker.budget('c'), ranker.budget('z')]).toEqual(['dlm', 1, undefined]);
});

it('records without reviving a deleted key', () => {
  const ranker = new Ranker(['a', 'b', 'gone']);
  ranker.delete('gone');
  expect([ranker.recordKnown(['gone']), ranker.recordKnown(['gone', 'b'])]).toEqual([
    { access: 0, reorder: 0 },
    { access: 2, reorder: 1 },
  ]);
  expect([[...ranker], ranker.totals.requests]).toEqual([['b', 'a'], 1]);
});

it('drops the rear-most keys past maxKeys, those just asked for last, also after a restore', () => {
  let ranker = new Ranker([...'abcd'], { maxKeys: 3 });
  const after = (action) => {
    ranker = Ranker.restore(ranker.snapshot());
    action();
    return [...ranker].join('');
  };
  const actions = [
    () => {},
    () => ranker.record(['x']),
    () => ranker.record(['x', 'y']),
    () => ranker.add('z'),
    () => ranker.record([...'mnopq']),
  ];
  expect(actions.map(after)).toEqual(['abc', 'xab', 'xay', 'xaz', 'mno']);
  expect([...Ranker.restore(ranker.snapshot(), { maxKeys: 1 })]).toEqual(['m']);
  expect(() => new Ranker([], { maxKeys: 0 })).toThrow(/maxKeys must be/);
});
