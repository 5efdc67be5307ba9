// The engine and its baselines on one workload. It needs nothing of Node's, so a browser runs it too.
import { type Batch, Engine } from 'mssc';
import { generate, joinBatches } from 'mssc/workloads';
import type { Baseline } from './baselines/baseline.js';
import { Fenwick } from './baselines/fenwick.js';
import { IndexedSet } from './baselines/indexed-set.js';
import { Literal } from './baselines/literal.js';
import { millisecondsOf } from './format.js';

export interface Contender {
  name: string;
  /** The requests that one `run` serves. */
  requests: number;
  run(): void;
}

export interface Case {
  n: number;
  kind: 'zipf' | 'uniform';
  size: number | readonly [number, number];
}

type Serve = (first: number, end: number) => void;

const BATCH_REQUESTS = 8192;

export function slice({ items, offsets }: Batch, first: number, end: number): Batch {
  return { items, offsets: offsets.subarray(first, end + 1) };
}

/** Goes round a trace, `requests` at a time. */
export function cycling(name: string, trace: Batch, requests: number, serve: Serve): Contender {
  let next = 0;
  return {
    name,
    requests,
    run(): void {
      if (next + requests >= trace.offsets.length) next = 0;
      serve(next, next + requests);
      next += requests;
    },
  };
}

/** A trace too long for any cache or branch predictor to learn, and the order that it leaves a list in. */
export function prepare({ n, kind, size }: Case): { trace: Batch; order: Uint32Array } {
  const largest = typeof size === 'number' ? size : size[1];
  const requests = Math.min(Math.max(2 ** 20, 2 * n), 2 ** 26 / largest);
  const trace = joinBatches(generate(kind, { n, size, requests }));
  const engine = new Engine(n);
  engine.serveBatch(trace);
  return { trace, order: engine.order() };
}

function oneByOne(engine: Engine, { items, offsets }: Batch): Serve {
  const arrays = Array.from({ length: 17 }, (_, length) => Array<number>(length).fill(0));
  return (first, end) => {
    for (let t = first; t < end; t++) {
      const request = arrays[offsets[t + 1] - offsets[t]];
      for (let i = 0; i < request.length; i++) request[i] = items[offsets[t] + i];
      engine.serve(request);
    }
  };
}

function through(baseline: Baseline, { items, offsets }: Batch): Serve {
  return (first, end) => {
    for (let t = first; t < end; t++) baseline.serve(items, offsets[t], offsets[t + 1]);
  };
}

/**
 * How many times as fast the engine is as literal arrays when both serve the first requests to an unordered list. On
 * Zipf requests the arrays are far slower then than once the favourites have come forward.
 */
export function coldRatio({ n, kind, size }: Case): number {
  const requests = Math.min(1000, 2e9 / n);
  const trace = joinBatches(generate(kind, { n, size, requests }));
  const order = new Uint32Array(n).map((_, item) => item);
  let [literal, batched] = [0, 0];
  while (literal < 200) {
    const serve = through(new Literal(order), trace);
    literal += millisecondsOf(() => serve(0, requests));
    const engine = new Engine(n);
    batched += millisecondsOf(() => engine.serveBatch(trace));
    engine.dispose();
  }
  return literal / batched;
}

/** All start from the same order, and must agree on the costs of the first requests. */
export function contendersFor(benchmark: Case, withIndexedSet: boolean): Contender[] {
  const { trace, order } = prepare(benchmark);
  const { n } = benchmark;
  const [batched, single] = [new Engine(n, { order }), new Engine(n, { order })];
  const baselines: [string, Baseline][] = [
    ['Fenwick', new Fenwick(order)],
    ['literal', new Literal(order)],
  ];
  if (withIndexedSet) baselines.push(['js-sdsl', new IndexedSet(order)]);
  const entries: [name: string, serve: Serve, costs: () => { access: number; reorder: number }][] = [
    ['serveBatch', (first, end) => batched.serveBatch(slice(trace, first, end)), () => batched.totals],
    ['serve', oneByOne(single, trace), () => single.totals],
    ...baselines.map(([name, baseline]): (typeof entries)[number] => [name, through(baseline, trace), () => baseline]),
  ];

  const checked = Math.min(50_000, 1e9 / n);
  for (const [name, serve, costs] of entries) {
    serve(0, checked);
    const [got, expected] = [costs(), batched.totals];
    if (got.access !== expected.access || got.reorder !== expected.reorder)
      throw new Error(`${name} gives other costs than the engine`);
  }
  // Going on from there, no contender meets a request that it has just served.
  const rest = slice(trace, checked, trace.offsets.length - 1);
  return entries.map(([name, serve]) => {
    const requests = name === 'literal' ? Math.min(BATCH_REQUESTS, 1e8 / n) : BATCH_REQUESTS;
    return cycling(name, rest, requests, (first, end) => serve(checked + first, checked + end));
  });
}
