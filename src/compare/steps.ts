// A comparison is a plan, then jobs that any thread can do in any order, then their assembly.

import { longestRequest, requestCount, sliceBatch } from '../core/batch.js';
import { checkChoice, checkInteger, checkOptions } from '../core/checks.js';
import { ArgumentError } from '../core/errors.js';
import { type CheckedInstance, checkAtMost, checkInstance, type Instance } from '../core/instance.js';
import { factorial } from '../core/permutations.js';
import type { AutoStatus } from '../engine/auto/status.js';
import { Engine } from '../engine/engine.js';
import { OBJECTIVES, type Objective, type PolicyTuning, TUNING_NAMES } from '../engine/options.js';
import { mostDynamicRequests, solveDynamic } from '../offline/dynamic-optimum.js';
import { MAX_FIXED_OPTIMUM_ITEMS, solveFixed } from '../offline/fixed-optimum.js';
import { solveGreedily } from '../offline/greedy.js';
import { type BoundOptions, checkEffort, tightenBound } from '../offline/lower-bound.js';
import { type NamedPolicy, POLICIES, type PolicyInfo, resolvePolicy } from '../policies/table.js';
import { checkTuningUsed, tuningOf } from '../policies/tuning.js';
import { type Measures, measure } from './measure.js';
import type { CompareOptions, Comparison, OfflineCosts } from './types.js';

/** What each job needs, as plain data. */
export interface Setup {
  instance: CheckedInstance;
  r: number;
  warmup: number;
  seed?: number;
  objective: Objective;
  boundEffort: number;
}

export interface Plan {
  setup: Setup;
  policies: (NamedPolicy & Partial<PolicyInfo>)[];
  tuning: PolicyTuning;
  leftOut: Comparison['leftOut'];
}

export interface PolicyRun extends Measures {
  top: number[];
  auto?: AutoStatus;
}

const QUICK_NANOSECONDS = 4e9;
/** The dynamic optimum is worked out unasked, so only while orders × requests stays this small. */
const QUICK_DYNAMIC_CELLS = 4e7;

function reasonToLeaveOut(info: PolicyInfo, { n, trace }: CheckedInstance): string | undefined {
  if (n > info.maxItems) return `at most ${info.maxItems} items`;
  const m = requestCount(trace);
  const isSlow = m * info.nanoseconds(n, trace.items.length / m) > QUICK_NANOSECONDS;
  return isSlow ? 'slow at this size' : undefined;
}

export function offlineCosts(
  { instance, warmup, objective, boundEffort }: Setup,
  onProgress?: BoundOptions['onProgress'],
): OfflineCosts {
  const { n, trace } = instance;
  const counted =
    warmup === 0 ? instance : checkInstance({ ...instance, trace: sliceBatch(trace, warmup, requestCount(trace)) });
  const greedy = solveGreedily(counted);
  const isSolvable = n <= MAX_FIXED_OPTIMUM_ITEMS;
  const staticLowerBound = tightenBound(counted, greedy, { effort: isSolvable ? 0 : boundEffort, onProgress });
  const costs: OfflineCosts = { greedy: greedy.cost, staticLowerBound };
  if (staticLowerBound === greedy.cost) costs.static = greedy.cost;
  else if (isSolvable) costs.static = solveFixed(counted).cost;
  // After a warm-up each policy has a list of its own, so no one dynamic optimum is theirs.
  const m = requestCount(trace);
  // Where reordering is free, the dynamic optimum says nothing.
  if (objective === 'access' || warmup > 0 || m > mostDynamicRequests(n) || m * factorial(n) > QUICK_DYNAMIC_CELLS)
    return costs;
  const { cost: dynamic, offStar } = solveDynamic(instance);
  return { ...costs, dynamic, offStar };
}

export function planComparison(input: Instance, options: CompareOptions): Plan {
  checkOptions(options, ['policies', 'warmup', ...TUNING_NAMES, 'seed', 'boundEffort', 'nameOf', 'onProgress']);
  const instance = checkInstance(input);
  const { n, trace } = instance;
  const { warmup = 0, seed } = options;
  const objective = checkChoice('objective', options.objective ?? 'total', OBJECTIVES);
  const m = requestCount(trace);
  if (m === 0) throw new ArgumentError('There are no requests to compare on');
  checkInteger('warmup', warmup, 0, m - 1);

  const leftOut = (options.policies ? [] : POLICIES).flatMap((info) => {
    const reason = reasonToLeaveOut(info, instance);
    return reason ? [{ policy: info.name, reason }] : [];
  });
  const choices = options.policies ?? POLICIES.filter(({ name }) => !leftOut.some(({ policy }) => policy === name));
  const policies = choices.map(resolvePolicy);
  if (policies.length === 0) throw new ArgumentError('There are no policies to compare');
  checkTuningUsed(policies, { ...options, objective: undefined });
  for (const { name, maxItems = n } of policies) checkAtMost(name, n, maxItems);
  return {
    setup: {
      instance,
      r: longestRequest(trace),
      warmup,
      seed,
      objective,
      boundEffort: checkEffort(options.boundEffort),
    },
    tuning: tuningOf(options),
    policies,
    leftOut,
  };
}

export function runPolicy(
  { instance, r, warmup, seed, objective }: Setup,
  named: NamedPolicy,
  tuning: PolicyTuning,
): PolicyRun {
  const { n, trace, order } = instance;
  const engine = new Engine(n, { policy: named.policy, order, seed, r, ...tuningOf(tuning, named) });
  try {
    engine.serveBatch(sliceBatch(trace, 0, warmup));
    const measures = measure(engine, sliceBatch(trace, warmup, requestCount(trace)), warmup, objective);
    return { ...measures, top: [...engine.top(10)], ...(engine.auto && { auto: engine.auto }) };
  } finally {
    engine.dispose();
  }
}

/** `runs` are in the order of the plan's policies. */
export function assemble(
  { setup, policies, tuning, leftOut }: Plan,
  offline: OfflineCosts,
  runs: PolicyRun[],
  nameOf: (item: number) => string = String,
): Comparison {
  const { instance, r, warmup, objective } = setup;
  const results = runs.map(({ top, ...measures }, i) => {
    const info = policies[i];
    const ratio = {
      low: measures[objective] / (offline.static ?? offline.greedy),
      high: measures[objective] / (offline.static ?? offline.staticLowerBound),
    };
    const setting = Object.entries(tuningOf(tuning, info)).find(([, value]) => typeof value === 'number');
    const note = info.note?.(instance.n, r) ?? setting?.join(' ');
    return { policy: info.name, ...measures, ratio, top: top.map((item) => nameOf(item)), ...(note && { note }) };
  });
  const requests = requestCount(instance.trace) - warmup;
  return {
    items: instance.n,
    requests,
    warmup,
    maxRequestSize: r,
    ...(objective === 'access' && { objective }),
    results,
    offline,
    leftOut,
  };
}
