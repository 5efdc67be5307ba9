// Serves a batch on all of auto's lists. Only a checkpoint needs every list, so most go from one to the next in a single task.
// The guard needs the shown list and DLM's at one request: the one stops wherever the guard might act, and the other never passes it.
import { requestCount, sliceBatch } from '../../core/batch.js';
import type { Batch, Cost, CostArrays } from '../../core/types.js';
import type { Contest } from './contest.js';
import { allowanceOf, bookDlm, isGuardDue } from './referee.js';
import { costsFrom, placeAfter, type Stint, type Task } from './task.js';

/**
 * Begins a member's task, behind those that it has already, and returns what waits for the end. DLM's must be served on
 * this thread, since the cost of each of its requests is read.
 */
export type Begin = (member: number, task: Task) => () => Stint;

/** The shown list reports after so many requests, so that DLM's can follow it meanwhile. */
const STINT = 16384;
const DLM_ACCESS = /* @__PURE__ */ new Float64Array(STINT);

/** A batch on its way through the lists. */
interface Course {
  contest: Contest;
  begin: Begin;
  batch: Batch;
  longest: number;
  costs: CostArrays;
  /** By member: the requests that it has been given. */
  reached: number[];
  sum: Cost;
}

/** On return, members on other threads may still be reading the batch. */
export function serveContest(contest: Contest, begin: Begin, batch: Batch, longest: number, costs: CostArrays): Cost {
  const { ledger } = contest;
  const course = {
    contest,
    begin,
    batch,
    longest,
    costs,
    reached: contest.members.map(() => 0),
    sum: { access: 0, reorder: 0 },
  };
  for (let t = 0; t < requestCount(batch); ) {
    const end = placeAfter(batch, t, ledger.checkpoint - ledger.requests);
    t = serveUntilRuling(course, end);
    const switched = contest.settle();
    course.sum.reorder += switched;
    if (costs.reorder) costs.reorder[t - 1] += switched;
  }
  return course.sum;
}

/** Serves up to `end`, unless the guard may act before. Returns where the shown list and DLM's then stand. */
function serveUntilRuling(course: Course, end: number): number {
  const { contest, batch, longest, reached } = course;
  const { shown } = contest.ledger;
  // The guard's switch leaves a list behind, and the same end is then aimed for again.
  for (const i of reached.keys()) {
    if (i === shown || i === contest.dlm || reached[i] === end) continue;
    course.begin(i, { batch: sliceBatch(batch, reached[i], end), longest, costs: {} });
    reached[i] = end;
  }
  do advanceShown(course, reached[shown], Math.min(reached[shown] + STINT, end));
  while (reached[shown] < end && !isGuardDue(contest.ledger, contest));
  advanceDlm(course, reached[shown]);
  return reached[shown];
}

function advanceShown(course: Course, start: number, end: number): void {
  const { contest, batch, longest, costs, reached, sum } = course;
  const { shown } = contest.ledger;
  let cost: Cost;
  if (shown === contest.dlm) {
    cost = advanceDlm(course, end, costsFrom(costs, start));
  } else {
    const task = { batch: sliceBatch(batch, start, end), longest, costs: costsFrom(costs, start) };
    const finish = course.begin(shown, { ...task, allowance: allowanceOf(contest.ledger) });
    advanceDlm(course, start);
    const stint = finish();
    reached[shown] += stint.length;
    cost = stint;
  }
  let requests = 0;
  for (let t = start; t < reached[shown]; t++) if (batch.offsets[t + 1] > batch.offsets[t]) requests++;
  contest.charge(requests, cost);
  sum.access += cost.access;
  sum.reorder += cost.reorder;
}

/** DLM's list is never more than a stint behind. */
function advanceDlm(course: Course, end: number, costs: CostArrays = {}): Cost {
  const { contest, batch, longest, reached } = course;
  const start = reached[contest.dlm];
  if (start === end) return { access: 0, reorder: 0 };
  const task = { batch: sliceBatch(batch, start, end), longest, costs: { ...costs, access: DLM_ACCESS } };
  const cost = course.begin(contest.dlm, task)();
  reached[contest.dlm] = end;
  costs.access?.set(DLM_ACCESS.subarray(0, end - start));
  let longestAccess = 0;
  for (let i = 0; i < end - start; i++) if (DLM_ACCESS[i] > longestAccess) longestAccess = DLM_ACCESS[i];
  bookDlm(contest.ledger, contest, cost, longestAccess);
  return cost;
}
