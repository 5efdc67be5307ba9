import { Engine } from 'mssc';
import { adversary, attack } from 'mssc/adversaries';
import { describe, expect, it } from 'vitest';

const grid = [2, 3, 4, 5, 8].flatMap((r) => [1, 2, 3, 4, 8, 13].map((c) => [r, c]));

describe.each(grid)('tight at r = %i, c = %i', (r, c) => {
  const n = r * r + c * r;

  it('has every clause of Lemma 15, in every phase', () => {
    const engine = new Engine(n, { divisor: c });
    const next = adversary('tight', engine, { r, divisor: c });
    for (let phase = 0; phase < 3 * r; phase++) {
      const [before, paid] = [[...engine.order()], engine.totals.total];
      for (let i = 0; i <= c; i++) engine.serve(next());
      const after = [...engine.order()];
      const rear = before.slice(n - c - r);
      expect(after.map((item) => engine.budget(item))).toEqual(Array(n).fill(0));
      expect(after.slice(0, c + r)).toEqual([...rear.slice(c + 1), ...rear.slice(0, c + 1)]);
      expect(after.slice(c + r)).toEqual(before.slice(0, n - c - r));
      expect(engine.totals.total - paid).toBeGreaterThanOrEqual((c + r) * (n - r));
    }
  });

  it("has Theorem 14's r²/3, with OFF paying at most 3c + 3r a phase", () => {
    const [half, whole] = [500, 1000].map((phases) => attack('tight', { r, divisor: c, requests: phases * (c + 1) }));
    expect(whole.n).toBe(n);
    expect(whole.ratio).toBeGreaterThanOrEqual((r * r) / 3);
    expect((whole.offline - half.offline) / 500).toBeLessThanOrEqual(3 * c + 3 * r);
    expect((whole.offline - half.offline) / 500).toBeGreaterThanOrEqual(c + 1);
  });
});

it.each([
  [2, 1, 23],
  [3, 2, 101],
  [4, 4, 372],
  [8, 8, 3016],
])('DLM_c pays its known cost a phase at r = %i, c = %i', (r, c, cost) => {
  expect(attack('tight', { r, divisor: c, requests: 7 * (c + 1) }).total).toBe(7 * cost);
});

it.each([
  ['mtf-first', 'rear', 10],
  ['mtf-last', 'pinned', 10],
  ['mtf-all', 'pinned', 10],
  ['mtf-random', 'pinned', 10],
  ['mtf-relative', 'out-of-reach', 10],
  ['mtf-count', 'outvoted', 3.5],
])("%s's ratio grows with n under %s, and DLM's does not", (policy, name, growth) => {
  // Long enough to pay off the additive constant of Theorem 10.
  const ratios = (against) =>
    [64, 1024].map((n) => attack(name, { policy: against, n, r: 2, requests: 200 * n }).ratio);
  const [[small, large], [dlmSmall, dlmLarge]] = [ratios(policy), ratios('dlm')];
  expect(large / small).toBeGreaterThan(growth);
  expect(dlmLarge / dlmSmall).toBeLessThan(1.5);
});

it.each(['dlm', 'frequency', 'mtf-all', 'lma'])('rear forces its lower bound on %s', (policy) => {
  const { access, ratio } = attack('rear', { policy, n: 30, r: 4, requests: 900 });
  expect(access).toBe(900 * 27);
  expect(ratio).toBeGreaterThanOrEqual(5 * (1 - 4 / 31));
});

it('rear makes mae pay (n - r + 1) + r(n - r) a request', () => {
  expect(attack('rear', { policy: 'mae', n: 30, r: 3, requests: 50 }).total).toBe(50 * (28 + 3 * 27));
});

it.each([
  [16, 4.39],
  [64, 9.67],
  [256, 20.29],
])('outvoted gives its known ratio at n = %i', (n, ratio) => {
  expect(attack('outvoted', { policy: 'mtf-count', n }).ratio).toBeCloseTo(ratio, 2);
});

it('refuses settings that the adversary cannot play', () => {
  expect(() => attack('tight', { r: 1 })).toThrow(/r must be/);
  expect(() => attack('tight', { n: 100 })).toThrow(/n = r² \+ c·r = 18/);
  expect(() => attack('pinned', { r: 3 })).toThrow(/pairs/);
  expect(() => attack('rear', { n: 2 })).toThrow(/n must be/);
  expect(() => attack('rear', { requests: 1e9 })).toThrow(/requests must be/);
});

it("counts as OFF's set-up only the gathering of A*, so that OFF still pays for every access", () => {
  // A* is 0, 3, 6 of each block of 8: twelve items, which pass 114 others in all.
  expect(attack('tight', { r: 4, divisor: 4, requests: 5000 })).toMatchObject({ offline: 15_132, offlineSetup: 114 });
  // On a short run greedy's order, which has no set-up, is the cheaper.
  for (const requests of [1, 2, 5, 50, 500]) {
    const { offline, offlineSetup = 0 } = attack('tight', { r: 3, requests });
    expect(offline - offlineSetup).toBeGreaterThanOrEqual(requests);
  }
});
