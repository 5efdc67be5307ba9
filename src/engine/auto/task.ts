// A part of a batch, for one of auto's lists.
import { requestCount, sliceBatch } from '../../core/batch.js';
import type { Batch, Cost, CostArrays } from '../../core/types.js';
import { serveMany } from '../../kernel/serving.js';
import type { ListRunner } from '../list-runner.js';
import { type Allowance, GUARD_PERIOD } from './referee.js';

export interface Task {
  batch: Batch;
  /** No request has more ids. */
  longest: number;
  costs: CostArrays;
  /** For the shown list, which stops where the guard might act. */
  allowance?: Allowance;
}

/** What a task cost, and how many of its requests were served, empty ones included. */
export interface TaskCost extends Cost {
  length: number;
}

/** Where the batch has had `requests` more that are not empty, or its end. */
export function placeAfter({ offsets }: Batch, start: number, requests: number): number {
  let t = start;
  for (let left = requests; left > 0 && t + 1 < offsets.length; t++) if (offsets[t + 1] > offsets[t]) left--;
  return t;
}

export function costsFrom({ access, reorder }: CostArrays, start: number): CostArrays {
  return { access: access?.subarray(start), reorder: reorder?.subarray(start) };
}

export function serveTask({ list, tally }: ListRunner, { batch, longest, costs, allowance }: Task): TaskCost {
  list.reserve(longest);
  const served = { access: 0, reorder: 0, length: 0 };
  const hasSpent = (): boolean =>
    allowance !== undefined && served.access + allowance.perInversion * served.reorder > allowance.amount;
  let run = allowance?.untilGuard;
  do {
    const start = served.length;
    served.length = run ? placeAfter(batch, start, run) : requestCount(batch);
    const cost = serveMany(list, sliceBatch(batch, start, served.length), longest, tally, costsFrom(costs, start));
    served.access += cost.access;
    served.reorder += cost.reorder;
    run = GUARD_PERIOD;
  } while (served.length < requestCount(batch) && !hasSpent());
  return served;
}
