// Inputs on which auto's margins decide, each against the plain twin. Elsewhere the credit is so large that B never matters.
import { Engine } from 'mssc';
import { ReferenceEngine } from 'mssc/reference';
import { expect, it } from 'vitest';
import { Random } from '../../dist/core/random.js';
import { decodeSnapshot } from '../../dist/engine/snapshot.js';
import { countInversions, toBatch } from '../support/kernel.js';

const CANDIDATES = [
  ['fixed'],
  ['mtf-last'],
  ['fixed', 'frequency-first'],
  ['fixed', 'mtf-last', 'frequency'],
  ['mae', 'fixed', 'mtf-all'],
];

/** Spells of a few favourites and of any item, on a short list. */
function contest(seed) {
  const random = new Random(seed, 'workload');
  const n = 10 + random.below(seed % 3 ? 70 : 200);
  // A calm start earns little credit, and leaves the checkpoints far apart.
  const requests = Array(seed % 3 ? 0 : 1100 + seed).fill([0]);
  for (const end = requests.length + 700; requests.length < end; ) {
    const pool = Array.from({ length: 1 + random.below(random.below(3) ? 4 : n) }, () => random.below(n));
    const size = 1 + random.below(3);
    for (let left = 1 + random.below(90); left > 0; left--) {
      requests.push(Array.from({ length: size }, () => pool[random.below(pool.length)]));
    }
  }
  return { n, requests, candidates: CANDIDATES[seed % CANDIDATES.length] };
}

it.each(['total', 'access'])(
  'switches when its twin does, in single requests and in one batch, for %s',
  (objective) => {
    const reasons = { checkpoint: 0, guard: 0 };
    for (let seed = 1; seed <= 150; seed++) {
      const { n, requests, candidates } = contest(seed);
      const [twin, single, batched] = [ReferenceEngine, Engine, Engine].map(
        (Class) => new Class(n, { policy: 'auto', objective, candidates }),
      );
      for (const engine of [twin, single]) for (const request of requests) engine.serve(request);
      batched.serveBatch(toBatch(requests));
      expect(single.totals, `seed ${seed}`).toEqual(twin.totals);
      expect(batched.snapshot(), `seed ${seed}`).toEqual(single.snapshot());
      for (const { reason } of single.auto.switches) reasons[reason]++;
    }
    expect(Math.min(reasons.checkpoint, reasons.guard)).toBeGreaterThan(3);
  },
);

it('saves a B that is exact after a switch, and never below the distance to DLM', () => {
  let switchesToCandidates = 0;
  for (let seed = 1; seed <= 8; seed++) {
    const { n, requests, candidates } = contest(3 * seed + 1);
    const engine = new Engine(n, { policy: 'auto', candidates });
    for (const request of requests.slice(0, 300)) {
      engine.serve(request);
      const { parts, policyState } = decodeSnapshot(engine.snapshot());
      const { gap, shown, switches, requests: served } = JSON.parse(policyState);
      const distance = countInversions(parts[shown].order, parts.at(-1).order);
      expect(gap).toBeGreaterThanOrEqual(distance);
      if (switches.at(-1)?.request !== served) continue;
      expect(gap).toBe(distance);
      if (distance > 0) switchesToCandidates++;
    }
  }
  expect(switchesToCandidates).toBeGreaterThan(0);
});
