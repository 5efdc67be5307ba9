import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { MemoryLevel } from 'memory-level';
import { Ranker } from 'mssc';
import { Rankings } from 'mssc/store';
import { describe, expect, it, vi } from 'vitest';
import Frecency from '../examples/frecency.mjs';
import { watchMemory } from './support/memory.js';

const measure = watchMemory();
const keysIn = (db, part) => db.keys({ gte: `mssc/${part}/`, lt: `mssc/${part}0` }).all();
const BYTES = { valueEncoding: 'view' };

it.each([{}, { policy: 'auto', objective: 'access', maxKeys: 6 }, { policy: Frecency }])(
  'does what a Ranker for each name does, in the order called, with few open and across restarts (%#)',
  async (options) => {
    const [name, key] = [fc.constantFrom('a', 'a/', 'a"', '', '\ud800', '\ud801'), fc.nat(9).map(String)];
    const call = fc.oneof(
      {
        weight: 6,
        arbitrary: fc.tuple(
          fc.constantFrom('record', 'recordKnown', 'step', 'sort'),
          name,
          fc.array(key, { maxLength: 3 }),
        ),
      },
      { weight: 3, arbitrary: fc.tuple(fc.constantFrom('add', 'delete', 'has', 'position', 'budget'), name, key) },
      { weight: 1, arbitrary: fc.tuple(fc.constantFrom('top', 'top', 'drop'), name, fc.constant(9)) },
    );
    const property = fc.asyncProperty(fc.array(fc.array(call, { maxLength: 30 }), { minLength: 6 }), async (bursts) => {
      const [db, model] = [new MemoryLevel(), new Map()];
      let rankings = new Rankings(db, { ...options, maxOpen: 2 });
      const expected = ([verb, name, argument]) => {
        if (!model.has(name) || verb === 'drop') model.set(name, new Ranker([], options));
        return verb === 'drop' ? expect.any(Boolean) : model.get(name)[verb](argument);
      };
      for (const [i, burst] of bursts.entries()) {
        if (i % 3 === 2) rankings = new Rankings(db, options);
        expect(await Promise.all(burst.map(([verb, ...rest]) => rankings[verb](...rest)))).toEqual(burst.map(expected));
      }
      for (const [name, ranker] of model)
        expect(Ranker.restore(await rankings.snapshot(name), options)).toEqual(ranker);
    });
    await fc.assert(property, { seed: 11, numRuns: 30 });
  },
);

it('writes concurrent calls as one batch, and folds a long journal into its head in one', async () => {
  const db = new MemoryLevel();
  const [rankings, batch] = [new Rankings(db), vi.spyOn(db, 'batch')];
  await Promise.all(Array.from({ length: 64 }, (_, i) => rankings.record(`q${i % 8}`, [`k${i}`])));
  expect(batch).toHaveBeenCalledTimes(1);
  for (let i = 0; i < 3000; i++) await rankings.record('q0', [`k${i % 20}`]);
  expect(batch).toHaveBeenCalledTimes(3001);
  expect((await keysIn(db, 'journal')).length).toBeLessThan(1200);
  expect((await new Rankings(db).totals('q0')).requests).toBe(3008);
});

it('lists, drops and closes, and stores nothing for a read', async () => {
  const db = new MemoryLevel();
  const rankings = new Rankings(db);
  const keys = ['x'];
  const calls = ['c', 'a', 'b', 'a'].map((name) => rankings.record(name, keys));
  keys[0] = 'changed';
  expect([await rankings.top('unknown', 5), await rankings.names(), await rankings.names(1, 'a')]).toEqual([
    [],
    ['a', 'b', 'c'],
    ['b'],
  ]);
  expect([await rankings.drop('a'), await rankings.drop('a'), await rankings.top('b', 1)]).toEqual([
    true,
    false,
    ['x'],
  ]);
  expect(await db.keys().all()).toEqual(['mssc/head/"b"', 'mssc/head/"c"']);
  calls.push(rankings.record('b', ['y']), rankings.close());
  await Promise.all(calls);
  await expect(rankings.top('b', 1)).rejects.toThrow(/closed/);
  expect(db.status).toBe('closed');
});

it('refuses a wrong call alone, and wrong options at once', async () => {
  const rankings = new Rankings(new MemoryLevel());
  const outcomes = await Promise.allSettled([
    rankings.record('q', 'tea'),
    rankings.record(7, ['a']),
    rankings.top('q', -1),
    rankings.record('q', ['a']),
  ]);
  expect(outcomes.map(({ status }) => status)).toEqual(['rejected', 'rejected', 'rejected', 'fulfilled']);
  expect(() => new Rankings('data')).toThrow(/abstract-level/);
  expect(() => new Rankings(new MemoryLevel(), { policy: 'lma' })).toThrow(/deterministic/);
});

it("keeps a ranking's own options when the store's change", async () => {
  const db = new MemoryLevel();
  await new Rankings(db, { policy: 'fixed' }).record('old', ['a']);
  const rankings = new Rankings(db, { policy: 'mtf-first' });
  for (const name of ['old', 'new']) for (const key of 'ab') await rankings.record(name, [key]);
  expect([await rankings.top('old', 2), await rankings.top('new', 2)]).toEqual([
    ['a', 'b'],
    ['b', 'a'],
  ]);
});

