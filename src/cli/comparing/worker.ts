import { parentPort } from 'node:worker_threads';
import { OFFLINE_JOBS, type OfflineJobName, type Setup, type SomeCosts } from '../../compare/offline.js';
import { type PolicyRun, runPolicy } from '../../compare/steps.js';
import { loadPolicy, loadTuning, type NamedTuning } from '../../files/policy-module.js';
import { type Failure, failureOf } from '../errors.js';

export interface Job {
  setup: Setup;
  /** Its place among the jobs, by which it tells its progress. */
  index: number;
  /** A policy's if there is a `tuning`, and otherwise an offline job's. */
  name: string;
  tuning?: NamedTuning;
  isToldBaskets?: boolean;
}

export interface Outcome {
  result?: SomeCosts | PolicyRun;
  failure?: Failure;
}

export default async function perform({ setup, index, name, tuning, isToldBaskets }: Job): Promise<Outcome> {
  const tellShare = (done: number, of: number): void => parentPort?.postMessage([index, done / of]);
  try {
    return {
      result: tuning
        ? runPolicy(setup, { ...(await loadPolicy(name)), isToldBaskets }, await loadTuning(tuning))
        : OFFLINE_JOBS[name as OfflineJobName](setup, tellShare),
    };
  } catch (error) {
    return { failure: failureOf(error) };
  }
}
