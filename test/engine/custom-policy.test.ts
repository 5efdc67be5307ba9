import fc from 'fast-check';
import { Engine, Ranker } from 'mssc';
import { generate, joinBatches } from 'mssc/workloads';
import { expect, it } from 'vitest';
import { check, countInversions, inputs } from '../support/kernel.js';

class MoveAll {
  serve(request, list) {
    for (const item of request.toReversed()) list.move(item, 1);
  }
}

/** Uses values, the generator and a field, and moves items both ways. */
class Restless {
  steps = 0;

  serve(request, list) {
    this.steps++;
    for (const item of request) {
      list.setValue(item, list.value(item) + 0.5);
      list.move(item, 1 + ((this.steps + 2 * list.value(item)) % list.size));
      list.move(list.itemAt(1 + list.random(list.size)), 1 + list.random(list.size));
    }
  }

  save() {
    return this.steps;
  }

  load(steps) {
    this.steps = steps;
  }
}

const trace = joinBatches(generate('zipf', { n: 900, requests: 3000, size: [1, 6] }));

it('costs what the same built-in policy does', () => {
  const [own, builtIn] = [MoveAll, 'mtf-all'].map((policy) => new Engine(900, { policy }));
  expect(own.serveBatch(trace)).toEqual(builtIn.serveBatch(trace));
  expect(own.order()).toEqual(builtIn.order());
});

it('is charged the inversions, whatever moves it makes', () => {
  check(fc.tuple(inputs({ maxN: 50, maxRequests: 40 }), fc.nat()), ([{ n, requests }, seed]) => {
    const engine = new Engine(n, { policy: Restless, seed });
    for (const request of requests) {
      const before = engine.order();
      expect(engine.serve(request).reorder).toBe(countInversions(before, engine.order()));
    }
  });
});

it('goes through a snapshot with its values, generator and saved fields', () => {
  const unbroken = new Engine(900, { policy: Restless });
  unbroken.serveBatch(trace);
  expect(() => Engine.restore(unbroken.snapshot())).toThrow(/pass that class/);
  const restored = Engine.restore(unbroken.snapshot(), { policy: Restless });
  expect(restored.serveBatch(trace)).toEqual(unbroken.serveBatch(trace));
  expect(restored.snapshot()).toEqual(unbroken.snapshot());
});

it('refuses a snapshot that would lose a field', () => {
  class Forgetful extends MoveAll {
    seen = 0;
  }
  expect(() => new Engine(3, { policy: Forgetful }).snapshot()).toThrow(/"seen"/);
});

it('works in a Ranker', () => {
  const ranker = new Ranker(['a', 'b'], { policy: MoveAll });
  expect(ranker.record(['c', 'b'])).toEqual({ access: 2, reorder: 2 });
  expect(Ranker.restore(ranker.snapshot(), { policy: MoveAll }).top(3)).toEqual(['b', 'c', 'a']);
});

it.each([
  [(list) => list.move(0, 0), /position must be an integer from 1 to 4/],
  [(list) => list.position(5), /item 5, which is not listed/],
  [(list) => list.setValue(0, '1'), /must be a number/],
  [() => Promise.resolve(), /cannot be async/],
])('is undone when it goes wrong (%#)', (fault, message) => {
  class Faulty {
    serve([item], list) {
      list.move(item, 1 + list.random(2));
      list.setValue(0, 7);
      return fault(list);
    }
  }
  const ranker = new Ranker(['a', 'b', 'c'], { policy: Faulty });
  expect(() => ranker.record(['new'])).toThrow(message);
  expect(ranker.snapshot()).toEqual(new Ranker(['a', 'b', 'c'], { policy: Faulty }).snapshot());
});

it('cannot use its list between requests', () => {
  let kept = null;
  class Keeper {
    serve(_, list) {
      kept = list;
    }
  }
  new Engine(3, { policy: Keeper }).serve([1]);
  expect(() => kept.move(2, 1)).toThrow(/only while/);
});

