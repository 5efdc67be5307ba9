import fc from 'fast-check';
import { Engine, Ranker } from 'mssc';
import { generate, joinBatches } from 'mssc/workloads';
import { describe, expect, it } from 'vitest';
import { assertParity, check, countInversions, inputs, toBatch, toRequests } from '../support/kernel.js';

class MoveLast {
  serve(request, list) {
    list.move(request.at(-1), 1);
  }
}

const drifting = (n, requests, seed = 1) =>
  toRequests(joinBatches(generate('drift', { n, requests, size: [1, 4], segments: 2, period: 150, seed })));

/** Each item is all that is wanted for a while, which suits moving to the front and not counting. */
const bursts = (n, requests) => Array.from({ length: requests }, (_, t) => [n - 1 - ((7 * (t >> 3)) % n)]);

describe.each(['total', 'access'])('for %s', (objective) => {
  const auto = { policy: 'auto', objective };

  it.each([[undefined], [['fixed']], [['mtf-last', 'dlm', { policy: 'dlm', divisor: 2 }, 'lma']]])(
    'agrees with the reference over %j',
    (candidates) => {
      check(
        inputs({ maxN: 30 }),
        ({ n, order, requests }) => assertParity(n, { ...auto, candidates, order }, requests),
        15,
      );
      // Long enough for the quick test of a distance to be tried.
      const rear = Array(200).fill((engine) => [...engine.top(2, 598)]);
      assertParity(600, { ...auto, candidates }, [...drifting(600, 300), ...bursts(600, 500), ...rear]);
    },
  );

  it.each([[undefined], [[MoveLast, 'frequency', 'fixed']]])(
    'does not depend on cuts, restores or growth (%#)',
    (candidates) => {
      const options = { ...auto, candidates };
      const requests = [...drifting(300, 600), ...bursts(300, 1200)].flatMap((request, t) =>
        t % 50 ? [request] : [[], request],
      );
      const single = new Engine(300, options);
      const costs = requests.map((request) => single.serve(request));
      expect(single.auto.switches.length).toBeGreaterThan(0);
      check(
        fc.array(fc.nat(requests.length), { maxLength: 9 }),
        (cuts) => {
          const bounds = [0, ...cuts.sort((a, b) => a - b), requests.length];
          let engine = new Engine(0, options);
          for (let i = 1; i < bounds.length; i++) {
            const part = requests.slice(bounds[i - 1], bounds[i]);
            engine.add(Math.max(engine.size, ...part.flat().map((item) => item + 1)) - engine.size);
            const arrays = { access: new Float64Array(part.length), reorder: new Float64Array(part.length) };
            engine.serveBatch(toBatch(part), arrays);
            const got = part.map((_, t) => ({ access: arrays.access[t], reorder: arrays.reorder[t] }));
            expect(got).toEqual(costs.slice(bounds[i - 1], bounds[i]));
            if (i % 2) engine = Engine.restore(engine.snapshot(), options);
          }
          expect([engine.order(), engine.totals, engine.auto]).toEqual([single.order(), single.totals, single.auto]);
        },
        12,
      );
    },
  );

  it('reports what each candidate pays alone, and charges a switch its inversions', () => {
    const engine = new Engine(60, { ...auto, candidates: ['fixed', { policy: 'heat', memory: 300 }] });
    const alone = [{ policy: 'fixed' }, { policy: 'heat', memory: 300 }, {}].map((options) => new Engine(60, options));
    for (const request of bursts(60, 400)) {
      for (const one of alone) one.serve(request);
      engine.serve(request);
    }
    const { candidates, switches, shown } = engine.auto;
    expect(candidates).toEqual(['fixed', 'heat:memory=300', 'dlm'].map((name, i) => ({ name, ...alone[i].totals })));
    expect(engine.order()).toEqual(alone[candidates.findIndex(({ name }) => name === shown)].order());

    const [first] = switches;
    const again = new Engine(60, first.to === 'dlm' ? {} : { policy: 'heat', memory: 300 });
    again.serveBatch(toBatch(bursts(60, first.request)));
    expect(first).toMatchObject({ from: 'fixed', reorder: countInversions(alone[0].order(), again.order()) });
  });
});

it.each(['serve', 'serveBatch'])('leaves every list as it was when a candidate throws in %s', (method) => {
  class Picky extends MoveLast {
    serve(request, list) {
      super.serve(request, list);
      if (request.includes(77)) throw new Error('not 77');
    }
  }
  const requests = drifting(70, 100);
  const [engine, unharmed] = [0, 1].map(() => new Engine(80, { policy: 'auto', candidates: [MoveLast, 'mae', Picky] }));
  unharmed.serveBatch(toBatch(requests));
  const all = [...requests, [3, 77], [5]];
  const serve = () =>
    method === 'serve' ? all.map((request) => engine.serve(request)) : engine.serveBatch(toBatch(all));
  expect(serve).toThrow('not 77');
  expect(engine.snapshot()).toEqual(unharmed.snapshot());
});

it('keeps a candidate from using its own Ranker', () => {
  class Meddler {
    serve() {
      ranker.delete('a');
    }
  }
  const ranker = new Ranker(['a'], { policy: 'auto', candidates: [Meddler] });
  expect(() => ranker.record(['a'])).toThrow(/only through the `list`/);
});

it.each([
  [{ candidates: [] }, /number of candidates/],
  [{ candidates: 'mae' }, /must be an array/],
  [{ candidates: ['auto'] }, /Unknown policy "auto"/],
  [{ candidates: [{ memory: 3 }] }, /Unknown policy/],
  [{ candidates: [{ policy: 'mae', memory: 3 }] }, /memory belongs to the policy heat or lazy-heat/],
  [{ objective: 'speed' }, /Unknown objective/],
  [{ memory: 3 }, /not to "auto"/],
  [{ policy: 'dlm', objective: 'access' }, /objective belongs to the policy auto/],
])('refuses %j', (options, message) => {
  expect(() => new Engine(3, { policy: 'auto', ...options })).toThrow(message);
});

it('is restored with its own options or none, and with no others', () => {
  const options = { policy: 'auto', objective: 'access', candidates: ['mae'] };
  const bytes = new Ranker(['a'], options).snapshot();
  for (const given of [options, {}, { policy: 'auto' }]) expect(Ranker.restore(bytes, given).snapshot()).toEqual(bytes);
  for (const given of [{ objective: 'total' }, { candidates: ['heat'] }, { policy: 'mae' }]) {
    expect(() => Ranker.restore(bytes, given)).toThrow(/auto for access over mae, dlm, which cannot be changed/);
  }
  const withClass = new Engine(2, { policy: 'auto', candidates: [MoveLast] }).snapshot();
  expect(() => Engine.restore(withClass)).toThrow(/among the { candidates }/);
});
