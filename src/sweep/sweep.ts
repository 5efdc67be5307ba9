import { checkInteger, checkOptions } from '../core/checks.js';
import { policySettings } from '../engine/options.js';
import { loadPolicy, loadTuning } from '../files/policy-module.js';
import { optionsFor } from '../policies/tuning.js';
import { openPool, workerCount } from '../threads/pool.js';
import { checkVersions, withDigests, withoutRepeatedRows } from './conflicts.js';
import { type Grid, planRuns, policiesOf } from './grid.js';
import { keyOf, type Row, type Run } from './rows.js';
import { largestOf, performRuns } from './schedule.js';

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

/** This shard's runs, once it is sure that they can run, and that their rows can stand beside the finished ones. */
export async function checkedRuns(grid: Grid, options: SweepOptions): Promise<Run[]> {
  const { shard = { index: 1, count: 1 }, finished = [] } = options;
  checkInteger("The shard's index", shard.index, 1, checkInteger('The number of shards', shard.count, 1));
  const planned = planRuns(grid).filter((_, i) => i % shard.count === shard.index - 1);
  const policies = policiesOf(grid);
  const tuning = await loadTuning(grid);
  for (const policy of policies) policySettings({ ...optionsFor(await loadPolicy(policy), tuning), need: grid.need });
  const runs = withDigests(planned);
  checkVersions([...withoutRepeatedRows(finished), ...runs]);
  return runs;
}

/** Runs a grid on worker threads. A run that fails is reported, and the rest go on. */
export async function sweep(grid: Grid, options: SweepOptions = {}): Promise<SweepResult> {
  checkOptions(options, ['workers', 'shard', 'finished', 'onRow', 'onProgress']);
  const { finished = [], onRow, onProgress } = options;
  const runs = await checkedRuns(grid, options);
  const workers = workerCount(options.workers, largestOf(runs));

  const rows = new Map(finished.map((row) => [keyOf(row), row]));
  const messages = new Map<Run, string>();
  const waiting = runs.filter((run) => !rows.has(keyOf(run)));
  let done = runs.length - waiting.length;
  onProgress?.(done, runs.length);
  if (waiting.length > 0) {
    // One more than the runs, for the offline solution.
    const threads = Math.min(workers, waiting.length + 1);
    const pool = await openPool(new URL('./worker.js', import.meta.url), threads);
    let isStopped = false;
    const note = (record: () => void): void => {
      if (isStopped) return;
      record();
      onProgress?.(++done, runs.length);
    };
    try {
      await performRuns(pool, threads, waiting, {
        onRow: (row) =>
          note(() => {
            rows.set(keyOf(row), row);
            onRow?.(row);
          }),
        onFailure: (run, message) => note(() => messages.set(run, message)),
      });
    } finally {
      isStopped = true;
      await pool.destroy();
    }
  }
  return {
    rows: runs.flatMap((run) => rows.get(keyOf(run)) ?? []),
    failures: runs.filter((run) => messages.has(run)).map((run) => ({ run, message: messages.get(run) as string })),
  };
}
