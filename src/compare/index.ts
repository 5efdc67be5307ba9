import type { Instance } from '../core/instance.js';
import { OFFLINE_JOBS } from './offline.js';
import { type AnyOptions, planComparison } from './plan.js';
import { assemble, runPolicy } from './steps.js';
import type { CompareOptions, Comparison, PageCompareOptions, PageComparison } from './types.js';

export type {
  CompareOptions,
  Comparison,
  OfflineCosts,
  PageCompareOptions,
  PageComparison,
  PageResult,
  PolicyResult,
} from './types.js';

/** Puts many policies before the same simulated visitors, who want the requests of one input. */
export function compare(input: Instance, options: PageCompareOptions): PageComparison;
/** Runs many policies and the offline solutions on one input. */
export function compare(input: Instance, options?: CompareOptions): Comparison;
export function compare(input: Instance, options: AnyOptions = {}): Comparison | PageComparison {
  const plan = planComparison(input, options);
  const offline = plan.offline.map((name) => OFFLINE_JOBS[name](plan.setup));
  const runs = plan.policies.map((contender, i) => {
    options.onProgress?.(i, plan.policies.length);
    return runPolicy(plan.setup, contender, plan.tuning);
  });
  return assemble(plan, offline, runs, options.nameOf);
}
