// Passes over a command's input, on whichever thread.
import { BatchBuilder, requestCount, slicesOf } from '../../core/batch.js';
import { formatCount } from '../../core/text.js';
import type { Batch } from '../../core/types.js';
import { Census, type Shape } from '../../passes/census.js';
import { batchesOf, type InputBatch, type Source } from './source.js';

export type InputBatches = AsyncIterable<InputBatch> | Iterable<InputBatch>;
export type ShowProgress = (done: number, of: number) => void;

/** All that a thread needs to make a pass of its own. */
export type Passable = Source | { trace: Batch; n: number };

/** The most requested items that are held in memory, at about ten bytes each in a comparison. */
export const MOST_IDS_HELD = 500_000_000;
const HELD_BATCH_REQUESTS = 2 ** 16;

function* heldBatches(trace: Batch, n: number): Generator<InputBatch> {
  let done = 0;
  for (const batch of slicesOf(trace, HELD_BATCH_REQUESTS)) {
    done += requestCount(batch);
    yield { ...batch, n, share: done / requestCount(trace) };
  }
}

export async function* withProgress(batches: InputBatches, show: ShowProgress): AsyncGenerator<InputBatch> {
  for await (const batch of batches) {
    if (batch.share > 0) show(Math.min(batch.share, 0.999), 1);
    yield batch;
  }
  show(1, 1);
}

export function openPass(from: Passable): InputBatches {
  return 'trace' in from ? heldBatches(from.trace, from.n) : batchesOf(from);
}

export interface Reading {
  shape: Shape;
  /** The requests as sets, if they were few enough to keep. */
  trace?: Batch;
}

/** Reads an input to its end, and keeps it if it has at most `mostKept` requested items. */
export async function readThrough(batches: InputBatches, mostKept: number): Promise<Reading> {
  const census = new Census();
  let builder: BatchBuilder | undefined = new BatchBuilder();
  for await (const batch of batches) {
    const sets = census.add(batch, batch.n);
    if (census.ids > mostKept) builder = undefined;
    builder?.addBatch(sets);
  }
  return { shape: census.shape, trace: builder?.view() };
}

/** Passes the batches on, until they are more than can be held. `wayOut` ends the message. */
export async function* whileHoldable(
  batches: InputBatches,
  wayOut: string,
  most = MOST_IDS_HELD,
): AsyncGenerator<InputBatch> {
  let ids = 0;
  for await (const batch of batches) {
    ids += batch.offsets[batch.offsets.length - 1] - batch.offsets[0];
    if (ids > most)
      throw new Error(`The input has over ${formatCount(most)} requested items, too many to hold. ${wayOut}`);
    yield batch;
  }
}
