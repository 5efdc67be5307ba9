import { settingFor } from '../adversaries/attack.js';
import { ADVERSARIES, ADVERSARY_TABLE, type AdversaryName } from '../adversaries/table.js';
import { checkArray, checkChoice, checkInteger, checkOptions } from '../core/checks.js';
import { ArgumentError } from '../core/errors.js';
import { DEFAULT_SEED } from '../core/random.js';
import type { Objective, PolicyParameters } from '../engine/options.js';
import type { NamedTuning } from '../files/policy-module.js';
import { ownersOf, PARAMETER_NAMES, PARAMETERS, type ParameterName } from '../kernel/policies.js';
import { checkTuningUsed, takes } from '../policies/tuning.js';
import { WORKLOADS, type WorkloadKind } from '../workloads/recipe.js';

/** `divisors`, `reaches` and `memories`: each for the policies, and the adversary, that take it. */
type Axes = { [Name in ParameterName as (typeof PARAMETERS)[Name]['axis']]?: readonly number[] };

export interface Grid extends Axes {
  /** Names from the table, or paths of modules that export a policy class. `dlm` by default. */
  policies?: readonly string[];
  /** Workloads and adversaries. */
  inputs: readonly (WorkloadKind | AdversaryName)[];
  /** 1,000 by default. */
  n?: readonly number[];
  /** The request sizes. 4 by default. */
  r?: readonly number[];
  seeds?: readonly number[];
  /** By default 100,000 for a workload, and for an adversary what `attack` takes. */
  requests?: number;
  /** For `auto`. */
  objective?: Objective;
  /** For `auto`: names such as `mae` or `heat:memory=300`, or paths of modules. */
  candidates?: readonly string[];
}

/** One point of a grid: all that its result depends on. An optional field is there only where it applies. */
export interface Run extends Omit<PolicyParameters, 'divisor'> {
  policy: string;
  input: string;
  n: number;
  r: number;
  divisor: number | null;
  requests: number;
  seed: number;
  objective?: Objective;
  /** Joined by commas. */
  candidates?: string;
  /** A digest of the policy modules' files. */
  module?: string;
}

export interface Row extends Run {
  access: number;
  reorder: number;
  total: number;
  /** What `attack` runs, or greedy's cost on a workload. Null for a workload too long to hold. */
  offline: number | null;
  ratio: number | null;
}

const BASIC_FIELDS = ['policy', 'input', 'n', 'r', 'divisor', 'requests', 'seed'] as const;
/** The fields that every row has. */
export const ROW_FIELDS = [...BASIC_FIELDS, 'access', 'reorder', 'total', 'offline', 'ratio'] as const;
const SETTING_FIELDS = [...PARAMETER_NAMES.filter((name) => name !== 'divisor'), 'objective', 'candidates'] as const;
export const OPTIONAL_FIELDS = [...SETTING_FIELDS, 'module'] as const;
/** The fields that tell one run from another. */
export const RUN_FIELDS = [...BASIC_FIELDS.slice(0, -1), ...SETTING_FIELDS, 'seed'] as const;

export const AXES = PARAMETER_NAMES.map((name) => PARAMETERS[name].axis);
const MOST_RUNS = 1_000_000;

export function isAdversary(input: string): input is AdversaryName {
  return ADVERSARIES.includes(input as AdversaryName);
}

export function keyOf(run: Run): string {
  return JSON.stringify(RUN_FIELDS.map((field) => run[field]));
}

export function tuningOfRun(run: Run): NamedTuning {
  return { ...run, divisor: run.divisor ?? undefined, candidates: run.candidates?.split(',') };
}

function usesParameter(policy: string, input: string, name: ParameterName): boolean {
  return takes({ policy }, name) || (isAdversary(input) && ADVERSARY_TABLE[input].parameter === name);
}

/** Every combination of the values that the grid gives for this policy and input. */
function parametersAt(grid: Grid, policy: string, input: string): PolicyParameters[] {
  let points: PolicyParameters[] = [{}];
  for (const name of PARAMETER_NAMES) {
    const values = usesParameter(policy, input, name) && grid[PARAMETERS[name].axis];
    if (values) points = points.flatMap((point) => values.map((value) => ({ ...point, [name]: value })));
  }
  return points;
}

function runAt(
  grid: Grid,
  policy: string,
  input: string,
  n: number,
  r: number,
  parameters: PolicyParameters,
): Omit<Run, 'seed'> {
  const { requests, objective, candidates } = grid;
  const { divisor = null, ...others } = parameters;
  const size = isAdversary(input)
    ? settingFor(input, { n, r, requests, ...parameters })
    : { n, r, requests: requests ?? 100_000 };
  const auto = policy === 'auto' && {
    objective: objective ?? 'total',
    ...(candidates && { candidates: candidates.join() }),
  };
  return { policy, input, n: size.n, r: size.r, divisor, requests: size.requests, ...others, ...auto };
}

function checkGrid(grid: Grid, axes: Record<string, readonly unknown[]>): void {
  const { policies = ['dlm'], inputs, requests, objective, candidates } = grid;
  let count = 1;
  for (const [name, axis] of Object.entries(axes)) {
    checkArray(name, axis);
    count *= checkInteger(`The number of ${name}`, axis.length, 1);
    if (name === 'policies' || name === 'inputs') continue;
    for (const value of axis) checkInteger(name, value, name === 'seeds' ? 0 : 1);
  }
  checkInteger('The number of runs', count, 1, MOST_RUNS);
  for (const input of inputs) checkChoice('input', input, [...WORKLOADS, ...ADVERSARIES]);
  if (requests !== undefined) checkInteger('requests', requests, 1);
  checkTuningUsed(
    policies.map((policy) => ({ policy })),
    { objective, candidates: candidates && [] },
  );
  for (const name of PARAMETER_NAMES) {
    const { axis } = PARAMETERS[name];
    if (!grid[axis] || policies.some((policy) => inputs.some((input) => usesParameter(policy, input, name)))) continue;
    const inputsFor = ADVERSARIES.filter((input) => ADVERSARY_TABLE[input].parameter === name);
    const owners = [`the policy ${ownersOf(name).join(' or ')}`, ...inputsFor.map((input) => `the input ${input}`)];
    throw new ArgumentError(`${axis} belong to ${owners.join(' and ')}, which the grid lacks`);
  }
}

/** The grid's runs in a fixed order. Points that an adversary or a policy makes the same come once. */
export function planRuns(grid: Grid): Run[] {
  checkOptions(grid, ['policies', 'inputs', 'n', 'r', ...AXES, 'seeds', 'requests', 'objective', 'candidates']);
  const { policies = ['dlm'], inputs, n = [1000], r = [4], seeds = [DEFAULT_SEED] } = grid;
  checkGrid(grid, {
    policies,
    inputs,
    n,
    r,
    ...Object.fromEntries(AXES.map((axis) => [axis, grid[axis] ?? [1]])),
    seeds,
  });

  const runs = new Map<string, Run>();
  for (const input of inputs) {
    for (const items of n) {
      for (const size of r) {
        for (const policy of policies) {
          for (const parameters of parametersAt(grid, policy, input)) {
            for (const seed of seeds) {
              const run = { ...runAt(grid, policy, input, items, size, parameters), seed };
              runs.set(keyOf(run), run);
            }
          }
        }
      }
    }
  }
  return [...runs.values()];
}
