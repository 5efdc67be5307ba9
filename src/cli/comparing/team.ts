// One team's tasks, on whichever thread.
import type { Contender, Setup } from '../../compare/plan.js';
import { type OfflineTask, offlineWork, policyWork, type TaskResult } from '../../compare/tasks.js';
import { loadPolicy, loadTuning, type NamedTuning } from '../../files/policy-module.js';
import { verified } from '../../passes/census.js';
import { drive, together, type Work } from '../../passes/drive.js';
import { openPass, type Passable, type ShowProgress, withProgress } from '../input/passes.js';

/** Plain data, so a policy goes by its name, which is its text. */
export interface Team {
  setup: Setup;
  from: Passable;
  tuning: NamedTuning;
  tasks: (OfflineTask | Pick<Contender, 'name' | 'isToldBaskets'>)[];
}

export async function performTeam(team: Team, barOf: (name: string) => ShowProgress): Promise<TaskResult[]> {
  const { setup, from, tasks } = team;
  const tuning = await loadTuning(team.tuning);
  const works: Work<TaskResult>[] = [];
  for (const task of tasks) {
    if (typeof task === 'string') works.push(offlineWork(setup, task, barOf(task)));
    else works.push(policyWork(setup, { ...(await loadPolicy(task.name)), ...task }, tuning));
  }
  const work = verified(together(works), setup.input.n, setup.input);
  const results = await drive(work, (name) => withProgress(openPass(from), barOf(name)));
  for (const task of tasks) if (typeof task === 'string') barOf(task)(1, 1);
  return results;
}
