import type { Instance } from '../core/instance.js';
import { OFFLINE_JOBS } from './offline.js';
import { assemble, planComparison, runPolicy } from './steps.js';
import type { CompareOptions, Comparison } from './types.js';

export type { CompareOptions, Comparison, OfflineCosts, PolicyResult } from './types.js';

/** Runs many policies and the offline solutions on one input. */
export function compare(input: Instance, options: CompareOptions = {}): Comparison {
  const plan = planComparison(input, options);
  const offline = Object.values(OFFLINE_JOBS).map((job) => job(plan.setup));
  const runs = plan.policies.map((named, i) => {
    options.onProgress?.(i, plan.policies.length);
    return runPolicy(plan.setup, named, plan.tuning);
  });
  return assemble(plan, offline, runs, options.nameOf);
}
