import { readFileSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { crc32 } from 'node:zlib';
import fc from 'fast-check';
import { MemoryLevel } from 'memory-level';
import { Ranker } from 'mssc';
import { Rankings } from 'mssc/store';
import { describe, expect, it, vi } from 'vitest';
import Frecency from '../examples/frecency.mjs';
import { watchMemory } from './support/memory.js';
import { anyCall, modelOfStore } from './support/store-calls.js';

const measure = watchMemory();
const keysIn = (db, part) => db.keys({ gte: `mssc/${part}/`, lt: `mssc/${part}0` }).all();
const BYTES = { valueEncoding: 'view' };

const latest = new WeakMap();

/** As after a restart: the Rankings that had the database is closed first. */
async function start(db, options) {
  await latest.get(db)?.close();
  await db.open();
  latest.set(db, new Rankings(db, options));
  return latest.get(db);
}

it.each([
  {},
  { policy: 'auto', objective: 'access', maxKeys: 6 },
  { policy: 'page', maxKeys: 6 },
  { policy: Frecency },
])(
  'does what a Ranker for each name does, in the order called, with few open and across restarts (%#)',
  async (options) => {
    const [name, key] = [fc.constantFrom('a', 'a/', 'a"', '', '\ud800', '\ud801'), fc.nat(9).map(String)];
    const call = anyCall(name, key);
    const property = fc.asyncProperty(fc.array(fc.array(call, { maxLength: 30 }), { minLength: 6 }), async (bursts) => {
      const [db, { model, expected }] = [new MemoryLevel(), modelOfStore(options)];
      let rankings = await start(db, { ...options, maxOpen: 2 });
      for (const [i, burst] of bursts.entries()) {
        if (i % 3 === 2) rankings = await start(db, options);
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
  const [rankings, batch] = [await start(db), vi.spyOn(db, 'batch')];
  await Promise.all(Array.from({ length: 64 }, (_, i) => rankings.record(`q${i % 8}`, [`k${i}`])));
  expect(batch).toHaveBeenCalledTimes(1);
  for (let i = 0; i < 3000; i++) await rankings.record('q0', [`k${i % 20}`]);
  expect(batch).toHaveBeenCalledTimes(3001);
  expect((await keysIn(db, 'journal')).length).toBeLessThan(1200);
  expect((await (await start(db)).totals('q0')).requests).toBe(3008);
});

it('lists, drops and closes, and stores nothing for a read', async () => {
  const db = new MemoryLevel();
  const rankings = await start(db);
  const keys = ['x'];
  const calls = ['c', 'a', 'b', 'a'].map((name) => rankings.record(name, keys));
  keys[0] = 'changed';
  expect([await rankings.top('unknown', 5), await rankings.names(), await rankings.names(1, 'a')]).toEqual([
    [],
    ['a', 'b', 'c'],
    ['b'],
  ]);
  expect(await rankings.drop('a')).toBe(true);
  expect(await rankings.drop('a')).toBe(false);
  expect(await rankings.top('b', 1)).toEqual(['x']);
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
  await (await start(db, { policy: 'fixed' })).record('old', ['a']);
  const rankings = await start(db, { policy: 'mtf-first' });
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
    const rankings = await start(db);
    await rankings.record('q', ['a']);
    const write = db.batch.bind(db);
    vi.spyOn(db, 'batch').mockImplementationOnce(async (...args) => {
      if (getsThrough) await write(...args);
      throw new Error('disk full');
    });
    const [failed, top] = await Promise.allSettled([rankings.record('q', ['b']), rankings.top('q', 5)]);
    expect([failed.reason.message, top.value]).toEqual(['disk full', getsThrough ? ['b', 'a'] : ['a']]);
    await rankings.record('q', ['c']);
    expect(await (await start(db)).top('q', 5)).toEqual(['c', ...top.value]);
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
    ['a missing last entry', async (db) => db.del((await keysIn(db, 'journal'))[2])],
    ['a missing head', async (db) => db.del('mssc/head/"tea"')],
  ])('with %s is an error that names it, harms no other, and can be dropped', async (_, damage) => {
    const db = new MemoryLevel();
    const first = await start(db);
    for (const key of 'abcd') await first.record('tea', [key]);
    await damage(db);
    const rankings = await start(db);
    const [tea, jam] = await Promise.allSettled([rankings.record('tea', ['e']), rankings.record('jam', ['e'])]);
    expect([tea.reason, jam.status]).toMatchObject([
      { reason: 'damaged', message: expect.stringContaining('"tea"') },
      'fulfilled',
    ]);
    await rankings.drop('tea');
    expect(await rankings.size('tea')).toBe(0);
  });
});

it.each([
  ['holes', (keys) => Array(keys.length)],
  ['too few values', () => []],
])('rejects a call whose read gives %s, and keeps the ranking', async (_, answer) => {
  const db = new MemoryLevel();
  await (await start(db)).record('q', ['a']);
  const rankings = await start(db);
  vi.spyOn(db, 'getMany').mockImplementationOnce(async (keys) => answer(keys));
  await expect(rankings.record('q', ['b'])).rejects.toThrow(/"q" cannot be opened.*failed to read/);
  expect(await rankings.top('q', 9)).toEqual(['a']);
});

it('holds only maxOpen rankings, however many names come at once', async () => {
  const db = {
    getMany: async (keys) => keys.map(() => undefined),
    iterator: () => ({ all: async () => [] }),
    batch: async () => {},
  };
  const rankings = new Rankings(db, { maxOpen: 100 });
  const before = await measure();
  await Promise.all(Array.from({ length: 40_000 }, (_, i) => rankings.record(`q${i}`, ['a'])));
  const end = await measure();
  expect(end.wasm - before.wasm).toBeLessThan(6e6);
  expect(end.heap - before.heap).toBeLessThan(5e6);
  expect(await rankings.size('q39999')).toBe(1);
});

// Never write these files again: every later release must open their records.
it.each([
  'store-v1/database',
  'store-v1/full-lists',
  'store-v2/level',
  'store-v3/level',
  'store-v3/visits',
  'store-v4/level',
])('opens %s, and goes on from it', async (file) => {
  const { records, expected } = JSON.parse(readFileSync(`test/fixtures/${file}.json`));
  const db = new MemoryLevel();
  for (const [key, value] of records) await db.put(key, Buffer.from(value, 'base64'), BYTES);
  const rankings = await start(db);
  expect(await rankings.names()).toEqual(Object.keys(expected));
  for (const [name, state] of Object.entries(expected)) {
    const order = await rankings.top(name, 99);
    const budgets = await Promise.all(order.map((key) => rankings.budget(name, key)));
    expect({ order, totals: await rankings.totals(name), budgets }).toEqual({ budgets, ...state });
  }
  for (const name of Object.keys(expected)) {
    const open = await start(db);
    const model = Ranker.restore(await open.snapshot(name));
    for (const key of ['new', 'newer']) expect(await open.record(name, [key])).toEqual(model.record([key]));
    expect(Ranker.restore(await (await start(db)).snapshot(name))).toEqual(model);
  }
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
    const rankings = await start(db, options);
    for (const [i, model] of models.slice(0, round + 1).entries()) {
      expect(await rankings.record(`r${i}`, [`k${round}`])).toEqual(model.record([`k${round}`]));
      expect(await rankings.snapshot(`r${i}`)).toEqual(model.snapshot());
    }
  }
  await expect((await start(db)).top('r1', 1)).rejects.toThrow(/"r1".*class of the id "frecency"/);
  expect(await (await start(db)).names(2, null)).toEqual(['r0', 'r1']);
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
  const rankings = await start(db, options);
  for (const key of 'ab') await rankings.record('q', [key]);
  Clinging.clings = true;
  await expect(rankings.record('q', ['c'])).rejects.toThrow('no');
  Clinging.clings = false;
  expect([await rankings.top('q', 2), await (await start(db, options)).top('q', 2)]).toEqual([
    ['c', 'b'],
    ['c', 'b'],
  ]);
});

it('refuses a second Rankings on one database or sublevel, until the first is closed', async () => {
  const db = new MemoryLevel();
  expect(() => new Rankings(db, { maxOpen: 0 })).toThrow(/maxOpen/);
  const [whole, part] = [new Rankings(db), new Rankings(db.sublevel('a'))];
  for (const same of [db, db.sublevel('a')]) expect(() => new Rankings(same)).toThrow(/Another Rankings uses/);
  await part.record('q', ['x']);
  await part.close();
  expect(await new Rankings(db.sublevel('a')).top('q', 1)).toEqual(['x']);
  expect(await whole.names()).toEqual([]);
});

it('reopens the whole database after a failed write, before any store on it writes again', async () => {
  const db = new MemoryLevel();
  const [one, two] = ['a', 'b'].map((prefix) => new Rankings(db.sublevel(prefix)));
  for (const rankings of [one, two]) await rankings.record('q', ['a']);
  const events = [];
  for (const event of ['closed', 'open', 'write']) db.on(event, () => events.push(event));
  vi.spyOn(db, 'batch').mockRejectedValueOnce(new Error('disk full'));
  const [failed, later] = await Promise.allSettled([one.record('q', ['b']), two.record('q', ['c'])]);
  expect(failed.reason.message).toBe('disk full');
  expect(later.value).toEqual({ access: 2, reorder: 1 });
  expect(events).toEqual(['closed', 'open', 'write']);
  expect(await one.top('q', 5)).toEqual(['a']);
});

it('lets a read through while writes keep failing', async () => {
  const db = new MemoryLevel();
  const rankings = new Rankings(db);
  await rankings.record('q', ['a']);
  vi.spyOn(db, 'batch').mockRejectedValue(new Error('disk full'));
  let failures = 0;
  const write = () => rankings.record('q', ['b']).catch(() => ++failures < 20 && write());
  const [, seenAfter] = await Promise.all([write(), rankings.top('q', 9).then(() => failures)]);
  expect(seenAfter).toBeLessThan(3);
});

it('reads from memory while the database cannot be reopened', async () => {
  const db = new MemoryLevel();
  const rankings = new Rankings(db);
  for (const name of ['q', 'other']) await rankings.record(name, ['a']);
  vi.spyOn(db, 'batch').mockRejectedValueOnce(new Error('disk full'));
  vi.spyOn(db, 'open').mockRejectedValueOnce(new Error('still full'));
  await expect(rankings.record('q', ['b'])).rejects.toThrow('disk full');
  await expect(rankings.record('q', ['c'])).rejects.toThrow('still full');
  expect(await rankings.top('other', 1)).toEqual(['a']);
  await rankings.record('q', ['d']);
  expect(await rankings.top('q', 9)).toEqual(['d', 'a']);
});

it('leaves a database closed that its owner has closed', async () => {
  const db = new MemoryLevel();
  const rankings = new Rankings(db);
  await rankings.record('q', ['a']);
  await db.close();
  for (const key of 'bc') await expect(rankings.record('q', [key])).rejects.toThrow(/not open/);
  expect(db.status).toBe('closed');
});

it('restores a snapshot in the order called, with its own policy, and keeps all for bad bytes', async () => {
  const db = new MemoryLevel();
  const rankings = await start(db);
  for (const key of 'abc') await rankings.record('q', [key]);
  await expect(rankings.restore('q', Uint8Array.of(1, 2))).rejects.toMatchObject({ reason: 'foreign' });
  await expect(rankings.restore('q', new Ranker([], { policy: Frecency }).snapshot())).rejects.toThrow(/policy class/);
  const bytes = new Ranker(await rankings.top('q', Infinity), { policy: 'fixed' }).snapshot();
  const calls = [rankings.record('q', ['lost']), rankings.restore('q', bytes), rankings.record('q', ['a', 'z'])];
  bytes.fill(0);
  await Promise.all(calls);
  expect(await (await start(db)).top('q', 9)).toEqual(['c', 'b', 'a', 'z']);
});

it.each([true, false])('passes sync: %s with every kind of write', async (sync) => {
  const db = new MemoryLevel();
  const [rankings, batch] = [new Rankings(db, { sync }), vi.spyOn(db, 'batch')];
  await rankings.record('q', ['a']);
  await rankings.restore('q', new Ranker().snapshot());
  await rankings.drop('q');
  expect(batch.mock.calls.map(([, options]) => options.sync)).toEqual([sync, sync, sync]);
});

it('closes the least recently used ranking, not the oldest', async () => {
  const db = new MemoryLevel();
  const rankings = new Rankings(db, { maxOpen: 2 });
  for (const name of ['old', 'idle', 'old', 'new']) await rankings.record(name, ['a']);
  const read = vi.spyOn(db, 'getMany');
  await rankings.size('old');
  expect(read).not.toHaveBeenCalled();
  await rankings.size('idle');
  expect(read).toHaveBeenCalled();
});

it.each(['head', 'journal'])('refuses a record of a later version in its %s', async (part) => {
  const db = new MemoryLevel();
  const rankings = await start(db);
  for (const key of 'ab') await rankings.record('q', [key]);
  const [key] = await keysIn(db, part);
  const record = Buffer.from(await db.get(key, BYTES));
  record.writeUInt32LE(5);
  record.writeUInt32LE(crc32(record.subarray(0, -4)), record.length - 4);
  await db.put(key, record, BYTES);
  await expect((await start(db)).size('q')).rejects.toMatchObject({ reason: 'newer' });
});

it.each([
  ['dlm', 'record', 2],
  ['dlm', 'visit', 3],
  ['page', 'record', 4],
  ['page', 'visit', 4],
])('writes an entry under %s, for a %s, in the version %i', async (policy, verb, version) => {
  const db = new MemoryLevel();
  const rankings = await start(db, { policy });
  for (let i = 0; i < 2; i++) await rankings[verb]('q', ['a'], ['a']);
  const [key] = await keysIn(db, 'journal');
  expect((await db.get(key, BYTES))[0]).toBe(version);
});

it('folds a journal that grows by one large entry at each opening, and one of many small entries', async () => {
  const db = new MemoryLevel();
  const lengths = [];
  for (let i = 0; i < 5; i++) {
    await (await start(db)).record('large', ['x'.repeat(12_000)]);
    lengths.push((await keysIn(db, 'journal')).length);
  }
  expect(lengths).toEqual([0, 1, 0, 1, 0]);
  for (let i = 0; i < 50; i++) await (await start(db)).record('small', ['x']);
  expect((await keysIn(db, 'journal')).length).toBeLessThan(7);
});

it('resolves a drop only once it is written, and rejects one that fails', async () => {
  const db = new MemoryLevel();
  const rankings = new Rankings(db);
  await rankings.record('q', ['a']);
  vi.spyOn(db, 'batch').mockImplementationOnce(async () => {
    await setTimeout(5);
    throw new Error('disk full');
  });
  await expect(rankings.drop('q')).rejects.toThrow('disk full');
  expect(await rankings.top('q', 1)).toEqual(['a']);
});

it.each(['before', 'after'])('opens a ranking with a length from %s its head that a drop left behind', async (when) => {
  const [db, stale] = [new MemoryLevel(), Uint8Array.of(2, ~2)];
  if (when === 'before') await db.put('mssc/length/"q"', stale, BYTES);
  await (await start(db)).record('q', ['a']);
  if (when === 'after') await db.put('mssc/length/"q"', stale, BYTES);
  else expect(await keysIn(db, 'length')).toEqual([]);
  await (await start(db)).record('q', ['b']);
  expect(await (await start(db)).top('q', 9)).toEqual(['b', 'a']);
});

it.each([{ maxOpen: 10 }, { maxOpenBytes: 50_000 }])(
  'lets no read of a new name close a ranking (%j)',
  async (limit) => {
    const db = new MemoryLevel();
    const rankings = new Rankings(db, limit);
    for (const name of 'abcde') await rankings.record(name, ['k']);
    await Promise.all(Array.from({ length: 1000 }, (_, i) => rankings.size(`never ${i}`)));
    const read = vi.spyOn(db, 'getMany');
    for (const name of 'abcde') await rankings.record(name, ['k']);
    expect(read).not.toHaveBeenCalled();
  },
);

it('keeps thousands of small rankings open by default, and one that is over the limit', async () => {
  for (const [options, count] of [
    [{}, 3000],
    [{ maxOpenBytes: 1 }, 1],
  ]) {
    const db = new MemoryLevel();
    const rankings = new Rankings(db, options);
    const recordAll = () => Promise.all(Array.from({ length: count }, (_, i) => rankings.record(`q${i}`, ['k'])));
    await recordAll();
    const read = vi.spyOn(db, 'getMany');
    await recordAll();
    expect(read).not.toHaveBeenCalled();
  }
});
