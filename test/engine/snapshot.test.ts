import { readFileSync } from 'node:fs';
import { crc32 } from 'node:zlib';
import { Engine, Ranker, SnapshotError, useKernel } from 'mssc';
import { generate, joinBatches } from 'mssc/workloads';
import { describe, expect, it } from 'vitest';
import { decodeSnapshot, encodeSnapshot } from '../../dist/engine/snapshot.js';
import { ATTENTION_STATS } from '../../dist/kernel/page-stats.js';
import { BUILDS, KERNEL_POLICIES } from '../support/kernel.js';

const day = (seed) => joinBatches(generate('drift', { n: 200, requests: 2000, size: [1, 40], seed }));
const fixture = (name, version = 1) => readFileSync(`test/fixtures/snapshots-v${version}/${name}`);

function reasonFor(bytes, Class = Ranker) {
  try {
    Class.restore(bytes);
  } catch (error) {
    return error instanceof SnapshotError ? error.reason : error;
  }
  return 'opened';
}

/** Changes a 32-bit field and mends both checksums. */
function forged(bytes, offset, value) {
  const copy = Buffer.from(bytes);
  copy.writeUInt32LE(value, offset);
  copy.writeUInt32LE(crc32(copy.subarray(0, 20)), 20);
  copy.writeUInt32LE(crc32(copy.subarray(0, -4)), copy.length - 4);
  return copy;
}

it.each([...KERNEL_POLICIES, 'auto'])(
  'a restored %s goes on as an unbroken one, on the other build and at any offset',
  (policy) => {
    useKernel(BUILDS[0].module);
    const unbroken = new Engine(200, { policy, seed: 9 });
    unbroken.serveBatch(day(1));
    useKernel(BUILDS[1].module);
    const restored = Engine.restore(Buffer.concat([Buffer.alloc(3), unbroken.snapshot()]).subarray(3));
    expect(restored.serveBatch(day(2))).toEqual(unbroken.serveBatch(day(2)));
    expect(restored.snapshot()).toEqual(unbroken.snapshot());
  },
);

it('carries totals past 2^64 on, exactly', () => {
  const totals = { requests: 2n ** 60n, access: 2n ** 70n + 1n, reorder: 2n ** 53n };
  const engine = Engine.restore(encodeSnapshot({ ...decodeSnapshot(new Engine(5).snapshot()), totals }));
  engine.serve([3]);
  expect(engine.exactTotals).toMatchObject({
    requests: 2n ** 60n + 1n,
    access: 2n ** 70n + 5n,
    reorder: 2n ** 53n + 3n,
  });
});

// Released files. Never write them again: every later release must open these bytes.
describe('version 1', () => {
  const expected = JSON.parse(fixture('expected.json'));

  it.each(expected.engines)('opens $file and goes on from it', ({ file, order, budgets, totals, next, after }) => {
    const engine = Engine.restore(fixture(file));
    expect([...engine.order()]).toEqual(order);
    expect(order.map((item) => engine.budget(item))).toEqual(budgets);
    expect(engine.totals).toEqual(totals);
    for (const request of next) engine.serve(request);
    expect({ order: [...engine.order()], totals: engine.totals }).toEqual(after);
  });

  it("opens a policy class's values and state", () => {
    let loaded = null;
    class Saver {
      static id = 'saver';
      serve() {}
      load(state) {
        loaded = state;
      }
    }
    const engine = Engine.restore(fixture('class.mssc'), { policy: Saver });
    expect([[...engine.order()], engine.budget(2), loaded]).toEqual([[2, 0, 1], -0.5, { steps: 1 }]);
  });

  it("opens the command line's keys and names", () => {
    expect(decodeSnapshot(fixture('names.mssc'))).toMatchObject({ keys: ['7', '9'], names: ['tea', ''] });
    expect(Ranker.restore(fixture('names.mssc')).top(2)).toEqual(['9', '7']);
  });

  it('opens a ranker', () => {
    const ranker = Ranker.restore(fixture('ranker.mssc'));
    expect(ranker.top(9)).toEqual(['__proto__', 'tea', '\ud800', 'café']);
    expect(ranker.totals).toEqual({ requests: 1, access: 3, reorder: 2, total: 5 });
    // café's saved budget of 1.5 reaches its position of 4 on the second of these.
    expect(ranker.record(['\ud800', 'café'])).toEqual({ access: 3, reorder: 2 });
    expect(ranker.record(['__proto__', 'café'])).toEqual({ access: 2, reorder: 4 });
  });
});

describe('version 2', () => {
  const { next, rankers } = JSON.parse(fixture('expected.json', 2));

  it.each(rankers)('opens $file and goes on from it', ({ file, before, after }) => {
    const ranker = Ranker.restore(fixture(file, 2));
    expect({ ...ranker.toJSON(), auto: ranker.auto }).toEqual(before);
    for (const request of next) ranker.record(request);
    expect({ ...ranker.toJSON(), auto: ranker.auto }).toEqual(after);
  });
});

