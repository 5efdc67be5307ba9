// The one list of policies. The command line, the comparison, the sweep and the playground all read it.

import { checkChoice, MAX_ITEMS } from '../core/checks.js';
import { ArgumentError } from '../core/errors.js';
import { factorial, MAX_TABULATED } from '../core/permutations.js';
import type { PolicyClass } from '../engine/policy.js';
import { isRandomised, KERNEL_POLICIES, needsTree, type PolicyName } from '../kernel/policies.js';
import { MAX_OPGD_ITEMS, Opgd, OpgdRandom, searchesExactly } from './opgd.js';
import { LazyRounding, Mwu } from './weights.js';

export interface NamedPolicy {
  readonly name: string;
  /** What Engine's `policy` option takes. */
  readonly policy: PolicyName | PolicyClass;
}

export interface PolicyInfo extends NamedPolicy {
  readonly summary: string;
  readonly randomised: boolean;
  readonly maxItems: number;
  /**
   * A rough guess at the nanoseconds that a request of `size` items takes, to choose what runs by default.
   * @internal
   */
  nanoseconds(n: number, size: number): number;
  /**
   * What a reader of the results needs to know.
   * @internal
   */
  note?(n: number, r: number): string;
}

/** A policy of the table by its name, or one of your own with a name to show. */
export type PolicyChoice = string | NamedPolicy;

const KERNEL_SUMMARIES: Record<PolicyName, string> = {
  dlm: 'the front-most item to the front; the others save up for their turn',
  'mtf-first': 'the front-most item to the front',
  'mtf-last': 'the rear-most item to the front',
  'mtf-all': 'all the items to the front',
  'mtf-random': 'a random item to the front',
  'mtf-relative': 'the items within reach of the access cost to the front',
  'mtf-count': 'the most often requested item to the front',
  mae: 'all the items forward by the same distance',
  lma: 'budgets over chunks of doubling length (a reconstruction)',
  frequency: 'sorted by how often an item was requested',
  'frequency-first': 'sorted by how often an item served a request',
  fixed: 'never moves',
};

function kernelPolicy(name: PolicyName): PolicyInfo {
  // Those on the stamp list count as free, so they always run: reading the trace took longer than they do.
  const stepsPerItem = name === 'lma' ? 8 : name === 'frequency' ? 4 : needsTree(name) ? 2 : 0;
  return {
    name,
    policy: name,
    summary: KERNEL_SUMMARIES[name],
    randomised: isRandomised(name),
    maxItems: MAX_ITEMS,
    nanoseconds: (n, size) => 10 * size * stepsPerItem * Math.log2(n + 1),
  };
}

const tabulated = { maxItems: MAX_TABULATED, nanoseconds: (n: number): number => 3000 + 40 * factorial(n) };
const descending = { maxItems: MAX_OPGD_ITEMS, nanoseconds: (n: number): number => 100_000 + 1000 * n * n };

export const POLICIES: readonly PolicyInfo[] = [
  ...KERNEL_POLICIES.map(kernelPolicy),
  { name: 'mwu', policy: Mwu, summary: 'multiplicative weights over all orders', randomised: true, ...tabulated },
  { name: 'lazy-rounding', policy: LazyRounding, summary: 'mwu, derandomised', randomised: false, ...tabulated },
  {
    name: 'opgd',
    policy: Opgd,
    summary: 'gradient descent, rounded deterministically',
    randomised: false,
    ...descending,
    note: (n, r) =>
      `judge it on access alone; rounded ${searchesExactly(n, r) ? 'by exact search' : 'greedily, which has no guarantee'}`,
  },
  {
    name: 'opgd-random',
    policy: OpgdRandom,
    summary: 'gradient descent, rounded at random',
    randomised: true,
    ...descending,
    note: () => 'judge it on access alone',
  },
];

export function findPolicy(name: string): PolicyInfo {
  const names = POLICIES.map((info) => info.name);
  return POLICIES[names.indexOf(checkChoice('policy', name, names))];
}

export function resolvePolicy(choice: PolicyChoice): NamedPolicy & Partial<PolicyInfo> {
  if (typeof choice === 'string') return findPolicy(choice);
  if (typeof choice?.name === 'string' && choice.policy) return choice;
  throw new TypeError('A policy is a name from the table, or { name, policy } for a class of your own');
}

/** Of a divisor and a reach that are meant for many policies, the one that this policy takes. */
export function parametersFor(
  { policy }: NamedPolicy,
  { divisor, reach }: { divisor?: number; reach?: number },
): { divisor?: number; reach?: number } {
  return policy === 'dlm' ? { divisor } : policy === 'mtf-relative' ? { reach } : {};
}

/** A divisor or a reach that none of the policies takes would be ignored without a word. */
export function checkParametersUsed(
  policies: readonly NamedPolicy[],
  given: { divisor?: number; reach?: number },
): void {
  for (const name of ['divisor', 'reach'] as const) {
    if (given[name] === undefined || policies.some((policy) => name in parametersFor(policy, given))) continue;
    throw new ArgumentError(
      `${name} belongs to the policy ${name === 'divisor' ? 'dlm' : 'mtf-relative'}, which is not run`,
    );
  }
}
