// Serves an input as it comes. On a long one, auto's lists are spread over the cores.
import { BatchBuilder, requestAt } from '../core/batch.js';
import { Engine } from '../engine/engine.js';
import type { Start } from '../engine/list-runner.js';
import type { PolicySettings } from '../engine/options.js';
import { runnerFor } from '../engine/start.js';
import type { ListState } from '../engine/state.js';
import { sharedBatch } from '../threads/pool.js';
import type { Input } from './input/index.js';
import type { InputBatch } from './input/source.js';

/** From here on, threads save more time than their start takes. */
const SPREAD_FROM_IDS = 2 ** 21;
/** The shown list's thread idles between batches, so they are made long. */
const SPREAD_BATCH_IDS = 3 * 2 ** 17;

export interface RunList extends Pick<Engine, 'size' | 'exactTotals' | 'auto' | 'toState'> {
  add(count: number): void;
  serveBatch(batch: InputBatch): void;
  top(k: number): Uint32Array;
}

export interface Served {
  list: RunList;
  seconds: number;
  /** The first request. */
  first: number[];
}

/** Joins batches in two shared rooms, by turns. Items that come early stand at the rear, where they change no cost. */
async function* lengthened(batches: Input['batches']): AsyncGenerator<InputBatch> {
  const rooms = [0, 1].map(() => sharedBatch(2 * SPREAD_BATCH_IDS, 2 * SPREAD_BATCH_IDS));
  let [builder, least] = [new BatchBuilder(), SPREAD_FROM_IDS];
  let last: InputBatch | undefined;
  for await (last of batches) {
    builder.addBatch(last);
    if (builder.view().items.length < least) continue;
    yield { ...last, ...builder.view() };
    [builder, least] = [new BatchBuilder(rooms.reverse()[0]), SPREAD_BATCH_IDS];
  }
  if (last && builder.requests > 0) yield { ...last, ...builder.view() };
}

/** `threads` is 1 where the lists must stay on this thread. */
export async function serveAll(
  settings: PolicySettings,
  start: Start | ListState,
  batches: Input['batches'],
  threads: number,
): Promise<Served> {
  const maySpread = threads > 1 && settings.kind === 'auto' && settings.members.length > 1;
  const onThisThread = (): RunList => new Engine(runnerFor(settings, start));
  let list = maySpread ? undefined : onThisThread();
  let first: number[] | undefined;
  let milliseconds = 0;
  for await (const batch of maySpread ? lengthened(batches) : batches) {
    if (!list && maySpread && batch.items.length >= SPREAD_FROM_IDS) {
      list = await (await import('../threads/auto/index.js')).SpreadAuto.open(settings, start, threads);
    }
    list ??= onThisThread();
    first ??= [...new Set(requestAt(batch, 0))];
    const started = performance.now();
    if (batch.n > list.size) list.add(batch.n - list.size);
    list.serveBatch(batch);
    milliseconds += performance.now() - started;
  }
  return { list: list ?? onThisThread(), seconds: milliseconds / 1000, first: first ?? [] };
}
