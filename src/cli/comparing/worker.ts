import { parentPort } from 'node:worker_threads';
import { offlineCosts, type PolicyRun, runPolicy, type Setup } from '../../compare/steps.js';
import type { OfflineCosts } from '../../compare/types.js';
import { loadPolicy, loadTuning, type NamedTuning } from '../../files/policy-module.js';
import { type Failure, failureOf } from '../errors.js';

/** Without a policy, the job is the offline solutions. */
export interface Job {
  setup: Setup;
  policy?: string;
  tuning?: NamedTuning;
}

export interface Outcome {
  result?: OfflineCosts | PolicyRun;
  failure?: Failure;
}

function tellShare(done: number, of: number): void {
  parentPort?.postMessage(done / of);
}

export default async function perform({ setup, policy, tuning = {} }: Job): Promise<Outcome> {
  try {
    return {
      result:
        policy === undefined
          ? offlineCosts(setup, tellShare)
          : runPolicy(setup, await loadPolicy(policy), await loadTuning(tuning)),
    };
  } catch (error) {
    return { failure: failureOf(error) };
  }
}
