// Serves an input as it comes, and hands auto's lists to other threads once the input proves long.
import { requestAt } from '../core/batch.js';
import { Engine } from '../engine/engine.js';
import type { SpreadAuto } from '../threads/auto/index.js';
import type { Input } from './input/index.js';

/** From here on, threads save more than it takes to start them and to carry the lists there and back. */
const SPREAD_FROM_IDS = 2 ** 21;

export interface Served {
  /** It may be another than the one that was given. */
  engine: Engine;
  seconds: number;
  /** The first request. */
  first: number[];
}

/** `threads` is 1 where the lists must stay on this thread. */
export async function serveAll(engine: Engine, batches: Input['batches'], threads: number): Promise<Served> {
  const maySpread = threads > 1 && (engine.auto?.candidates.length ?? 0) > 1;
  let spread: SpreadAuto | undefined;
  let first: number[] | undefined;
  let [ids, milliseconds] = [0, 0];
  try {
    for await (const batch of batches) {
      first ??= [...new Set(requestAt(batch, 0))];
      const started = performance.now();
      ids += batch.items.length;
      if (maySpread && !spread && ids / (batch.share || 1) >= Math.max(SPREAD_FROM_IDS, 2 * batch.n)) {
        spread = await (await import('../threads/auto/index.js')).SpreadAuto.from(engine, threads);
      }
      const list = spread ?? engine;
      if (batch.n > list.size) list.add(batch.n - list.size);
      list.serveBatch(batch);
      milliseconds += performance.now() - started;
    }
    const started = performance.now();
    const state = spread?.state();
    milliseconds += performance.now() - started;
    spread?.close();
    spread = undefined;
    return { engine: state ? Engine.fromState(state, {}) : engine, seconds: milliseconds / 1000, first: first ?? [] };
  } finally {
    spread?.close();
  }
}