it.each(['add', 'delete', 'record', 'snapshot', 'dispose'])("cannot call its own ranker's %s", (method) => {
  let ranker = null;
  class Meddler {
    serve([item], list) {
      list.move(item, 1);
      ranker[method](method === 'record' ? ['a'] : 'b');
    }
  }
  ranker = new Ranker(['a', 'b'], { policy: Meddler });
  expect(() => ranker.record(['b', 'c'])).toThrow(/only through the `list`/);
  expect(ranker.top(3)).toEqual(['a', 'b']);
});

it('is restored with the n that it started with, and only as a class of the same id', () => {
  const sizes = [];
  class Watcher extends MoveAll {
    static id = 'watcher';

    constructor({ n }) {
      super();
      sizes.push(n);
    }
  }
  const engine = new Engine(5, { policy: Watcher });
  engine.add(5);
  Engine.restore(Engine.restore(engine.snapshot(), { policy: Watcher }).snapshot(), { policy: Watcher });
  expect(sizes).toEqual([5, 5, 5]);
  expect(() => Engine.restore(engine.snapshot(), { policy: MoveAll })).toThrow(/its id is "watcher"/);
});

it('is not saved in a form that it could not load', () => {
  class Half extends MoveAll {
    save() {
      return 1;
    }
  }
  expect(() => new Engine(3, { policy: Half }).snapshot()).toThrow(/both its save\(\) and its load\(\)/);
});

it('does not write costs into an array that they could overflow', () => {
  const serve = () =>
    new Engine(1e5, { policy: MoveAll }).serveBatch({ items: [0], offsets: [0, 1] }, { reorder: new Uint32Array(1) });
  expect(serve).toThrow(/must be a Float64Array/);
});

/** Counts requests in a table of its own, by id, and brings an item to the front on its third. */
class Counter {
  counts = [];

  serve(request, list) {
    for (const item of request) {
      this.counts[item] = (this.counts[item] ?? 0) + 1;
      if (this.counts[item] % 3 === 0) list.move(item, 1);
    }
  }
  onJoin(item) {
    this.counts[item] = 0;
  }
  onLeave(item) {
    this.counts[item] = -1;
  }
  onRenumber(oldIds) {
    this.counts = oldIds.map((id) => this.counts[id]);
  }
  save() {
    return this.counts;
  }
  load(counts) {
    this.counts = counts;
  }
}

class CounterByValue {
  serve(request, list) {
    for (const item of request) {
      list.setValue(item, list.value(item) + 1);
      if (list.value(item) % 3 === 0) list.move(item, 1);
    }
  }
}

it.each([(policy) => ({ policy }), (policy) => ({ policy: 'auto', candidates: [policy], objective: 'access' })])(
  'hears of joins, deletes and new ids, so that a table of its own stays right (%#)',
  (optionsFor) => {
    let own = new Ranker([], optionsFor(Counter));
    const byValue = new Ranker([], optionsFor(CounterByValue));
    for (let t = 0; t < 6000; t++) {
      const key = String((t * t + 7 * t) % 401);
      if (t % 3000 > 1500 && t % 8 > 0) for (const ranker of [own, byValue]) ranker.delete(String(t % 401));
      else expect(own.record([key, String(t % 5)])).toEqual(byValue.record([key, String(t % 5)]));
      if (t % 700 === 0) own = Ranker.restore(own.snapshot(), optionsFor(Counter));
    }
    expect([own.top(500), own.auto?.candidates[0].total]).toEqual([
      byValue.top(500),
      byValue.auto?.candidates[0].total,
    ]);
  },
);

it('adds nothing when it refuses an item, and is told so', () => {
  const heard = [];
  class Full extends MoveAll {
    onJoin(item) {
      if (item === 4) throw new Error('full');
      heard.push(`+${item}`);
    }
    onLeave(item) {
      heard.push(`-${item}`);
    }
  }
  const engine = new Engine(2, { policy: Full });
  expect(() => engine.add(5)).toThrow('full');
  expect([engine.size, heard]).toEqual([2, ['+2', '+3', '-3', '-2']]);
});
