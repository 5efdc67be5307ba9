import assert from 'node:assert/strict';
import fc from 'fast-check';
import { Engine, Ranker, useKernel } from 'mssc';
import { POLICIES } from 'mssc/policies';
import { ReferenceEngine } from 'mssc/reference';
import { beforeAll, describe, expect, it } from 'vitest';
import { Random } from '../../dist/core/random.js';
import { decodeSnapshot } from '../../dist/engine/snapshot.js';
import { BUILDS, check } from '../support/kernel.js';

const PAGE = { policy: 'page' };
const range = (length, from = 0) => Array.from({ length }, (_, i) => from + i);
const keysUpTo = (n) => range(n).map(String);

function chances(seed) {
  const random = new Random(seed, 'workload');
  return (chance) => (random.word() >>> 0) / 2 ** 32 < chance;
}

/** One visitor, who wants each item with its chance, and goes on down the page with a chance of 0.85. */
function clicksOn(shown, chanceOf, happens) {
  let seen = 1;
  while (seen < shown.length && happens(0.85)) seen++;
  return [...shown].slice(0, seen).filter((item) => happens(chanceOf(item)));
}

function play(list, visits, chanceOf, happens, size = 10) {
  let served = 0;
  for (let t = 0; t < visits; t++) {
    const shown = list.top(size);
    const clicked = clicksOn(shown, chanceOf, happens);
    list.visit(shown, clicked);
    served += Math.sign(clicked.length);
  }
  return served / visits;
}

function assertSame(ranker, reference) {
  const keys = [...ranker];
  assert.deepEqual(keys.map(Number), [...reference.order()]);
  for (const key of keys) assert.equal(ranker.budget(key), reference.budget(Number(key)));
  assert.deepEqual(ranker.totals, reference.totals);
}

describe.each(BUILDS)('the $name kernel', ({ module }) => {
  beforeAll(() => useKernel(module));

  it('agrees with the twin to the bit through visits, requests, joins, deletions and snapshots', () => {
    const picks = fc.array(fc.nat(), { maxLength: 12 });
    const verbs = fc.constantFrom('visit', 'visit', 'visit', 'visit', 'record', 'add', 'add', 'delete', 'restore');
    const steps = fc.array(fc.tuple(verbs, picks, picks), { maxLength: 250, size: 'max' });
    check(
      fc.tuple(fc.integer({ min: 1, max: 90 }), steps),
      ([n, calls]) => {
        let ranker = new Ranker(keysUpTo(n), PAGE);
        const reference = new ReferenceEngine(n, PAGE);
        for (const [verb, some, others] of calls) {
          const ids = some.map((pick) => reference.itemAt(1 + (pick % reference.size)));
          const clicks = ids.length > 0 ? others.slice(0, 3).map((pick) => ids[pick % ids.length]) : [];
          if (verb === 'visit') {
            ranker.visit(ids.map(String), clicks.map(String));
            reference.visit(ids, clicks);
          } else if (verb === 'record') assert.deepEqual(ranker.record(ids.map(String)), reference.serve(ids));
          else if (verb === 'add') ranker.add(String(reference.add()));
          else if (verb === 'restore') ranker = Ranker.restore(ranker.snapshot());
          else if (ids.length > 0 && reference.size > 1) {
            ranker.delete(String(ids[0]));
            reference.delete(ids[0]);
          }
          assertSame(ranker, reference);
        }
      },
      40,
    );
  });

  it('agrees on a long run, in which a tree of three levels splits and is rebuilt', () => {
    const [ranker, reference, happens] = [new Ranker(keysUpTo(900), PAGE), new ReferenceEngine(900, PAGE), chances(1)];
    for (let t = 0; t < 1500; t++) {
      const shown = [...reference.top(12)];
      const clicked = clicksOn(shown, (item) => (item % 50 === Math.floor(t / 500) ? 0.4 : 0.01), happens);
      ranker.visit(shown.map(String), clicked.map(String));
      reference.visit(shown, clicked);
    }
    assertSame(ranker, reference);
  });

  it('agrees once the counts of attention have been halved', () => {
    const [ranker, reference, happens] = [new Ranker(keysUpTo(3), PAGE), new ReferenceEngine(3, PAGE), chances(2)];
    // Few clicks keep the exchanges frequent.
    for (let t = 0; t < 130_000; t++) {
      const shown = [...reference.top(3)];
      const clicked = shown.filter(() => happens(t < 200 ? 0.3 : 0.0001));
      ranker.visit(shown.map(String), clicked.map(String));
      reference.visit(shown, clicked);
    }
    assertSame(ranker, reference);
  });
});

