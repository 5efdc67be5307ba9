import { useKernel } from 'mssc';
import { attack } from 'mssc/adversaries';
import { audit } from 'mssc/audit';
import { afterEach, describe, expect, it } from 'vitest';
import { Random } from '../dist/core/random.js';
import { BUILDS, check, inputs, toBatch } from './support/kernel.js';
import { mutantKernel } from './support/mutant.js';

const tightest = (result, name) => result.inequalities.find((inequality) => inequality.name === name);

/** OFF has the list in reverse. Each request pairs one of its first three items with one from far back in DLM's. */
function lopsided(n, m) {
  const random = new Random(1, 'workload');
  const requests = Array.from({ length: m }, (_, t) => [n - 1 - random.below(3), n - 4 - (t % (n - 4))]);
  return [{ n, trace: toBatch(requests) }, { offlineOrder: Array.from({ length: n }, (_, i) => n - 1 - i) }];
}

afterEach(() => useKernel(BUILDS[0].module));

it('works out Φ, Ψ and the margins as one does by hand', () => {
  // r = 2: β = 20, γ = 10, κ = 7. OFF has 299 first, so at position 300 = 256 + 44 it is in Φ's second case.
  const offlineOrder = [299, ...Array(299).keys()];
  const result = audit({ n: 300, trace: toBatch([[9, 299]]) }, { offlineOrder });
  expect(result).toMatchObject({ holds: true, total: 19, offline: 1, secondCase: 1 });
  expect(result.parameters).toEqual({ r: 2, alpha: 2, beta: 20, gamma: 10, kappa: 7 });
  expect(tightest(result, 'lemma7')).toMatchObject({ left: 9, right: 20 });
  expect(tightest(result, 'lemma9')).toMatchObject({ left: 19 - 10 * 5, right: 5 * 256 });
  expect(tightest(result, 'theorem10')).toMatchObject({ left: 19, right: 5 * 256 + 20 * 300 + 40 * 44 });
});

describe.each(['fixed', 'mtf'])('against a %s OFF', (offline) => {
  it('holds on small inputs', () => {
    check(
      inputs({ maxN: 40, maxSize: 35, maxRequests: 60 }),
      ({ n, order, requests }) => {
        expect(audit({ n, order, trace: toBatch([[0], ...requests]) }, { offline }).violation).toBeUndefined();
      },
      40,
    );
  });

  it('holds at n in the thousands, where the second case occurs', () => {
    const [instance, options] = lopsided(4096, 3000);
    const { trace } = attack('rear', { n: 2048, r: 2, requests: 5000 });
    const results = [audit(instance, { ...options, offline }), audit({ n: 2048, trace }, { offline })];
    for (const result of results) expect(result.violation).toBeUndefined();
    expect(results[0].secondCase + results[1].secondCase).toBeGreaterThan(0);
    expect(tightest(results[1], offline === 'mtf' ? 'lemma6' : 'lemma5').checks).toBeGreaterThan(1000);
    expect(tightest(results[1], 'lemma8').checks).toBeGreaterThan(1000);
    expect(tightest(results[1], offline === 'mtf' ? 'lemma12' : 'theorem10').checks).toBeGreaterThan(1000);
  });
});

it('fails a kernel whose budgets never grow, but only where n is large enough to show it', async () => {
  useKernel(await mutantKernel('<i64>access * share', '<i64>0'));
  expect(audit(...lopsided(64, 300)).holds).toBe(true);
  const { holds, violation } = audit(...lopsided(4096, 300));
  expect(holds).toBe(false);
  expect(violation.state).toHaveLength(2);
  expect(violation.message).toMatch(/^Lemma 9/);
});

it.each([
  ['never fetches a due item', 'record.value >= <i64>position * unitOf(list)', 'false', /^Observation 2/],
  ['misreports its reorder cost', ' - 2 * <i64>fetched', '', /reorder cost/],
])('fails a kernel that %s', async (_, from, to, message) => {
  useKernel(await mutantKernel(from, to));
  const { trace } = attack('rear', { n: 30, r: 4, requests: 100 });
  expect(audit({ n: 30, trace }).violation.message).toMatch(message);
});
