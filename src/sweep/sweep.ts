import { availableParallelism } from 'node:os';
import { Piscina } from 'piscina';
import { checkInteger, checkOptions } from '../core/checks.js';
import { loadPolicy } from '../files/policy-module.js';
import { type Grid, keyOf, planRuns, type Row, type Run } from './grid.js';

export interface SweepOptions {
  /** One for each core by default. */
  workers?: number;
  /** Do only part `index` of `count`, counting from 1. */
  shard?: { index: number; count: number };
  /** Rows of an earlier sweep. Their runs are not repeated. */
  finished?: readonly Row[];
  /** Called as each run ends. If it throws, the sweep stops. */
  onRow?: (row: Row) => void;
  onProgress?: (done: number, of: number) => void;
}

export interface SweepResult {
  /** In the grid's order, whichever worker made them, and with those that were finished already. */
  rows: Row[];
  failures: { run: Run; message: string }[];
}

const MOST_WORKERS = 1024;

/** Runs a grid on worker threads. A run that fails is reported, and the rest go on. */
export async function sweep(grid: Grid, options: SweepOptions = {}): Promise<SweepResult> {
  checkOptions(options, ['workers', 'shard', 'finished', 'onRow', 'onProgress']);
  const { shard = { index: 1, count: 1 }, finished = [], onRow, onProgress } = options;
  checkInteger("The shard's index", shard.index, 1, checkInteger('The number of shards', shard.count, 1));
  const workers = checkInteger('workers', options.workers ?? availableParallelism(), 1, MOST_WORKERS);
  const runs = planRuns(grid).filter((_, i) => i % shard.count === shard.index - 1);
  for (const policy of grid.policies ?? []) await loadPolicy(policy);

  const rows = new Map(finished.map((row) => [keyOf(row), row]));
  const messages = new Map<Run, string>();
  // The largest first, so that no worker is left alone with one at the end.
  const waiting = runs
    .filter((run) => !rows.has(keyOf(run)))
    .sort((a, b) => a.requests * a.r - b.requests * b.r || a.n - b.n);
  let done = runs.length - waiting.length;
  onProgress?.(done, runs.length);
  const threads = Math.min(workers, waiting.length);
  if (threads > 0) {
    const filename = new URL('./worker.js', import.meta.url).href;
    const pool = new Piscina<Run, Row>({ filename, minThreads: threads, maxThreads: threads });
    const work = async (): Promise<void> => {
      for (let run = waiting.pop(); run; run = waiting.pop()) {
        const current = run;
        const row = await pool
          .run(run)
          .catch((error: Error) => void messages.set(current, error?.message ?? String(error)));
        if (row) {
          rows.set(keyOf(row), row);
          onRow?.(row);
        }
        onProgress?.(++done, runs.length);
      }
    };
    try {
      await Promise.all(Array.from({ length: threads }, work));
    } finally {
      waiting.length = 0;
      await pool.destroy();
    }
  }
  return {
    rows: runs.flatMap((run) => rows.get(keyOf(run)) ?? []),
    failures: runs.filter((run) => messages.has(run)).map((run) => ({ run, message: messages.get(run) as string })),
  };
}
