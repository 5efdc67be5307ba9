// Serves a batch on all of auto's lists. Only a checkpoint needs every list, so most go from one to the next in a single task.
// The guard needs the shown list and DLM's at one request: the one stops wherever the guard might act, and the other never passes it.
import { requestCount, sliceBatch } from '../../core/batch.js';
import type { Batch, Cost, CostArrays } from '../../core/types.js';
import type { Member } from './member.js';
import { allowanceOf, bookDlm, type Field, isGuardDue, type Ledger } from './referee.js';
import { costsFrom, placeAfter } from './task.js';

/** auto's lists and its books. DLM's list is on this thread, since the cost of each of its requests is read. */
export interface Contest extends Field {
  members: readonly Member[];
  ledger: Ledger;
  /** Books what the shown list paid for some requests. */
  charge(requests: number, cost: Cost): void;
  /** Makes the switches that are due, and returns their inversions. */
  settle(): number;
}

/** The shown list reports after so many requests, so that DLM's can follow it meanwhile. */
const REPORT_EVERY = 16384;
const DLM_ACCESS = /* @__PURE__ */ new Float64Array(REPORT_EVERY);

/** A batch on its way through the lists. */
interface BatchState {
  lists: Contest;
  batch: Batch;
  longest: number;
  costs: CostArrays;
  /** By member: the requests that it has been given. */
  reached: number[];
  sum: Cost;
}

/** On return, members on other threads may still be reading the batch. */
export function serveLists(lists: Contest, batch: Batch, longest: number, costs: CostArrays): Cost {
  const { ledger } = lists;
  const state = {
    lists,
    batch,
    longest,
    costs,
    reached: lists.members.map(() => 0),
    sum: { access: 0, reorder: 0 },
  };
  for (let t = 0; t < requestCount(batch); ) {
    const end = placeAfter(batch, t, ledger.checkpoint - ledger.requests);
    t = serveUntilRuling(state, end);
    const switched = lists.settle();
    state.sum.reorder += switched;
    if (costs.reorder) costs.reorder[t - 1] += switched;
  }
  return state.sum;
}

/** Serves up to `end`, unless the guard may act before. Returns where the shown list and DLM's then stand. */
function serveUntilRuling(state: BatchState, end: number): number {
  const { lists, batch, longest, reached } = state;
  const { shown } = lists.ledger;
  // The guard's switch leaves a list behind, and the same end is then aimed for again.
  for (const i of reached.keys()) {
    if (i === shown || i === lists.dlm || reached[i] === end) continue;
    lists.members[i].begin({ batch: sliceBatch(batch, reached[i], end), longest, costs: {} });
    reached[i] = end;
  }
  do advanceShown(state, reached[shown], Math.min(reached[shown] + REPORT_EVERY, end));
  while (reached[shown] < end && !isGuardDue(lists.ledger, lists));
  advanceDlm(state, reached[shown]);
  return reached[shown];
}

function advanceShown(state: BatchState, start: number, end: number): void {
  const { lists, batch, longest, costs, reached, sum } = state;
  const { shown } = lists.ledger;
  let cost: Cost;
  if (shown === lists.dlm) {
    cost = advanceDlm(state, end, costsFrom(costs, start));
  } else {
    const task = { batch: sliceBatch(batch, start, end), longest, costs: costsFrom(costs, start) };
    const finish = lists.members[shown].begin({ ...task, allowance: allowanceOf(lists.ledger) });
    advanceDlm(state, start);
    const served = finish();
    reached[shown] += served.length;
    cost = served;
  }
  let requests = 0;
  for (let t = start; t < reached[shown]; t++) if (batch.offsets[t + 1] > batch.offsets[t]) requests++;
  lists.charge(requests, cost);
  sum.access += cost.access;
  sum.reorder += cost.reorder;
}

/** DLM's list is never more than REPORT_EVERY requests behind. */
function advanceDlm(state: BatchState, end: number, costs: CostArrays = {}): Cost {
  const { lists, batch, longest, reached } = state;
  const start = reached[lists.dlm];
  if (start === end) return { access: 0, reorder: 0 };
  const task = { batch: sliceBatch(batch, start, end), longest, costs: { ...costs, access: DLM_ACCESS } };
  const cost = lists.members[lists.dlm].begin(task)();
  reached[lists.dlm] = end;
  costs.access?.set(DLM_ACCESS.subarray(0, end - start));
  let longestAccess = 0;
  for (let i = 0; i < end - start; i++) if (DLM_ACCESS[i] > longestAccess) longestAccess = DLM_ACCESS[i];
  bookDlm(lists.ledger, lists, cost, longestAccess);
  return cost;
}
