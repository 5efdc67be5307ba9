import { checkInstance, checkList, type Instance, type StreamedInstance } from '../core/instance.js';
import { describe } from '../core/text.js';
import type { Batch } from '../core/types.js';
import { shapeOf, takeCensus, verified } from '../passes/census.js';
import { type Batches, drive, together, type Work } from '../passes/drive.js';
import { assemble } from './assemble.js';
import { type AnyOptions, checkRules, type PlannedInput, planComparison } from './plan.js';
import { offlineWork, policyWork, type Task, type TaskResult, teamsOf } from './tasks.js';
import type {
  CompareOptions,
  Comparison,
  CostComparison,
  PageCompareOptions,
  PageComparison,
  StreamedComparison,
} from './types.js';

export type { StreamedInstance } from '../core/instance.js';
export type {
  CompareOptions,
  Comparison,
  OfflineCosts,
  PageCompareOptions,
  PageComparison,
  PageResult,
  PolicyResult,
  StreamedComparison,
} from './types.js';

type AwaitedInstance = StreamedInstance<AsyncIterable<Batch>>;
type AnyComparison = CostComparison | PageComparison;

function* compareOn(input: PlannedInput, options: AnyOptions): Work<AnyComparison> {
  const plan = planComparison(input, options);
  const { setup, policies, tuning } = plan;
  let started = 0;
  const workOf = (task: Task): Work<TaskResult> => {
    if (typeof task === 'string') return offlineWork(setup, task);
    options.onProgress?.(started++, policies.length);
    return policyWork(setup, policies[task], tuning);
  };
  const results = new Map<Task, TaskResult>();
  for (const team of teamsOf(plan, 1)) {
    for (const [i, result] of (yield* together(team.map(workOf))).entries()) results.set(team[i], result);
  }
  return assemble(plan, results, options.nameOf);
}

function* compareStreamed(instance: StreamedInstance<Batches>, options: AnyOptions): Work<AnyComparison> {
  const list = checkList(instance);
  const shape = yield* takeCensus(list.n);
  return yield* verified(compareOn({ ...list, ...shape }, options), list.n, shape);
}

function startPass(instance: StreamedInstance<Batches>): Batches {
  const batches = typeof instance.batches === 'function' ? instance.batches() : undefined;
  if (Symbol.iterator in Object(batches) || Symbol.asyncIterator in Object(batches)) return batches as Batches;
  const found = batches === undefined ? `is ${describe(instance.batches)}` : `gave ${describe(batches)}`;
  throw new TypeError(`batches must be a function that gives an iterable of batches for each pass, but ${found}`);
}

/** Puts many policies before the same simulated visitors, who want the requests of one input. */
export function compare(input: Instance | StreamedInstance, options: PageCompareOptions): PageComparison;
export function compare(input: AwaitedInstance, options: PageCompareOptions): Promise<PageComparison>;
/** As below, in memory that does not depend on the number of requests. It must be awaited if the batches must. */
export function compare(input: StreamedInstance, options?: CompareOptions): StreamedComparison;
export function compare(input: AwaitedInstance, options?: CompareOptions): Promise<StreamedComparison>;
/** Runs many policies and the offline solutions on one input. */
export function compare(input: Instance, options?: CompareOptions): Comparison;
export function compare(
  input: Instance | StreamedInstance<Batches>,
  options: AnyOptions = {},
): AnyComparison | Promise<AnyComparison> {
  checkRules(options);
  const { trace, batches } = (input ?? {}) as Partial<Instance & StreamedInstance>;
  if (batches === undefined) {
    const instance = checkInstance(input as Instance);
    return drive(compareOn({ ...instance, ...shapeOf(instance.trace) }, options), () => [instance.trace]);
  }
  if (trace !== undefined) throw new TypeError('An instance has either a trace or batches, but this one has both');
  const streamed = input as StreamedInstance<Batches>;
  return drive(compareStreamed(streamed, options), () => startPass(streamed));
}
