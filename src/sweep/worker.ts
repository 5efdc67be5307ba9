// What a sweep's threads do. A held workload is made once, in shared memory, and the other jobs read it there.
import { attack } from '../adversaries/attack.js';
import { SOLUTIONS } from '../adversaries/offline.js';
import { ADVERSARY_TABLE } from '../adversaries/table.js';
import { BatchBuilder, sliceBatch } from '../core/batch.js';
import { checkInstance, checkList } from '../core/instance.js';
import type { Batch } from '../core/types.js';
import { Engine } from '../engine/engine.js';
import { loadPolicy, loadTuning, withPolicyPlace } from '../files/policy-module.js';
import { greedyOrder } from '../offline/need/greedy.js';
import { viewOf } from '../offline/streamed/index.js';
import { MOST_REQUESTS } from '../offline/streamed/machine.js';
import { drive, type Work } from '../passes/drive.js';
import { measure } from '../passes/measure.js';
import { afterWarmup } from '../passes/meter.js';
import { optionsFor } from '../policies/tuning.js';
import { generateInPlace } from '../workloads/generate.js';
import type { WorkloadKind } from '../workloads/recipe.js';
import { policyOf } from './grid.js';
import { isAdversary, type Row, type Run, type Solution } from './rows.js';

export interface Job {
  run: Run;
  trace?: Batch;
}

export type OfflineCost = Pick<Row, 'offline' | 'solution'>;
export type Costs = Pick<Row, 'access' | 'reorder' | 'total'> & Partial<OfflineCost>;

function workloadOf({ input, n, r, requests, seed, exponent }: Run): Iterable<Batch> {
  return generateInPlace(input as WorkloadKind, { n, size: r, requests, seed, exponent });
}

export function fill({ run, trace }: Required<Job>): void {
  const builder = new BatchBuilder(trace);
  for (const batch of workloadOf(run)) builder.addBatch(batch);
}

/** The cost of a good fixed order on a workload. */
export function offlineCost({ run, trace }: Job): OfflineCost {
  const { n, r, requests, warmup = 0 } = run;
  const list = checkList({ n, need: run.need });
  if (trace) {
    const counted =
      warmup > 0 ? checkInstance({ ...list, trace: sliceBatch(trace, warmup, requests) }) : { ...list, trace };
    return { offline: greedyOrder(counted).cost, solution: 'greedy' };
  }
  const outline = { ...list, requests: requests - warmup, ids: r * (requests - warmup), longest: r };
  if (outline.requests > MOST_REQUESTS) return { offline: null };
  function* streamedCost(): Work<number> {
    return (yield* (yield* viewOf(outline)).findOrder(1)).cost;
  }
  return { offline: drive(afterWarmup(warmup, streamedCost()), () => workloadOf(run)), solution: 'streamed' };
}

async function costsOf({ run, trace }: Job): Promise<Costs> {
  const { input, n, r, requests, seed, warmup = 0 } = run;
  const policy = await loadPolicy(policyOf(run));
  const tuning = await loadTuning({ candidates: run.candidates?.split(',') });
  if (isAdversary(input)) {
    const { parameter } = ADVERSARY_TABLE[input];
    const aimedAt = parameter && { [parameter]: run[parameter] ?? undefined };
    const played = attack(input, { policy, n, r, requests, seed, ...tuning, ...aimedAt });
    const { access, reorder, total, offline, offlineSolution } = played;
    const [solution] = Object.entries(SOLUTIONS).find(([, text]) => text === offlineSolution) as [Solution, string];
    return { access, reorder, total, offline, solution };
  }
  const engine = new Engine(n, { seed, r, need: run.need, ...optionsFor(policy, tuning) });
  try {
    const work = measure(engine, { warmup, requests, objective: 'total' });
    const { totals } = drive(work, () => (trace ? [trace] : workloadOf(run)));
    return { access: Number(totals.access), reorder: Number(totals.reorder), total: Number(totals.total) };
  } finally {
    engine.dispose();
  }
}

export function serve(job: Job): Promise<Costs> {
  return costsOf(job).catch((error: unknown) => Promise.reject(withPolicyPlace(error)));
}
