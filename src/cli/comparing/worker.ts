import { offlineCosts, type PolicyRun, runPolicy, type Setup } from '../../compare/steps.js';
import type { OfflineCosts } from '../../compare/types.js';
import { loadPolicy } from '../../files/policy-module.js';
import { type Failure, failureOf } from '../errors.js';

/** Without a policy, the job is the offline solutions. */
export interface Job {
  setup: Setup;
  policy?: string;
}

export interface Outcome {
  result?: OfflineCosts | PolicyRun;
  failure?: Failure;
}

export default async function perform({ setup, policy }: Job): Promise<Outcome> {
  try {
    return { result: policy === undefined ? offlineCosts(setup) : runPolicy(setup, await loadPolicy(policy)) };
  } catch (error) {
    return { failure: failureOf(error) };
  }
}
