// The tasks of a comparison, spread over threads. They share a held trace, and each reads a streamed one for itself.
import { assemble } from '../../compare/assemble.js';
import { type AnyOptions, checkRules, type Plan, planComparison } from '../../compare/plan.js';
import { nanosecondsOf, type Task, type TaskResult, tasksOf, teamsOf } from '../../compare/tasks.js';
import type { CostComparison, PageComparison } from '../../compare/types.js';
import { checkList } from '../../core/instance.js';
import type { Need } from '../../core/need.js';
import { formatCount } from '../../core/text.js';
import type { NamedTuning } from '../../files/policy-module.js';
import type { Shape } from '../../passes/census.js';
import { tuningOf } from '../../policies/tuning.js';
import { openPool, share, sharedBatch, workerCount } from '../../threads/pool.js';
import { BAD_DATA, ThreadError } from '../errors.js';
import type { Input } from '../input/input.js';
import { MOST_IDS_HELD } from '../input/passes.js';
import { note, progress } from '../terminal.js';
import { performTeam, type Team } from './team.js';
import type { Outcome, ProgressNews } from './worker.js';

export interface ComparingFlags extends NamedTuning {
  stream?: boolean;
  need?: Need;
  workers?: number;
}

/** With less work than this, starting the threads would take longer than they save. */
const THREADS_FROM_NANOSECONDS = 5e8;
/** A longer file is read through before it is held, since it may turn out too long. */
const MOST_IDS_HELD_UNSEEN = 2 ** 27;

async function onThisThread(teams: Team[]): Promise<TaskResult[][]> {
  const results = [];
  for (const team of teams) results.push(await performTeam(team, progress));
  return results;
}

async function onThreads(teams: Team[], work: number[], threads: number): Promise<TaskResult[][]> {
  const pool = await openPool(new URL('./worker.js', import.meta.url), Math.min(threads, teams.length));
  const show = ([name, percent]: ProgressNews): void => progress(name)(percent, 100);
  pool.on('message', show);
  try {
    const outcomes: Promise<Outcome>[] = [];
    // The longest first, so that no thread is left alone with one at the end.
    for (const i of [...teams.keys()].sort((a, b) => work[b] - work[a])) {
      const names = teams[i].tasks.map((task) => (typeof task === 'string' ? task : task.name)).join(', ');
      outcomes[i] = pool.run(teams[i]).catch(({ message }: Error) => ({
        failure: { message: `The thread of ${names} died: ${message}`, exitCode: BAD_DATA },
      }));
    }
    // In the plan's order, so that the first failure is the one that a single thread would meet.
    const all = [];
    for (const outcome of outcomes) {
      const { results = [], failure } = await outcome;
      if (failure) throw new ThreadError(failure);
      all.push(results);
    }
    return all;
  } finally {
    pool.off('message', show);
    await pool.destroy();
  }
}

/** Decides whether the input is held, and says so where that is not what was asked for. */
async function holdOrStream(input: Input, stream = false): Promise<Shape> {
  if (stream && !input.canReopen) note(`${input.title} cannot be read twice, so it is held in memory.`);
  const { ids } = await input.prepare(stream ? 0 : MOST_IDS_HELD_UNSEEN);
  if (!stream && ids > MOST_IDS_HELD) {
    note(`The input has over ${formatCount(MOST_IDS_HELD)} requested items, so it is streamed, as with --stream.`);
  } else if (!stream) await input.hold((shape) => sharedBatch(shape.requests, shape.ids));
  return input.shape as Shape;
}

function shareInput({ setup: { input } }: Plan): void {
  input.order = share(input.order);
  input.trace &&= { items: share(input.trace.items), offsets: share(input.trace.offsets) };
}

export async function compareOnAllCores(
  input: Input,
  options: AnyOptions,
  flags: ComparingFlags,
): Promise<CostComparison | PageComparison> {
  checkRules(options);
  const shape = await holdOrStream(input, flags.stream);
  const list = checkList({ ...input.list, need: flags.need });
  const plan = planComparison({ ...list, ...shape, trace: input.trace }, options);
  const { setup, policies } = plan;
  const { n } = setup.input;
  const workOf = (tasks: Task[]): number => tasks.reduce((sum: number, task) => sum + nanosecondsOf(plan, task), 0);
  const available = workerCount(flags.workers, { n, ids: input.trace ? shape.ids : 0 });
  const threads = workOf(tasksOf(plan)) >= THREADS_FROM_NANOSECONDS ? available : 1;
  if (threads > 1) shareInput(plan);

  const { trace } = setup.input;
  const shared = { setup, from: trace ? { trace, n } : input.passable, tuning: tuningOf(flags) };
  const taskLists = teamsOf(plan, threads);
  const teams = taskLists.map((tasks) => ({
    ...shared,
    tasks: tasks.map((task) =>
      typeof task === 'string' ? task : { name: policies[task].name, isToldBaskets: policies[task].isToldBaskets },
    ),
  }));
  const results = await (threads > 1 ? onThreads(teams, taskLists.map(workOf), threads) : onThisThread(teams));
  const byTask = taskLists.flatMap((tasks, i) => tasks.map((task, j) => [task, results[i][j]] as const));
  return assemble(plan, new Map(byTask), (id) => input.labels.name(id));
}
