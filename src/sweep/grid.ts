import { settingFor } from '../adversaries/attack.js';
import { ADVERSARIES, type AdversaryName } from '../adversaries/table.js';
import { checkArray, checkChoice, checkInteger, checkOptions } from '../core/checks.js';
import { ArgumentError } from '../core/errors.js';
import { DEFAULT_SEED } from '../core/random.js';
import { WORKLOADS, type WorkloadKind } from '../workloads/recipe.js';

export interface Grid {
  /** Names from the table, or paths of modules that export a policy class. `dlm` by default. */
  policies?: readonly string[];
  /** Workloads and adversaries. */
  inputs: readonly (WorkloadKind | AdversaryName)[];
  /** 1,000 by default. */
  n?: readonly number[];
  /** The request sizes. 4 by default. */
  r?: readonly number[];
  /** For `dlm`, and for `tight`. */
  divisors?: readonly number[];
  seeds?: readonly number[];
  /** By default 100,000 for a workload, and for an adversary what `attack` takes. */
  requests?: number;
}

/** One point of a grid: all that its result depends on. */
export interface Run {
  policy: string;
  input: string;
  n: number;
  r: number;
  divisor: number | null;
  requests: number;
  seed: number;
}

export interface Row extends Run {
  access: number;
  reorder: number;
  total: number;
  /** What `attack` runs, or greedy's cost on a workload. Null for a workload too long to hold. */
  offline: number | null;
  ratio: number | null;
}

export const RUN_FIELDS = ['policy', 'input', 'n', 'r', 'divisor', 'requests', 'seed'] as const;
export const ROW_FIELDS = [...RUN_FIELDS, 'access', 'reorder', 'total', 'offline', 'ratio'] as const;

const MOST_RUNS = 1_000_000;

export function isAdversary(input: string): input is AdversaryName {
  return ADVERSARIES.includes(input as AdversaryName);
}

export function keyOf(run: Run): string {
  return JSON.stringify(RUN_FIELDS.map((field) => run[field]));
}

export function withoutRepeatedRuns<T extends Run>(runs: readonly T[]): T[] {
  return [...new Map(runs.map((run) => [keyOf(run), run])).values()];
}

function runAt(
  policy: string,
  input: string,
  n: number,
  r: number,
  divisor: number | undefined,
  seed: number,
  requests?: number,
): Run {
  const used = policy === 'dlm' || input === 'tight' ? divisor : undefined;
  const size = isAdversary(input)
    ? settingFor(input, { n, r, divisor: used, requests })
    : { n, r, requests: requests ?? 100_000 };
  return { policy, input, n: size.n, r: size.r, divisor: used ?? null, requests: size.requests, seed };
}

/** The grid's runs in a fixed order. Points that an adversary or a policy makes the same come once. */
export function planRuns(grid: Grid): Run[] {
  checkOptions(grid, ['policies', 'inputs', 'n', 'r', 'divisors', 'seeds', 'requests']);
  const { policies = ['dlm'], inputs, n = [1000], r = [4], divisors, seeds = [DEFAULT_SEED], requests } = grid;
  let count = 1;
  for (const [name, axis] of Object.entries({ policies, inputs, n, r, divisors: divisors ?? [1], seeds })) {
    checkArray(name, axis);
    count *= checkInteger(`The number of ${name}`, axis.length, 1);
    if (name === 'policies' || name === 'inputs') continue;
    for (const value of axis) checkInteger(name, value, name === 'seeds' ? 0 : 1);
  }
  checkInteger('The number of runs', count, 1, MOST_RUNS);
  for (const input of inputs) checkChoice('input', input, [...WORKLOADS, ...ADVERSARIES]);
  if (requests !== undefined) checkInteger('requests', requests, 1);
  if (divisors && !policies.includes('dlm') && !inputs.includes('tight')) {
    throw new ArgumentError('divisors belong to the policy dlm and the input tight, and the grid has neither');
  }

  const runs: Run[] = [];
  for (const input of inputs) {
    for (const items of n) {
      for (const size of r) {
        for (const policy of policies) {
          for (const divisor of divisors ?? [undefined]) {
            for (const seed of seeds) runs.push(runAt(policy, input, items, size, divisor, seed, requests));
          }
        }
      }
    }
  }
  return withoutRepeatedRuns(runs);
}
