// What a sweep's threads do. A held workload is made once, in shared memory, and the other jobs read it there.
import { attack } from '../adversaries/attack.js';
import { BatchBuilder, idRange } from '../core/batch.js';
import type { Batch } from '../core/types.js';
import { Engine } from '../engine/engine.js';
import { loadPolicy, loadTuning, withPolicyPlace } from '../files/policy-module.js';
import { solveGreedily } from '../offline/greedy.js';
import { drive } from '../passes/drive.js';
import { measure } from '../passes/measure.js';
import { generateInPlace } from '../workloads/generate.js';
import type { WorkloadKind } from '../workloads/recipe.js';
import { isAdversary, type Row, type Run, tuningOfRun } from './grid.js';

export interface Job {
  run: Run;
  trace?: Batch;
}

export type Costs = Pick<Row, 'access' | 'reorder' | 'total' | 'offline'>;

function workloadOf({ input, n, r, requests, seed }: Run): Parameters<typeof generateInPlace> {
  return [input as WorkloadKind, { n, size: r, requests, seed }];
}

export function fill({ run, trace }: Required<Job>): void {
  const builder = new BatchBuilder(trace);
  for (const batch of generateInPlace(...workloadOf(run))) builder.addBatch(batch);
}

export function greedyCost({ run: { n }, trace }: Required<Job>): number {
  return solveGreedily({ n, trace, order: idRange(n) }).cost;
}

async function costsOf({ run, trace }: Job): Promise<Costs> {
  const { input, n, r, requests, seed } = run;
  const tuning = await loadTuning(tuningOfRun(run));
  const named = await loadPolicy(run.policy);
  if (isAdversary(input)) {
    const { access, reorder, total, offline } = attack(input, { policy: named, n, r, requests, seed, ...tuning });
    return { access, reorder, total, offline };
  }
  const engine = new Engine(n, { policy: named.policy, seed, r, ...tuning });
  try {
    const work = measure(engine, { warmup: 0, requests, objective: 'total' });
    const { totals } = drive(work, () => (trace ? [trace] : generateInPlace(...workloadOf(run))));
    return {
      access: Number(totals.access),
      reorder: Number(totals.reorder),
      total: Number(totals.total),
      offline: null,
    };
  } finally {
    engine.dispose();
  }
}

export function serve(job: Job): Promise<Costs> {
  return costsOf(job).catch((error: unknown) => Promise.reject(withPolicyPlace(error)));
}
