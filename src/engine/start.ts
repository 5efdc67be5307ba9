// Makes the runner for a new list, or for a saved one.
import { DEFAULT_SEED, seedState } from '../core/random.js';
import { AutoRunner } from './auto/auto-runner.js';
import { ListRunner, type Start } from './list-runner.js';
import { type EngineOptions, isToldVisits, type PolicySettings } from './options.js';
import { PageRunner } from './page-runner.js';
import type { Runner } from './runner.js';
import type { ListState } from './state.js';

export function runnerFor(settings: PolicySettings, start: Start | ListState): Runner {
  if (settings.kind === 'auto') return new AutoRunner(settings, start);
  return isToldVisits(settings) ? new PageRunner(settings, start) : new ListRunner(settings, start);
}

export function startOf(n: number, { order, seed = DEFAULT_SEED, r }: EngineOptions): Start {
  return { n, order: order && new Uint32Array(order), randomState: seedState(seed, 'policy'), r };
}

export function startRunner(settings: PolicySettings, n: number, options: EngineOptions): Runner {
  return runnerFor(settings, startOf(n, options));
}