it('opens version 3, and under the rules of its time goes on from it to the bit', () => {
  const { before, visits, after, scores } = JSON.parse(fixture('expected.json', 3));
  const ranker = Ranker.restore(fixture('page.mssc', 3));
  expect(ranker.toJSON()).toEqual(before);
  expect(Buffer.from(ranker.snapshot())).toEqual(fixture('page.mssc', 3));
  ranker.runner.rules = 3;
  for (const [shown, clicked] of visits) ranker.visit(shown, clicked);
  expect([ranker.toJSON(), after.order.map((key) => ranker.budget(key))]).toEqual([after, scores]);
});

it.each([
  [{}, 1],
  [{ policy: 'auto' }, 2],
  [{ policy: 'auto', candidates: ['page'] }, 3],
  [{ policy: 'page' }, 4],
])('writes %j, after a visit, in the lowest version that holds all its parts', (options, version) => {
  const ranker = new Ranker(['tea'], options);
  ranker.visit(['tea'], ['tea']);
  expect(ranker.snapshot()[8]).toBe(version);
});

describe('bad bytes', () => {
  const bytes = new Ranker(['tea', 'jam']).snapshot();

  it('knows every cut', () => {
    for (let length = 0; length < bytes.length; length++)
      expect(reasonFor(bytes.subarray(0, length))).toBe('truncated');
  });

  it('knows every flipped bit', () => {
    for (let bit = 0; bit < 8 * bytes.length; bit++) {
      const copy = bytes.slice();
      copy[bit >> 3] ^= 1 << (bit & 7);
      expect(reasonFor(copy)).toBe(bit < 64 ? 'foreign' : 'damaged');
    }
    expect(reasonFor(Buffer.concat([bytes, Buffer.alloc(1)]))).toBe('damaged');
  });

  it('knows foreign and newer bytes', () => {
    expect(reasonFor(Buffer.from('{"order":[]}'))).toBe('foreign');
    expect(reasonFor(forged(bytes, 8, 5))).toBe('newer');
    expect(() => Ranker.restore('text')).toThrow(TypeError);
    expect(() => Engine.restore(bytes)).toThrow(/Ranker.restore/);
    expect(() => Ranker.restore(new Engine(1).snapshot())).toThrow(/Engine.restore/);
  });

  it.each([
    ['flags', 24, 8],
    ['n', 28, 49_000_000],
    ['n', 28, 2 ** 32 - 1],
    ['divisor', 32, 5],
    ['order', 112, 1],
    ['budget', 124, 2 ** 31],
    ['string length', 136, 2 ** 32 - 1],
  ])('refuses an impossible %s behind a right checksum', (_, offset, value) => {
    expect(reasonFor(forged(bytes, offset, value))).toBe('damaged');
  });

  it.each([
    ['heat', (state) => new Float64Array(state.values.buffer).fill(5)],
    ['heat', (state) => new Float64Array(state.values.buffer).fill(-0)],
    ['heat', (state) => Object.assign(state, { parameter: 0 })],
    ['page', (state) => state.values.reverse()],
    ['page', (state) => state.stats.fill(NaN, 20, 21)],
    ['page', (state) => Object.assign(state, { policyState: '[3]' })],
    ['page', (state) => state.stats.fill(-1, ATTENTION_STATS + 12, ATTENTION_STATS + 13)],
    ['page', (state) => state.stats.fill(7, ATTENTION_STATS + 14, ATTENTION_STATS + 15)],
    ['lazy-heat', (state) => state.parts.pop()],
    ['lazy-heat', (state) => state.parts[0].order.fill(0)],
    ['auto', (state) => state.parts.pop()],
    ['auto', (state) => Object.assign(state, { policyState: state.policyState.replace('"shown":0', '"shown":9') })],
    ['auto', (state) => Object.assign(state, { policyState: '{' })],
  ])('refuses an impossible state of %s (%#)', (policy, spoil) => {
    const state = decodeSnapshot(new Engine(3, { policy }).snapshot());
    spoil(state);
    expect(reasonFor(encodeSnapshot(state), Engine)).toBe('damaged');
  });

  it('refuses a repeated key', () => {
    expect(reasonFor(encodeSnapshot({ ...decodeSnapshot(bytes), keys: ['a', 'a'] }))).toBe('damaged');
  });
});

it.each(['full', 'open', 'need', 'auto-need'])(
  'opens %s.mssc of version 4, and writes the same bytes again',
  (name) => {
    const bytes = fixture(`${name}.mssc`, 4);
    const ranker = Ranker.restore(bytes);
    const { order, totals } = JSON.parse(readFileSync('test/fixtures/store-v4/level.json')).expected[name];
    expect([bytes[8], [...ranker], ranker.totals]).toEqual([4, order, totals]);
    expect(Buffer.from(ranker.snapshot())).toEqual(bytes);
  },
);
