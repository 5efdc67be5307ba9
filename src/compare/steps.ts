// A comparison is a plan, then jobs that any thread can do in any order, then their assembly.

import { longestRequest, requestCount, sliceBatch } from '../core/batch.js';
import { checkChoice, checkInteger, checkOptions } from '../core/checks.js';
import { ArgumentError } from '../core/errors.js';
import { type CheckedInstance, checkAtMost, checkInstance, type Instance } from '../core/instance.js';
import type { AutoStatus } from '../engine/auto/status.js';
import { Engine } from '../engine/engine.js';
import { OBJECTIVES, type PolicyTuning, TUNING_NAMES } from '../engine/options.js';
import { checkEffort } from '../offline/effort.js';
import { type NamedPolicy, POLICIES, type PolicyInfo, resolvePolicy } from '../policies/table.js';
import { checkTuningUsed, tuningOf } from '../policies/tuning.js';
import { type Measures, measure } from './measure.js';
import { joinCosts, type Setup, type SomeCosts } from './offline.js';
import type { CompareOptions, Comparison } from './types.js';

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

function reasonToLeaveOut(info: PolicyInfo, { n, trace }: CheckedInstance): string | undefined {
  if (n > info.maxItems) return `at most ${info.maxItems} items`;
  const m = requestCount(trace);
  const isSlow = m * info.nanoseconds(n, trace.items.length / m) > QUICK_NANOSECONDS;
  return isSlow ? 'slow at this size' : undefined;
}

function checkDynamic({ dynamic = false, warmup = 0, objective }: CompareOptions): boolean {
  if (typeof dynamic !== 'boolean') throw new ArgumentError(`dynamic must be true or false, not ${typeof dynamic}`);
  if (dynamic && warmup > 0) {
    throw new ArgumentError(
      'There is no dynamic ratio after a warm-up: each policy then starts from a list of its own, so no one optimum is theirs',
    );
  }
  if (dynamic && objective === 'access') {
    throw new ArgumentError(
      'There is no dynamic ratio for the access objective: where reordering is free, the optimum serves every request from the front',
    );
  }
  return dynamic;
}

export function planComparison(input: Instance, options: CompareOptions): Plan {
  checkOptions(options, [
    'policies',
    'warmup',
    ...TUNING_NAMES,
    'seed',
    'dynamic',
    'boundEffort',
    'nameOf',
    'onProgress',
  ]);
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
      dynamic: checkDynamic(options),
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
  costs: SomeCosts[],
  runs: PolicyRun[],
  nameOf: (item: number) => string = String,
): Comparison {
  const { instance, r, warmup, objective } = setup;
  const offline = joinCosts(costs, runs);
  const { dynamicLowerBound: lower, dynamicUpperBound: upper } = offline;
  const results = runs.map(({ top, ...measures }, i) => {
    const info = policies[i];
    const ratio = {
      low: measures[objective] / (offline.static ?? offline.greedy),
      high: measures[objective] / (offline.static ?? offline.staticLowerBound),
    };
    const setting = Object.entries(tuningOf(tuning, info)).find(([, value]) => typeof value === 'number');
    const note = info.note?.(instance.n, r) ?? setting?.join(' ');
    const dynamic = lower && upper && { dynamicRatio: { low: measures.total / upper, high: measures.total / lower } };
    return {
      policy: info.name,
      ...measures,
      ratio,
      ...dynamic,
      top: top.map((item) => nameOf(item)),
      ...(note && { note }),
    };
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
