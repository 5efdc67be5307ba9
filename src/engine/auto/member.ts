// One of auto's lists, as the contest sees it. It may be served on this thread or on another.
import { requestCount, sliceBatch } from '../../core/batch.js';
import type { Batch, Cost, CostArrays, Totals } from '../../core/types.js';
import type { ListRunner } from '../list-runner.js';
import type { Order } from './distance.js';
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
export interface Stint extends Cost {
  length: number;
}

export interface Member extends Order {
  /** Begins a task, behind those that it has already. The function that it returns waits for the end. */
  begin(task: Task): () => Stint;
  /** After all the tasks begun so far. */
  totals(): Totals;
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

export class LocalMember implements Member {
  constructor(readonly runner: ListRunner) {}

  begin({ batch, longest, costs, allowance }: Task): () => Stint {
    const stint = { access: 0, reorder: 0, length: 0 };
    const hasSpent = (): boolean =>
      allowance !== undefined && stint.access + allowance.perInversion * stint.reorder > allowance.amount;
    let run = allowance?.untilGuard;
    do {
      const start = stint.length;
      stint.length = run ? placeAfter(batch, start, run) : requestCount(batch);
      const cost = this.runner.serveBatch(sliceBatch(batch, start, stint.length), longest, costsFrom(costs, start));
      stint.access += cost.access;
      stint.reorder += cost.reorder;
      run = GUARD_PERIOD;
    } while (stint.length < requestCount(batch) && !hasSpent());
    return () => stint;
  }

  totals(): Totals {
    return this.runner.tally.nearest;
  }

  get size(): number {
    return this.runner.list.size;
  }

  get capacity(): number {
    return this.runner.list.capacity;
  }

  read(offset: number, count: number): Uint32Array {
    return this.runner.list.read(offset, count);
  }

  positionsOf(items: Uint32Array): Uint32Array {
    return items.map((item) => this.runner.list.position(item));
  }
}
