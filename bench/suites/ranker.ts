import { Engine, Ranker } from 'mssc';
import { Fenwick } from '../baselines/fenwick.js';
import { cycling, prepare } from '../contenders.js';
import { median, millisecondsOf, table, times } from '../format.js';
import { race } from '../race.js';

type RecordThenTop = (keys: string[]) => string[];

function withRanker(ranker: Ranker): RecordThenTop {
  return (keys) => {
    ranker.record(keys);
    return ranker.top(10);
  };
}

function withFenwick(keyOf: string[], order: Uint32Array): RecordThenTop {
  const idOf = new Map(keyOf.map((key, id) => [key, id]));
  const fenwick = new Fenwick(order);
  const ids = new Int32Array(4);
  return (keys) => {
    for (let i = 0; i < keys.length; i++) ids[i] = idOf.get(keys[i]) as number;
    fenwick.serve(ids, 0, keys.length);
    return fenwick.front(10).map((id) => keyOf[id]);
  };
}

/** Keeps its array between sorts, so that each sort finds it nearly sorted. */
function withCounts(keyOf: string[]): RecordThenTop {
  const entries = keyOf.map((key) => ({ key, count: 0 }));
  const entryOf = new Map(entries.map((entry) => [entry.key, entry]));
  return (keys) => {
    for (const key of keys) (entryOf.get(key) as { count: number }).count++;
    return entries
      .sort((a, b) => b.count - a.count)
      .slice(0, 10)
      .map(({ key }) => key);
  };
}

function medianOfFive(action: () => unknown): number {
  return median(Array.from({ length: 5 }, () => millisecondsOf(action)));
}

/** The slowest of enough requests to use up a list's slots. */
function compactionMilliseconds(n: number): number {
  const engine = new Engine(n);
  const request = [0];
  let slowest = 0;
  for (let t = 0; t < 2 * n; t++) {
    request[0] = (t * 7919) % n;
    slowest = Math.max(
      slowest,
      millisecondsOf(() => engine.serve(request)),
    );
  }
  return slowest;
}

export function ranker(): void {
  const latencies: number[][] = [];
  const row = table('record of 4 Zipf keys, then top(10)', ['keys', 'Ranker, ns', 'vs Fenwick', 'vs counts and sort']);
  for (const n of [1e3, 1e6]) {
    const { trace, order } = prepare({ n, kind: 'zipf', size: 4 });
    const { items } = trace;
    const keyOf = Array.from({ length: n }, (_, id) => `sku-${id}`);
    const requestAt = (t: number): string[] => [
      keyOf[items[4 * t]],
      keyOf[items[4 * t + 1]],
      keyOf[items[4 * t + 2]],
      keyOf[items[4 * t + 3]],
    ];
    const live = new Ranker(Array.from(order, (id) => keyOf[id]));
    const steps = { Ranker: withRanker(live), Fenwick: withFenwick(keyOf, order), counts: withCounts(keyOf) };
    for (let t = 0; t < 10_000; t++) {
      if (steps.Ranker(requestAt(t)).join() !== steps.Fenwick(requestAt(t)).join()) throw new Error('The tops differ');
    }
    const contenders = Object.entries(steps).map(([name, step]) =>
      cycling(name, trace, name === 'counts' ? Math.ceil(1e5 / n) : 4096, (first, end) => {
        for (let t = first; t < end; t++) step(requestAt(t));
      }),
    );
    const ns = race(contenders, 2);
    row(n, ns.Ranker, times(ns.Fenwick / ns.Ranker), times(ns.counts / ns.Ranker));

    // Enough calls for two compactions at a million keys.
    const spent = new Float64Array(4e6);
    for (let i = 0; i < spent.length; i++) {
      const request = requestAt(i % (trace.offsets.length - 1));
      const started = performance.now();
      steps.Ranker(request);
      spent[i] = 1000 * (performance.now() - started);
    }
    spent.sort();
    const bytes = live.snapshot();
    const saving = [() => live.snapshot(), () => Ranker.restore(bytes)].map(medianOfFive);
    latencies.push([n, ...[0.5, 0.999, 1].map((share) => spent[Math.ceil(share * spent.length) - 1]), ...saving]);
  }
  const latencyRow = table('Latency over 4,000,000 such calls', [
    'keys',
    'median, µs',
    '99.9%, µs',
    'worst, µs',
    'snapshot, ms',
    'restore, ms',
  ]);
  for (const cells of latencies) latencyRow(...cells);
  const pauseRow = table('The compaction pause', ['n', 'ms']);
  for (const n of [1e6, 1e7]) pauseRow(n, compactionMilliseconds(n));
}
