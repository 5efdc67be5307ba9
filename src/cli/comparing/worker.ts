import { parentPort } from 'node:worker_threads';
import type { TaskResult } from '../../compare/tasks.js';
import { type Failure, failureOf } from '../errors.js';
import type { ShowProgress } from '../input/passes.js';
import { performTeam, type Team } from './team.js';

export interface Outcome {
  results?: TaskResult[];
  failure?: Failure;
}

export type ProgressNews = [name: string, percent: number];

function barOf(name: string): ShowProgress {
  let told: number | undefined;
  return (done, of) => {
    const percent = Math.floor((100 * done) / of);
    if (percent !== told) parentPort?.postMessage([name, percent] satisfies ProgressNews);
    told = percent;
  };
}

export default function perform(team: Team): Promise<Outcome> {
  return performTeam(team, barOf).then(
    (results) => ({ results }),
    (error) => ({ failure: failureOf(error) }),
  );
}
