import type { Batch } from '../core/types.js';
import { Engine } from '../engine/engine.js';
import type { EngineOptions } from '../engine/options.js';

/** Runs a solution, given as a policy, and returns its access and reorder cost. */
export function costOf(trace: Batch, n: number, options: EngineOptions): number {
  const engine = new Engine(n, options);
  try {
    engine.serveBatch(trace);
    return engine.totals.total;
  } finally {
    engine.dispose();
  }
}