describe('what it learns', () => {
  const falling = (item) => 0.3 / (1 + Number(item));

  it('finds the few wanted items of a long list that starts in no useful order', () => {
    const engine = new Engine(3000, PAGE);
    play(engine, 24_000, (item) => (item % 1000 === 999 ? 0.3 : 0.0005), chances(1));
    expect(engine.top(3).sort()).toEqual(Uint32Array.of(999, 1999, 2999));
  });

  it('follows a change of taste', () => {
    const [engine, happens] = [new Engine(200, PAGE), chances(2)];
    play(engine, 5000, falling, happens);
    play(engine, 5000, (item) => (item === 150 ? 0.4 : 0.002), happens);
    expect(engine.top(1)[0]).toBe(150);
  });

  it.each([10, 100])('loses at most 2%% to a good order of search results in %i visits', (visits) => {
    const served = (policy) => {
      let sum = 0;
      for (let seed = 0; seed < 60_000 / visits; seed++) {
        const engine = new Engine(40, { policy });
        const happens = chances(seed);
        for (let t = 0; t < visits; t++) {
          // Drawn for all the items, so that both policies meet the same visitors.
          const wanted = range(40).filter((item) => happens(falling(item)));
          const shown = engine.top(10);
          const clicked = clicksOn(shown, (item) => Number(wanted.includes(item)), happens);
          engine.visit(shown, clicked);
          sum += Math.sign(clicked.length);
        }
        engine.dispose();
      }
      return sum;
    };
    expect(served('page') / served('fixed')).toBeGreaterThan(0.98);
  });

  it.each([undefined, 20_000])('gives keys that join a long-running list their trial (maxKeys %s)', (maxKeys) => {
    const [ranker, happens] = [new Ranker(keysUpTo(20_000), { ...PAGE, maxKeys }), chances(3)];
    const chanceOf = (key) => (key === 'new 2' ? 0.6 : key.startsWith('new') ? 0 : falling(key));
    play(ranker, 20_000, chanceOf, happens);
    const added = range(10).map((i) => `new ${i}`);
    for (const key of added) ranker.add(key);
    expect(ranker.top(10, ranker.size - 10)).toEqual(added);
    const shown = new Set();
    for (let t = 0; t < 2000; t++) {
      play(ranker, 1, chanceOf, happens);
      for (const key of ranker.top(10)) shown.add(key);
    }
    expect(added.filter((key) => !shown.has(key))).toEqual([]);
    expect(ranker.top(5).filter((key) => key.startsWith('new'))).toEqual(['new 2']);
  });

  it('does not let a flood of new keys take the page over', () => {
    const [ranker, happens] = [new Ranker(keysUpTo(300), { ...PAGE, maxKeys: 300 }), chances(4)];
    const chanceOf = (key) => (key.startsWith('new') ? 0 : falling(key));
    const before = play(ranker, 5000, chanceOf, happens);
    let during = 0;
    for (let t = 0; t < 5000; t++) {
      ranker.add(`new ${t}`);
      during += play(ranker, 1, chanceOf, happens) / 5000;
    }
    expect(during / before).toBeGreaterThan(0.85);
  });
});

describe('what it does not get stuck in', () => {
  /** The item at place p is clicked with its own chance times `lookAt(p)`. Returns how often each item stood first. */
  function playByPlace(list, visits, chanceOf, lookAt, happens, isShown = () => true) {
    const firsts = {};
    for (let t = 0; t < visits; t++) {
      const shown = [...list.top(15)].filter(isShown).slice(0, 10);
      firsts[shown[0]] = (firsts[shown[0]] ?? 0) + 1 / visits;
      list.visit(
        shown,
        shown.filter((item, place) => happens(chanceOf(item) * lookAt(place))),
      );
    }
    return firsts;
  }

  it('puts a better second result first, where attention falls fast', () => {
    const [engine, happens] = [new Engine(10, PAGE), chances(1)];
    const play = (visits, second) =>
      playByPlace(
        engine,
        visits,
        (item) => (item === 1 ? second : 0.3 / (item + 1) ** 1.5),
        (p) => 1 / (p + 1),
        happens,
      );
    expect(play(10_000, 0.1)[0]).toBeGreaterThan(0.9);
    play(10_000, 0.4);
    expect(play(20_000, 0.4)[1]).toBeGreaterThan(0.9);
  });

  it('does not let items that are filtered out climb to the front', () => {
    const engine = new Engine(100, PAGE);
    const isShown = (item) => item < 90 || item > 94;
    playByPlace(
      engine,
      40_000,
      (item) => 0.15 / (item + 1) ** 0.7,
      (p) => 0.8 ** p,
      chances(2),
      isShown,
    );
    expect([...engine.top(5)].every(isShown)).toBe(true);
  });

  it('soon finds the one good item at the end of a short list', () => {
    const engine = new Engine(50, PAGE);
    play(engine, 150, (item) => (item === 47 ? 1 : 0.002), chances(3), 5);
    expect(engine.top(1)[0]).toBe(47);
  });

  it.each(['visit', 'record'])('lets a new best seller into a full list, by %s', (verb) => {
    const clicksToTop = (maxKeys) => {
      const [ranker, random] = [new Ranker([], { ...PAGE, maxKeys }), new Random(4, 'workload')];
      const anyKey = () => `k${Math.floor(1000 ** (random.below(1e6) / 1e6))}`;
      const click = (key) =>
        verb === 'record' ? ranker.record([key]) : ranker.visit(ranker.sort([key, ...range(4).map(anyKey)]), [key]);
      for (let t = 0; t < 5000; t++) click(anyKey());
      let clicks = 0;
      for (; clicks < 500 && !(ranker.position('new') <= 10); clicks++) {
        for (let i = 0; i < 4; i++) click(anyKey());
        click('new');
      }
      return clicks;
    };
    expect(clicksToTop(100)).toBeLessThan(verb === 'visit' ? 30 : 100);
  });

  it('remembers the last clicks of a full list through deletes and snapshots', () => {
    const ranker = new Ranker(keysUpTo(200), { ...PAGE, maxKeys: 200 });
    for (const key of ['199', '150', '7']) ranker.record([key]);
    for (const key of keysUpTo(190)) if (key !== '150') ranker.delete(key);
    const { policyState, keys } = decodeSnapshot(Ranker.restore(ranker.snapshot()).snapshot());
    expect(JSON.parse(policyState).map((id) => keys[id])).toEqual(['199', '150']);
  });
});