it.each([false, true])(
  'rejects a failed write, and then agrees with the disk (it got through: %s)',
  async (getsThrough) => {
    const db = new MemoryLevel();
    const rankings = new Rankings(db);
    await rankings.record('q', ['a']);
    const write = db.batch.bind(db);
    vi.spyOn(db, 'batch').mockImplementationOnce(async (...args) => {
      if (getsThrough) await write(...args);
      throw new Error('disk full');
    });
    const [failed, top] = await Promise.allSettled([rankings.record('q', ['b']), rankings.top('q', 5)]);
    expect([failed.reason.message, top.value]).toEqual(['disk full', getsThrough ? ['b', 'a'] : ['a']]);
    await rankings.record('q', ['c']);
    expect(await new Rankings(db).top('q', 5)).toEqual(['c', ...top.value]);
  },
);

describe('a damaged ranking', () => {
  const flip = async (db, key) =>
    db.put(
      key,
      (await db.get(key, BYTES)).map((byte, i) => (i === 13 ? ~byte : byte)),
      BYTES,
    );

  it.each([
    ['a flipped head', async (db) => flip(db, 'mssc/head/"tea"')],
    ['a flipped entry', async (db) => flip(db, (await keysIn(db, 'journal'))[1])],
    ['a cut entry', async (db) => db.put((await keysIn(db, 'journal'))[2], 'x')],
    ['a missing entry', async (db) => db.del((await keysIn(db, 'journal'))[0])],
    ['a missing head', async (db) => db.del('mssc/head/"tea"')],
  ])('with %s is an error that names it, harms no other, and can be dropped', async (_, damage) => {
    const db = new MemoryLevel();
    const first = new Rankings(db);
    for (const key of 'abcd') await first.record('tea', [key]);
    await damage(db);
    const rankings = new Rankings(db);
    const [tea, jam] = await Promise.allSettled([rankings.record('tea', ['e']), rankings.record('jam', ['e'])]);
    expect([tea.reason, jam.status]).toMatchObject([
      { reason: 'damaged', message: expect.stringContaining('"tea"') },
      'fulfilled',
    ]);
    await rankings.drop('tea');
    expect(await rankings.size('tea')).toBe(0);
  });
});

it('holds only maxOpen rankings, however many names come at once', async () => {
  const db = { getMany: async () => [], iterator: () => ({ all: async () => [] }), batch: async () => {} };
  const rankings = new Rankings(db, { maxOpen: 100 });
  const start = await measure();
  await Promise.all(Array.from({ length: 40_000 }, (_, i) => rankings.record(`q${i}`, ['a'])));
  const end = await measure();
  expect([end.wasm - start.wasm < 6e6, end.heap - start.heap < 5e6, await rankings.size('q39999')]).toEqual([
    true,
    true,
    1,
  ]);
});

// Never write this file again: every later release must open its records.
it('opens a database of version 1, with every verb in its journals', async () => {
  const { records, expected } = JSON.parse(readFileSync('test/fixtures/store-v1/database.json'));
  const db = new MemoryLevel();
  for (const [key, value] of records) await db.put(key, Buffer.from(value, 'base64'), BYTES);
  const rankings = new Rankings(db);
  expect(await rankings.names()).toEqual(Object.keys(expected));
  for (const [name, state] of Object.entries(expected))
    expect({ order: await rankings.top(name, 99), totals: await rankings.totals(name) }).toEqual(state);
});

it('opens a ranking under any later options that have its class', async () => {
  const db = new MemoryLevel();
  const auto = (...candidates) => ({ policy: 'auto', candidates });
  const settings = [
    { policy: Frecency },
    auto({ policy: 'heat', memory: 7 }, Frecency),
    { ...auto(Frecency), objective: 'access' },
  ];
  const models = settings.map((options) => new Ranker([], options));
  for (const [round, options] of [...settings, ...settings].entries()) {
    const rankings = new Rankings(db, options);
    for (const [i, model] of models.slice(0, round + 1).entries()) {
      expect(await rankings.record(`r${i}`, [`k${round}`])).toEqual(model.record([`k${round}`]));
      expect(await rankings.snapshot(`r${i}`)).toEqual(model.snapshot());
    }
  }
  await expect(new Rankings(db).top('r1', 1)).rejects.toThrow(/"r1".*class of the id "frecency"/);
  expect(await new Rankings(db).names(2, null)).toEqual(['r0', 'r1']);
});

it('keeps memory and disk in agreement when a class throws after the step', async () => {
  class Clinging {
    static clings = false;
    serve([item], list) {
      list.move(item, 1);
    }
    onLeave() {
      if (Clinging.clings) throw new Error('no');
    }
  }
  const [db, options] = [new MemoryLevel(), { policy: Clinging, maxKeys: 2 }];
  const rankings = new Rankings(db, options);
  for (const key of 'ab') await rankings.record('q', [key]);
  Clinging.clings = true;
  await expect(rankings.record('q', ['c'])).rejects.toThrow('no');
  Clinging.clings = false;
  expect([await rankings.top('q', 2), await new Rankings(db, options).top('q', 2)]).toEqual([
    ['c', 'b'],
    ['c', 'b'],
  ]);
});
