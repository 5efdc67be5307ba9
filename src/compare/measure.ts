import { requestCount, sliceBatch } from '../core/batch.js';
import type { Batch } from '../core/types.js';
import type { Engine } from '../engine/engine.js';
import type { Objective } from '../engine/options.js';

export interface Measures {
  access: number;
  reorder: number;
  total: number;
  requestsPerSecond: number;
  /** At most 100 stretches of the trace: the request that ends each, and its mean cost under the objective. */
  overTime: { request: number; cost: number }[];
  /** For k = 1, 2, 3, 4, 6, 8, 12, … and n: the share of requests served within the top k. */
  withinTop: { k: number; share: number }[];
}

const STRETCHES = 100;
const LEAST_STRETCH = 20;
const CHUNK_REQUESTS = 16384;

/** Cuts at the powers of two and halfway between them. */
function bandOf(position: number): number {
  if (position <= 2) return position - 1;
  const level = 31 - Math.clz32(position - 1);
  return 2 * level + (((position - 1) >> (level - 1)) & 1);
}

function bandEnd(band: number): number {
  return band < 2 ? band + 1 : (3 + (band & 1)) * 2 ** ((band >> 1) - 1);
}

/** Cuts m requests into stretches of equal length for a chart, and tells where each ends. */
export function stretchEnds(m: number, leastLength: number): number[] {
  const stretches = Math.max(1, Math.min(STRETCHES, Math.floor(m / leastLength)));
  return Array.from({ length: stretches }, (_, i) => Math.round((m * (i + 1)) / stretches));
}

/** Serves a trace, and sums it up in a size that does not depend on its length. `first` numbers its first request. */
export function measure(engine: Engine, trace: Batch, first: number, objective: Objective): Measures {
  const m = requestCount(trace);
  const costs = { access: new Uint32Array(Math.min(m, CHUNK_REQUESTS)) };
  const inBand = new Float64Array(bandOf(engine.size) + 1);
  const before = engine.exactTotals;
  const overTime: Measures['overTime'] = [];
  let milliseconds = 0;
  let t = 0;
  for (const end of stretchEnds(m, LEAST_STRETCH)) {
    const length = end - t;
    let cost = 0;
    while (t < end) {
      const count = Math.min(CHUNK_REQUESTS, end - t);
      const started = performance.now();
      const { access, reorder } = engine.serveBatch(sliceBatch(trace, t, t + count), costs);
      milliseconds += performance.now() - started;
      for (let i = 0; i < count; i++) inBand[bandOf(costs.access[i])]++;
      cost += objective === 'access' ? access : access + reorder;
      t += count;
    }
    overTime.push({ request: first + end, cost: cost / length });
  }

  let within = 0;
  const withinTop = Array.from(inBand, (requests, band) => {
    within += requests;
    return { k: Math.min(bandEnd(band), engine.size), share: within / m };
  });
  const after = engine.exactTotals;
  return {
    access: Number(after.access - before.access),
    reorder: Number(after.reorder - before.reorder),
    total: Number(after.total - before.total),
    // A browser's clock is coarse enough to stand still over a short run.
    requestsPerSecond: (1000 * m) / Math.max(milliseconds, 0.001),
    overTime,
    withinTop,
  };
}