describe('the calls', () => {
  it('joins unknown keys in the order shown, unless it is visitKnown', () => {
    const ranker = new Ranker(['tea'], PAGE);
    expect(ranker.visit(['rye', 'jam'], [])).toBeUndefined();
    ranker.visitKnown(['oat', 'jam'], ['oat']);
    expect([[...ranker], ranker.totals.requests]).toEqual([['tea', 'rye', 'jam'], 0]);
  });

  it('counts a visit with a click as a request, at the position of its front-most click', () => {
    const engine = new Engine(9, PAGE);
    engine.visit([7, 3, 5], [5, 7]);
    engine.visit([0, 1], []);
    expect(engine.totals).toEqual({ requests: 1, access: 6, reorder: 0, total: 6 });
  });

  it.each(['page', 'dlm'])('refuses a bad visit under %s, and changes nothing', (policy) => {
    const [engine, ranker] = [new Engine(30, { policy }), new Ranker(['tea'], { policy })];
    const before = [engine.snapshot(), ranker.snapshot()];
    expect(() => engine.visit([0, 1], [1, 2])).toThrow('The click at index 1 is on 2, which was not shown');
    expect(() => engine.visit(Uint32Array.from(range(20)), range(20, 1))).toThrow(/index 19 is on 20/);
    expect(() => engine.visit([0, 30], [])).toThrow(/shown, at index 1, has the item 30/);
    expect(() => engine.visit([0])).toThrow(/clicked must be an array/);
    expect(() => ranker.visit(['new'], ['tea'])).toThrow(/"tea", which was not shown/);
    expect(() => ranker.visitKnown(['tea'], ['gone'])).toThrow(RangeError);
    expect(() => ranker.visit(['new', 5], [])).toThrow(/shown key at index 1/);
    expect(() => ranker.visit(['tea'], 'tea')).toThrow(TypeError);
    expect([engine.snapshot(), ranker.snapshot()]).toEqual(before);
  });

  it.each(POLICIES.filter(({ name }) => name !== 'page'))('is a request of the clicks under $name', ({ policy }) => {
    const [visited, served] = [0, 1].map(() => new Engine(5, { policy, r: 2 }));
    for (const clicked of [[4, 2], [], [3]]) {
      visited.visit([2, 3, 4], clicked);
      served.serve(clicked);
    }
    expect(visited.snapshot()).toEqual(served.snapshot());
  });

  it('is a record of the clicks on a Ranker under another policy', () => {
    const ranker = new Ranker(['tea']);
    ranker.visit(['oat', 'rye', 'tea'], ['rye']);
    expect([...ranker]).toEqual(['rye', 'tea']);
  });

  it('takes a page that is longer than the window', () => {
    const engine = new Engine(50_000, PAGE);
    engine.visit(engine.order(), range(10_000, 40_000));
    expect(engine.position(49_999)).toBeLessThan(11_000);
    expect(Engine.restore(engine.snapshot()).order()).toEqual(engine.order());
  });

  it('can be a candidate of auto', () => {
    const ranker = new Ranker(keysUpTo(9), { policy: 'auto', candidates: ['page'], maxKeys: 9 });
    for (const key of ['7', 'new', '7']) ranker.visit([key], [key]);
    expect(Ranker.restore(ranker.snapshot())).toEqual(ranker);
  });
});

it('gives no first look in front of a favourite that a sorted page shows last', () => {
  const shop = new Ranker(keysUpTo(8), PAGE);
  const places = range(60).map(() => {
    shop.visit(['4', '7'], ['7']);
    return shop.position('7');
  });
  expect(new Set(places.slice(5))).toEqual(new Set([1]));
});
