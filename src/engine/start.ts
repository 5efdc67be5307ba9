// Makes the runner for a new list, or for a saved one.
import { ArgumentError } from '../core/errors.js';
import { DEFAULT_SEED, seedState } from '../core/random.js';
import type { ListKind } from '../kernel/policies.js';
import { AutoRunner } from './auto/auto-runner.js';
import type { Ledger } from './auto/referee.js';
import { ListRunner, type Start } from './list-runner.js';
import {
  type EngineOptions,
  type ListSettings,
  listsOf,
  nameOf,
  type PolicyOptions,
  type PolicySettings,
  policySettings,
  TUNING_NAMES,
} from './options.js';
import type { Runner } from './runner.js';
import type { ListState } from './state.js';

export function runnerFor(settings: PolicySettings, start: Start | ListState): Runner {
  return settings.kind === 'auto' ? new AutoRunner(settings, start) : new ListRunner(settings, start);
}

export function startOf(n: number, { order, seed = DEFAULT_SEED, r }: EngineOptions): Start {
  return { n, order: order && new Uint32Array(order), randomState: seedState(seed, 'policy'), r };
}

export function startRunner(settings: PolicySettings, n: number, options: EngineOptions): Runner {
  return runnerFor(settings, startOf(n, options));
}

/** The settings that a state was made with, less its classes. */
export function savedSettings({ kind, parameter, policyState, parts }: ListState): PolicySettings {
  if (kind !== 'auto') return { kind, parameter };
  const { objective, names }: Ledger = JSON.parse(policyState);
  const members = parts.map((part, i) => ({ kind: part.kind as ListKind, parameter: part.parameter, name: names[i] }));
  return { kind, objective, members };
}

/** Equal for two settings that differ at most in their classes and names. */
function outline(settings: PolicySettings): string {
  const lists = listsOf(settings).map(({ kind, parameter }) =>
    kind === 'custom' ? 'a policy class' : nameOf({ kind, parameter }),
  );
  return settings.kind === 'auto' ? `auto for ${settings.objective} over ${lists.join(', ')}` : lists[0];
}

/** What is left out of `options` is as it was saved. What is given must agree with that, and brings the classes. */
export function restoredSettings(state: ListState, options: PolicyOptions): PolicySettings {
  const saved = savedSettings(state);
  const needsClass = ({ kind }: ListSettings): boolean => kind === 'custom';
  const isAuto = saved.kind === 'auto';
  if (listsOf(saved).some(needsClass) && !(isAuto ? options.candidates : typeof options.policy === 'function')) {
    throw new TypeError(
      `The snapshot was made with a policy class: pass that class ${isAuto ? 'among the { candidates }' : 'as { policy }'}`,
    );
  }
  if (typeof options.policy === 'function' && saved.kind !== 'custom') {
    throw new TypeError(`The snapshot was made with ${saved.kind}, not a policy class`);
  }
  const policy = options.policy ?? (saved.kind as PolicyOptions['policy']);
  const objective = options.objective ?? (isAuto && policy === 'auto' ? saved.objective : undefined);
  const given = policySettings({ ...options, policy, objective });
  const isTuned = TUNING_NAMES.some((name) => name !== 'objective' && options[name] !== undefined);
  const agrees = isTuned
    ? outline(given) === outline(saved)
    : given.kind === saved.kind && (!isAuto || objective === saved.objective);
  if (!agrees)
    throw new ArgumentError(`The state was saved with the policy ${outline(saved)}, which cannot be changed`);
  return isTuned || saved.kind === 'custom' ? given : saved;
}

export function restoreRunner(state: ListState, options: PolicyOptions): Runner {
  return runnerFor(restoredSettings(state, options), state);
}
