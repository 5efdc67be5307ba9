import { Engine } from 'mssc';
import { generate } from 'mssc/workloads';
import { Fenwick } from '../../bench/baselines/fenwick.js';

interface Lane {
  milliseconds: number;
  cost: number;
}

export interface RaceNews {
  requests: number;
  isDone: boolean;
  wasm: Lane;
  plain: Lane;
}

const N = 1_000_000;
const REQUESTS = 3_000_000;

const engine = new Engine(N);
const fenwick = new Fenwick(engine.order());
const wasm = { milliseconds: 0, cost: 0 };
const plain = { milliseconds: 0, cost: 0 };
for (const { items, offsets } of generate('uniform', { n: N, requests: REQUESTS })) {
  const started = performance.now();
  engine.serveBatch({ items, offsets });
  const switched = performance.now();
  for (let t = 1; t < offsets.length; t++) fenwick.serve(items, offsets[t - 1], offsets[t]);
  plain.milliseconds += performance.now() - switched;
  wasm.milliseconds += switched - started;
  const { requests, total } = engine.totals;
  wasm.cost = total;
  plain.cost = fenwick.access + fenwick.reorder;
  // A coarse clock may not have moved yet.
  if (wasm.milliseconds > 0 && plain.milliseconds > 0)
    postMessage({ requests, isDone: requests === REQUESTS, wasm, plain } satisfies RaceNews);
}
