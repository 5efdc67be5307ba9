// The offline side of a comparison: jobs that each give some of its costs.
import { requestAt, sliceBatch } from '../core/batch.js';
import { type CheckedInstance, checkInstance } from '../core/instance.js';
import { factorial } from '../core/permutations.js';
import { effortToSearch } from '../offline/bracket/schedule.js';
import { mostDynamicRequests, solveDynamic } from '../offline/dynamic-optimum.js';
import { type BoundOptions, MOST_EFFORT } from '../offline/effort.js';
import { MAX_FIXED_OPTIMUM_ITEMS, solveFixed } from '../offline/fixed-optimum.js';
import { tightenBound } from '../offline/lower-bound.js';
import { boundDynamic } from '../offline/need/dynamic.js';
import { relax } from '../offline/need/greedy.js';
import { passesFor, UNIT_IDS } from '../offline/streamed/fixed-bound.js';
import { costFromStart, streamedBounds } from '../offline/streamed/index.js';
import type { Work } from '../passes/drive.js';
import { afterWarmup } from '../passes/meter.js';
import { fixedCostOf } from './fixed-cost.js';
import type { PlannedInput, Setup } from './plan.js';
import type { CostComparison, OfflineCosts, StreamedCosts } from './types.js';

export type SomeCosts = Partial<OfflineCosts & StreamedCosts>;
type Costs = CostComparison['offline'];
type HeldJob = (instance: CheckedInstance, setup: Setup, onProgress?: BoundOptions['onProgress']) => SomeCosts;

/** Unasked, the dynamic optimum is worked out only while orders × requests stays this small. */
const QUICK_DYNAMIC_CELLS = 4e7;
/** Below these shares of their upper bounds, the lower ones are loose. */
const LOOSE = { fixed: 0.9, dynamic: 0.6 };
/** More passes of prices than this add little. */
const GOOD_PASSES = 8;

const fixedCosts: HeldJob = (instance, { input, warmup, dynamic, boundEffort }, onProgress) => {
  const { n, trace, order, need } = instance;
  const counted =
    warmup === 0 ? instance : checkInstance({ n, order, need, trace: sliceBatch(trace, warmup, input.requests) });
  const { fixed: greedy, reduced, run } = relax(counted);
  const isSolvable = n <= MAX_FIXED_OPTIMUM_ITEMS;
  const staticLowerBound = tightenBound(reduced, run, { effort: isSolvable ? 0 : boundEffort, onProgress });
  const costs: SomeCosts = { greedy: greedy.cost, staticLowerBound };
  if (staticLowerBound === greedy.cost) costs.static = greedy.cost;
  else if (isSolvable) costs.static = solveFixed(counted).cost;
  if (dynamic) costs.dynamicUpperBound = costFromStart(order, greedy, requestAt(trace, 0), need);
  return costs;
};

const dynamicCosts: HeldJob = (instance, { input, warmup, objective, dynamic, boundEffort }, onProgress) => {
  if (objective === 'access' || warmup > 0) return {};
  const m = input.requests;
  if (m <= mostDynamicRequests(instance.n) && (dynamic || m * factorial(instance.n) <= QUICK_DYNAMIC_CELLS)) {
    const { cost, offStar } = solveDynamic(instance);
    return { dynamic: cost, offStar, ...(dynamic && { dynamicLowerBound: cost, dynamicUpperBound: cost }) };
  }
  if (!dynamic) return {};
  const { lower, upper } = boundDynamic(instance, { effort: boundEffort, onProgress });
  return { dynamicLowerBound: lower, dynamicUpperBound: upper };
};

/** By the names of their progress bars. */
export const HELD_JOBS = { 'lower bound': fixedCosts, 'dynamic bounds': dynamicCosts };

/** The requests after the warm-up. Their ids are a guess, which only decides how many passes to make. */
function countedPart({ input, warmup }: Setup): PlannedInput {
  const requests = input.requests - warmup;
  return { ...input, requests, ids: Math.round(input.ids * (requests / input.requests)) };
}

export function* streamedCosts(setup: Setup): Work<SomeCosts> {
  const work = streamedBounds(countedPart(setup), setup.boundEffort, setup.dynamic);
  const { fixed, lowerBound, dynamic } = yield* afterWarmup(setup.warmup, work);
  return {
    staticUpperBound: fixed.cost,
    staticLowerBound: lowerBound,
    ...(lowerBound === fixed.cost && { static: fixed.cost }),
    ...(dynamic && { dynamicLowerBound: dynamic.lower, dynamicUpperBound: dynamic.upper }),
  };
}

/** Rounded up to one digit and zeros. */
function roundEffort(effort: number): number {
  const unit = 10 ** (String(Math.ceil(effort)).length - 1);
  return Math.min(Math.ceil(effort / unit) * unit, MOST_EFFORT);
}

/** An effort that helps only where the given one cut the work short. Some inputs stay loose at any effort. */
function effortThatHelps(setup: Setup, costs: Costs): number | undefined {
  const { input, boundEffort } = setup;
  const { staticLowerBound, dynamicLowerBound = 0, dynamicUpperBound = 0 } = costs;
  const counted = countedPart(setup);
  const efforts = [];
  if (costs.static === undefined && staticLowerBound < LOOSE.fixed * fixedCostOf(costs)) {
    const effort = roundEffort((GOOD_PASSES * counted.ids) / UNIT_IDS);
    if (passesFor(counted, effort) >= 2 * passesFor(counted, boundEffort)) efforts.push(effort);
  }
  if (input.trace && dynamicLowerBound < LOOSE.dynamic * dynamicUpperBound) {
    const effort = roundEffort(effortToSearch(input.n, input));
    if (effort >= 2 * boundEffort) efforts.push(effort);
  }
  return efforts.length > 0 ? Math.max(...efforts) : undefined;
}

/** Joins the jobs' costs. Every solution that was run, a policy's too, bounds the dynamic optimum from above. */
export function joinCosts(setup: Setup, parts: SomeCosts[], runs: { total: number }[]): Costs {
  const costs: Costs = Object.assign({}, ...parts);
  if (costs.dynamicUpperBound !== undefined) {
    const solutions = [...parts.flatMap((part) => part.dynamicUpperBound ?? []), ...runs.map(({ total }) => total)];
    costs.dynamicUpperBound = Math.min(...solutions);
  }
  const suggestedEffort = effortThatHelps(setup, costs);
  return { ...costs, ...(suggestedEffort && { suggestedEffort }) };
}
