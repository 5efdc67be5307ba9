// A comparison is a plan, then jobs that any thread can do in any order, then their assembly.

import { longestRequest, requestCount, sliceBatch } from '../core/batch.js';
import { checkInteger, checkOptions } from '../core/checks.js';
import { ArgumentError } from '../core/errors.js';
import { type CheckedInstance, checkAtMost, checkInstance, type Instance } from '../core/instance.js';
import { factorial } from '../core/permutations.js';
import { Engine } from '../engine/engine.js';
import { mostDynamicRequests, solveDynamic } from '../offline/dynamic-optimum.js';
import { MAX_FIXED_OPTIMUM_ITEMS, solveFixed } from '../offline/fixed-optimum.js';
import { solveGreedily } from '../offline/greedy.js';
import {
  checkParametersUsed,
  type NamedPolicy,
  POLICIES,
  type PolicyInfo,
  parametersFor,
  resolvePolicy,
} from '../policies/table.js';
import { type Measures, measure } from './measure.js';
import type { CompareOptions, Comparison, OfflineCosts } from './types.js';

/** What each job needs, as plain data. */
export interface Setup {
  instance: CheckedInstance;
  r: number;
  warmup: number;
  seed?: number;
  parameters: Pick<CompareOptions, 'divisor' | 'reach'>;
}

export interface Plan {
  setup: Setup;
  policies: (NamedPolicy & Partial<PolicyInfo>)[];
  leftOut: Comparison['leftOut'];
}

export interface PolicyRun extends Measures {
  top: number[];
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

export function offlineCosts({ instance, warmup }: Setup): OfflineCosts {
  const { n, trace } = instance;
  const counted =
    warmup === 0 ? instance : checkInstance({ ...instance, trace: sliceBatch(trace, warmup, requestCount(trace)) });
  const { cost: greedy, lowerBound } = solveGreedily(counted);
  const costs: OfflineCosts = { greedy, staticLowerBound: lowerBound };
  if (lowerBound === greedy) costs.static = greedy;
  else if (n <= MAX_FIXED_OPTIMUM_ITEMS) costs.static = solveFixed(counted).cost;
  // After a warm-up each policy has a list of its own, so no one dynamic optimum is theirs.
  const m = requestCount(trace);
  if (warmup > 0 || m > mostDynamicRequests(n) || m * factorial(n) > QUICK_DYNAMIC_CELLS) return costs;
  const { cost: dynamic, offStar } = solveDynamic(instance);
  return { ...costs, dynamic, offStar };
}

export function planComparison(input: Instance, options: CompareOptions): Plan {
  checkOptions(options, ['policies', 'warmup', 'divisor', 'reach', 'seed', 'nameOf', 'onProgress']);
  const instance = checkInstance(input);
  const { n, trace } = instance;
  const { warmup = 0, seed, divisor, reach } = options;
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
  checkParametersUsed(policies, options);
  for (const { name, maxItems = n } of policies) checkAtMost(name, n, maxItems);
  return {
    setup: { instance, r: longestRequest(trace), warmup, seed, parameters: { divisor, reach } },
    policies,
    leftOut,
  };
}

export function runPolicy({ instance, r, warmup, seed, parameters }: Setup, named: NamedPolicy): PolicyRun {
  const { n, trace, order } = instance;
  const engine = new Engine(n, { policy: named.policy, order, seed, r, ...parametersFor(named, parameters) });
  try {
    engine.serveBatch(sliceBatch(trace, 0, warmup));
    return { ...measure(engine, sliceBatch(trace, warmup, requestCount(trace)), warmup), top: [...engine.top(10)] };
  } finally {
    engine.dispose();
  }
}

/** `runs` are in the order of the plan's policies. */
export function assemble(
  { setup, policies, leftOut }: Plan,
  offline: OfflineCosts,
  runs: PolicyRun[],
  nameOf: (item: number) => string = String,
): Comparison {
  const { instance, r, warmup } = setup;
  const results = runs.map(({ top, ...measures }, i) => {
    const info = policies[i];
    const ratio = {
      low: measures.total / (offline.static ?? offline.greedy),
      high: measures.total / (offline.static ?? offline.staticLowerBound),
    };
    const setting = Object.entries(parametersFor(info, setup.parameters)).find(([, value]) => value !== undefined);
    const note = info.note?.(instance.n, r) ?? setting?.join(' ');
    return { policy: info.name, ...measures, ratio, top: top.map((item) => nameOf(item)), ...(note && { note }) };
  });
  const requests = requestCount(instance.trace) - warmup;
  return { items: instance.n, requests, warmup, maxRequestSize: r, results, offline, leftOut };
}
