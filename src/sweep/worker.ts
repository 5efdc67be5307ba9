import { attack } from '../adversaries/attack.js';
import { joinBatches } from '../core/batch.js';
import { Engine } from '../engine/engine.js';
import { loadPolicy } from '../files/policy-module.js';
import { greedy } from '../offline/index.js';
import { generate, type WorkloadKind } from '../workloads/generate.js';
import { isAdversary, type Row, type Run } from './grid.js';

/** A longer workload is streamed, and so has no offline cost. */
const MOST_IDS_HELD = 20_000_000;

export default async function perform(run: Run): Promise<Row> {
  const { input, n, r, requests, seed } = run;
  const divisor = run.divisor ?? undefined;
  const named = await loadPolicy(run.policy);
  if (isAdversary(input)) {
    const { access, reorder, total, offline, ratio } = attack(input, { policy: named, n, r, divisor, requests, seed });
    return { ...run, access, reorder, total, offline, ratio };
  }
  const engine = new Engine(n, { policy: named.policy, divisor, seed, r });
  try {
    const batches = generate(input as WorkloadKind, { n, size: r, requests, seed });
    const trace = requests * r <= MOST_IDS_HELD ? joinBatches(batches) : undefined;
    for (const batch of trace ? [trace] : batches) engine.serveBatch(batch);
    const { access, reorder, total } = engine.totals;
    const offline = trace ? greedy({ n, trace }).cost : null;
    return { ...run, access, reorder, total, offline, ratio: offline && total / offline };
  } finally {
    engine.dispose();
  }
}
