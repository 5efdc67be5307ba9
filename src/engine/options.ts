import { checkChoice, checkInteger, checkOptions, checkOrder, MAX_ITEMS } from '../core/checks.js';
import { ArgumentError } from '../core/errors.js';
import { describe } from '../core/text.js';
import { KERNEL_POLICIES, type ListKind, type PolicyName } from '../kernel/policies.js';
import type { PolicyClass } from './policy.js';

export interface PolicyOptions {
  /** `dlm` by default. */
  policy?: PolicyName | PolicyClass;
  /** For `dlm`: raise budgets by ℓ/divisor instead of ℓ/s, which is the paper's DLM_c. */
  divisor?: number;
  /** For `mtf-relative`: fetch the requested items up to position reach·ℓ. 2 by default. */
  reach?: number;
}

export interface EngineOptions extends PolicyOptions {
  /** The initial order, front first. 0, 1, 2, … by default. */
  order?: ArrayLike<number>;
  /** For the randomised policies. 1 by default. */
  seed?: number;
  /** The size of the largest request, for a policy class that needs to know it. */
  r?: number;
}

export interface PolicySettings {
  kind: ListKind;
  /** The divisor or the reach; 0 where there is none. */
  parameter: number;
  custom?: PolicyClass;
}

export const MAX_PARAMETER = 1_000_000_000;
export const DEFAULT_REACH = 2;

export function policySettings({ policy = 'dlm', divisor, reach }: PolicyOptions): PolicySettings {
  const custom = typeof policy === 'function' ? policy : undefined;
  const kind = custom ? 'custom' : checkChoice('policy', policy, KERNEL_POLICIES);
  let parameter = kind === 'mtf-relative' ? DEFAULT_REACH : 0;
  for (const [name, value, owner] of [
    ['divisor', divisor, 'dlm'],
    ['reach', reach, 'mtf-relative'],
  ] as const) {
    if (value === undefined) continue;
    if (kind !== owner) throw new ArgumentError(`${name} belongs to the policy ${owner}, not to ${describe(kind)}`);
    parameter = checkInteger(name, value, 1, MAX_PARAMETER);
  }
  return { kind, parameter, custom };
}

/** Checks the arguments of an engine's constructor. */
export function engineSettings(n: number, options: EngineOptions): PolicySettings {
  checkInteger('n', n, 0, MAX_ITEMS);
  checkOptions(options, ['policy', 'divisor', 'reach', 'order', 'seed', 'r']);
  if (options.order !== undefined) checkOrder(options.order, n);
  if (options.r !== undefined) checkInteger('r', options.r, 1, MAX_ITEMS);
  return policySettings(options);
}
