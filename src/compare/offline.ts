// The offline side of a comparison: jobs that each give some of its costs.
import { firstAccess, requestCount, sliceBatch } from '../core/batch.js';
import { type CheckedInstance, checkInstance } from '../core/instance.js';
import { countInversions } from '../core/inversions.js';
import { factorial } from '../core/permutations.js';
import type { Objective } from '../engine/options.js';
import { bracket } from '../offline/bracket/index.js';
import { mostDynamicRequests, solveDynamic } from '../offline/dynamic-optimum.js';
import type { BoundOptions } from '../offline/effort.js';
import { MAX_FIXED_OPTIMUM_ITEMS, solveFixed } from '../offline/fixed-optimum.js';
import { type FixedOrder, solveGreedily } from '../offline/greedy.js';
import { tightenBound } from '../offline/lower-bound.js';
import type { OfflineCosts } from './types.js';
import type { Visitors } from './visitors.js';

/** What each job needs, as plain data. */
export interface Setup {
  instance: CheckedInstance;
  r: number;
  warmup: number;
  seed?: number;
  objective: Objective;
  dynamic: boolean;
  boundEffort: number;
  visitors?: Visitors;
}

export type SomeCosts = Partial<OfflineCosts>;
type OfflineJob = (setup: Setup, onProgress?: BoundOptions['onProgress']) => SomeCosts;

/** Unasked, the dynamic optimum is worked out only while orders × requests stays this small. */
const QUICK_DYNAMIC_CELLS = 4e7;

/** The first request is served from the initial order. Then the list goes to the fixed one, and stays. */
function costFromStart({ n, trace, order }: CheckedInstance, fixed: FixedOrder): number {
  const firstCostsMore = firstAccess(trace, order) - firstAccess(trace, fixed.order);
  return fixed.cost + firstCostsMore + countInversions(order, fixed.order, n);
}

const fixedCosts: OfflineJob = ({ instance, warmup, dynamic, boundEffort }, onProgress) => {
  const { n, trace } = instance;
  const counted =
    warmup === 0 ? instance : checkInstance({ ...instance, trace: sliceBatch(trace, warmup, requestCount(trace)) });
  const greedy = solveGreedily(counted);
  const isSolvable = n <= MAX_FIXED_OPTIMUM_ITEMS;
  const staticLowerBound = tightenBound(counted, greedy, { effort: isSolvable ? 0 : boundEffort, onProgress });
  const costs: SomeCosts = { greedy: greedy.cost, staticLowerBound };
  if (staticLowerBound === greedy.cost) costs.static = greedy.cost;
  else if (isSolvable) costs.static = solveFixed(counted).cost;
  if (dynamic) costs.dynamicUpperBound = costFromStart(instance, greedy);
  return costs;
};

const dynamicCosts: OfflineJob = ({ instance, warmup, objective, dynamic, boundEffort }, onProgress) => {
  if (objective === 'access' || warmup > 0) return {};
  const m = requestCount(instance.trace);
  if (m <= mostDynamicRequests(instance.n) && (dynamic || m * factorial(instance.n) <= QUICK_DYNAMIC_CELLS)) {
    const { cost, offStar } = solveDynamic(instance);
    return { dynamic: cost, offStar, ...(dynamic && { dynamicLowerBound: cost, dynamicUpperBound: cost }) };
  }
  if (!dynamic) return {};
  const { lower, upper } = bracket(instance, { effort: boundEffort, onProgress });
  return { dynamicLowerBound: lower, dynamicUpperBound: upper };
};

/** By the names of their progress bars. */
export const OFFLINE_JOBS = { 'lower bound': fixedCosts, 'dynamic bounds': dynamicCosts };
export type OfflineJobName = keyof typeof OFFLINE_JOBS;

/** Joins the jobs' costs. Every solution that was run, a policy's too, bounds the dynamic optimum from above. */
export function joinCosts(parts: SomeCosts[], runs: { total: number }[]): OfflineCosts {
  const costs: OfflineCosts = Object.assign({}, ...parts);
  if (costs.dynamicUpperBound === undefined) return costs;
  const solutions = [...parts.flatMap((part) => part.dynamicUpperBound ?? []), ...runs.map(({ total }) => total)];
  return { ...costs, dynamicUpperBound: Math.min(...solutions) };
}
