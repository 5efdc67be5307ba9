// The jobs of a comparison, spread over threads that share the one trace.
import { OFFLINE_JOBS, type SomeCosts } from '../../compare/offline.js';
import { type AnyOptions, type Plan, planComparison } from '../../compare/plan.js';
import { assemble, type PolicyRun, runPolicy } from '../../compare/steps.js';
import type { Comparison, PageComparison } from '../../compare/types.js';
import { requestCount } from '../../core/batch.js';
import type { NamedTuning } from '../../files/policy-module.js';
import { openPool, share, sharedBatch, workerCount } from '../../threads/pool.js';
import { BAD_DATA, ThreadError } from '../errors.js';
import { holdInstance, type Input } from '../input/index.js';
import { progress } from '../terminal.js';
import type { Job, Outcome } from './worker.js';

type Results = [offline: SomeCosts[], runs: PolicyRun[]];

/** With less work than this, starting the threads would take longer than they save. */
const THREADS_FROM_NANOSECONDS = 5e8;
const LEAST_NANOSECONDS_AN_ID = 15;
const NANOSECONDS_A_VISIT = 1000;
const BRACKET_NANOSECONDS_AN_ID = 4000;
const MOST_IDS_RESERVED = 2 ** 30;

/** A rough guess for each policy. A class of the user's may be slow. */
function workOf({ setup, policies }: Plan): number[] {
  const { n, trace } = setup.instance;
  const [m, ids] = [requestCount(trace), trace.items.length];
  const forAll = LEAST_NANOSECONDS_AN_ID * ids + (setup.visitors ? NANOSECONDS_A_VISIT * m : 0);
  return policies.map((info) => forAll + m * (info.nanoseconds?.(n, ids / m) ?? 3000));
}

function onThisThread({ setup, offline: jobs, policies, tuning }: Plan): Results {
  const offline = jobs.map((name) => OFFLINE_JOBS[name](setup, progress(name)));
  const show = progress('policies');
  const runs = policies.map((named, i) => {
    show(i, policies.length);
    return runPolicy(setup, named, tuning);
  });
  return [offline, runs];
}

async function onThreads(plan: Plan, tuning: NamedTuning, threads: number): Promise<Results> {
  const { n, trace, order } = plan.setup.instance;
  const instance = { n, trace: { items: share(trace.items), offsets: share(trace.offsets) }, order: share(order) };
  const setup = { ...plan.setup, instance };
  const offline = plan.offline.map((name) => ({ name }));
  const jobs: Job[] = [
    ...offline,
    ...plan.policies.map(({ name, isToldBaskets }) => ({ name, tuning, isToldBaskets })),
  ].map((job, index) => ({
    ...job,
    setup,
    index,
  }));
  const work = [...offline.map(() => Number.MAX_VALUE), ...workOf(plan)];
  const pool = await openPool(new URL('./worker.js', import.meta.url), Math.min(threads, jobs.length));
  const shares = jobs.map(() => 0);
  const show = progress('comparing');
  let isOpen = true;
  const note = (i: number, share: number): void => {
    shares[i] = Math.max(shares[i], share);
    if (isOpen)
      show(
        shares.reduce((sum, one) => sum + one),
        jobs.length,
      );
  };
  pool.on('message', ([index, share]: number[]) => note(index, share));
  note(0, 0);
  try {
    const outcomes: Promise<Outcome>[] = [];
    // The longest first, so that no thread is left alone with one at the end.
    for (const i of [...jobs.keys()].sort((a, b) => work[b] - work[a])) {
      const died = ({ message }: Error): Outcome => ({
        failure: { message: `The thread of ${jobs[i].name} died: ${message}`, exitCode: BAD_DATA },
      });
      outcomes[i] = pool
        .run(jobs[i])
        .catch(died)
        .finally(() => note(i, 1));
    }
    // In the plan's order, so that the first failure is the one that a single thread would meet.
    const results = [];
    for (const outcome of outcomes) {
      const { result, failure } = await outcome;
      if (failure) throw new ThreadError(failure);
      results.push(result);
    }
    return [results.slice(0, offline.length), results.slice(offline.length)] as Results;
  } finally {
    isOpen = false;
    await pool.destroy();
  }
}

/** `named` is the options' tuning as the flags gave it, which a thread can load for itself. */
export async function compareOnAllCores(
  input: Input,
  options: AnyOptions,
  named: NamedTuning,
  workers?: number,
): Promise<Comparison | PageComparison> {
  const { extent } = input;
  const room = extent && extent.ids <= MOST_IDS_RESERVED ? sharedBatch(extent.requests, extent.ids) : undefined;
  const plan = planComparison(await holdInstance(input, room), options);
  const { n, trace } = plan.setup.instance;
  const threads = workerCount(workers, { n, ids: trace.items.length });
  const bracketWork = plan.setup.dynamic ? BRACKET_NANOSECONDS_AN_ID * trace.items.length : 0;
  const isLarge = workOf(plan).reduce((sum, work) => sum + work, bracketWork) >= THREADS_FROM_NANOSECONDS;
  const [offline, runs] = threads > 1 && isLarge ? await onThreads(plan, named, threads) : onThisThread(plan);
  return assemble(plan, offline, runs, (id) => input.labels.name(id));
}
