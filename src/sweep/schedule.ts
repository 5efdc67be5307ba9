// Turns runs into tasks for the pool. The runs on one workload share its trace and its offline solution.
import type { Piscina } from 'piscina';
import type { Batch } from '../core/types.js';
import { sharedBatch } from '../threads/pool.js';
import { isAdversary, isHeld, type Row, type Run } from './rows.js';
import type { Costs, OfflineCost } from './worker.js';

export interface Listener {
  onRow(row: Row): void;
  onFailure(run: Run, message: string): void;
}

/** The longest list, and the most ids that are held. */
export function largestOf(runs: readonly Run[]): { n: number; ids: number } {
  const most = (of: (run: Run) => number): number => runs.reduce((highest, run) => Math.max(highest, of(run)), 0);
  return { n: most(({ n }) => n), ids: most((run) => (isHeld(run) ? run.requests * run.r : 0)) };
}

/** The largest first, so that no thread is left alone with one at the end. */
function groupsOf(runs: readonly Run[]): Run[][] {
  const groups = new Map<unknown, Run[]>();
  for (const run of runs.toSorted((a, b) => b.requests * b.r - a.requests * a.r || b.n - a.n)) {
    const key = isAdversary(run.input) ? run : [run.input, run.n, run.r, run.exponent, run.requests, run.seed].join();
    if (!groups.get(key)?.push(run)) groups.set(key, [run]);
  }
  return [...groups.values()];
}

/** Does all the runs. At most as many inputs are open as the pool has threads. */
export async function performRuns(
  pool: Piscina,
  threads: number,
  runs: readonly Run[],
  listener: Listener,
): Promise<void> {
  const waiting = groupsOf(runs).reverse();

  async function performGroup(group: Run[], trace: Batch | undefined): Promise<void> {
    const filled = trace && pool.run({ run: group[0], trace }, { name: 'fill' });
    const perform = <Result>(name: string, run: Run): Promise<Result> =>
      Promise.resolve(filled).then(() => pool.run({ run, trace }, { name }));
    // An adversary's run brings its own.
    const solved = isAdversary(group[0].input) ? undefined : perform<OfflineCost>('offlineCost', group[0]);
    const rowOf = async (run: Run): Promise<Row> => {
      const served = perform<Costs>('serve', run);
      // Both must have ended before the trace's memory is used again.
      await Promise.allSettled([served, solved]);
      const { offline = null, solution, ...costs } = { ...(await served), ...(await solved) };
      return { ...run, ...costs, offline, ratio: offline && costs.total / offline, ...(solution && { solution }) };
    };
    await Promise.all(
      group.map((run) =>
        rowOf(run).then(listener.onRow, (error) => listener.onFailure(run, error?.message ?? String(error))),
      ),
    );
  }

  async function work(): Promise<void> {
    // Shared memory is freed only once every thread has collected it, so each lane keeps using its own.
    let room = sharedBatch(0, 0);
    for (let group = waiting.pop(); group; group = waiting.pop()) {
      const { requests, r } = group[0];
      const ids = requests * r;
      const holds = isHeld(group[0]);
      if (holds && (ids > room.items.length || requests >= room.offsets.length)) room = sharedBatch(requests, ids);
      const trace = { items: room.items.subarray(0, ids), offsets: room.offsets.subarray(0, requests + 1) };
      await performGroup(group, holds ? trace : undefined);
    }
  }

  try {
    await Promise.all(Array.from({ length: threads }, work));
  } finally {
    waiting.length = 0;
  }
}
