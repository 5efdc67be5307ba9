import { Ranker } from 'mssc';
import { generate, joinBatches } from 'mssc/workloads';
import { describe, expect, it } from 'vitest';

const PAST = 40_000;

function afterLongPast(options, exponent) {
  const { items } = joinBatches(generate('zipf', { n: 1000, size: 1, exponent, requests: 2 * PAST }));
  const ranker = new Ranker([], { maxKeys: 100, ...options });
  let t = 0;
  const steady = () => ranker.record([`k${items[t++]}`]);
  while (t < PAST) steady();
  return { ranker, steady };
}

/** The clicks that a new key with a fifth of all needs to reach the top ten, up to 200. */
function clicksToTop({ ranker, steady }) {
  let clicks = 0;
  for (; clicks < 200 && !(ranker.position('new') <= 10); clicks++) {
    for (let i = 0; i < 4; i++) steady();
    ranker.record(['new']);
  }
  return clicks;
}

describe.each(['total', 'access'])('a full list under auto for %s', (objective) => {
  it.each([0.6, 1, 1.4])('lets a new favourite in within 30 clicks, at the exponent %s', (exponent) => {
    expect(clicksToTop(afterLongPast({ policy: 'auto', objective }, exponent))).toBeLessThanOrEqual(30);
  });

  it('pays little more on steady traffic than a list that only counts', () => {
    const [auto, counts] = [{ policy: 'auto', objective }, { policy: 'frequency' }].map(
      (options) => afterLongPast(options, 1).ranker.totals[objective],
    );
    expect(auto / counts).toBeLessThan(1.05);
  });

  it('goes on from a snapshot as it would have', () => {
    const ranker = new Ranker([], { policy: 'auto', objective, maxKeys: 12 });
    let twin = Ranker.restore(ranker.snapshot());
    for (let t = 0; t < 3000; t++) {
      const request = [`k${Math.floor(40 ** ((t * 0.618) % 1))}`];
      if (t % 50 === 0) twin = Ranker.restore(twin.snapshot());
      expect(twin.record(request)).toEqual(ranker.record(request));
    }
    expect(twin).toEqual(ranker);
  });
});

it.each(['frequency', 'frequency-first', 'heat', 'lazy-heat'])('mends %s as the only candidate of auto', (policy) => {
  expect(clicksToTop(afterLongPast({ policy: 'auto', candidates: [policy] }, 1))).toBeLessThanOrEqual(30);
});
