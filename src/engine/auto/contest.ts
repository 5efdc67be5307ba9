// Serves a batch on all of auto's lists, wherever they are, and calls the referee when a switch may be due.
import { requestCount, sliceBatch } from '../../core/batch.js';
import type { Tally } from '../../core/tally.js';
import type { Batch, Cost, CostArrays } from '../../core/types.js';
import { type AutoSettings, isPlainDlm } from '../options.js';
import type { ListState } from '../state.js';
import { distanceBetween } from './distance.js';
import { costsFrom, type Member, placeAfter } from './member.js';
import { allowanceOf, bookDlm, bookShown, type Field, isGuardDue, type Ledger, newLedger, rule } from './referee.js';
import type { AutoStatus } from './status.js';

/** The shown list reports after so many requests, so that DLM's can follow it meanwhile. */
const STINT = 16384;
const DLM_ACCESS = new Float64Array(STINT);

/** A batch on its way through the lists. */
interface Course {
  batch: Batch;
  longest: number;
  costs: CostArrays;
  /** By member: the requests that it has been given. */
  reached: number[];
  sum: Cost;
}

/**
 * Only a checkpoint needs every list, so the others go from one to the next in a single task. The guard needs the shown
 * list and DLM's at the same request: the one stops wherever the guard might act, and the other never passes it.
 */
export class Contest implements Field {
  readonly ledger: Ledger;
  readonly dlm: number;

  /** DLM's list must be on this thread, since the cost of each of its requests is read. */
  constructor(
    settings: AutoSettings,
    readonly members: readonly Member[],
    readonly tally: Tally,
    saved?: ListState,
  ) {
    const names = settings.members.map(({ name }) => name);
    this.ledger = saved ? JSON.parse(saved.policyState) : newLedger(settings.objective, names);
    this.dlm = settings.members.findIndex(isPlainDlm);
  }

  get status(): AutoStatus {
    const { objective, names, shown, switches } = this.ledger;
    const candidates = this.members.map((member, i) => ({ name: names[i], ...member.totals() }));
    return { objective, shown: names[shown], candidates, switches: switches.map((one) => ({ ...one })) };
  }

  /** The state of the whole, from the members' own. */
  stateWith(parts: ListState[]): ListState {
    const policyState = JSON.stringify(this.ledger);
    return { ...parts[this.ledger.shown], kind: 'auto', parameter: 0, totals: this.tally.exact, policyState, parts };
  }

  costs(): number[] {
    return this.members.map((member) => member.totals()[this.ledger.objective]);
  }

  distance(a: number, b: number, limit?: number): number {
    return distanceBetween(this.members[a], this.members[b], limit);
  }

  /** Books what the shown list paid for some requests. */
  charge(requests: number, cost: Cost): void {
    bookShown(this.ledger, this, requests, cost);
    this.tally.add(requests, cost.access, cost.reorder);
  }

  /** Makes the switches that are due, and returns their inversions. */
  settle(): number {
    const reorder = rule(this.ledger, this);
    this.tally.add(0, 0, reorder);
    return reorder;
  }

  /** On return, members on other threads may still be reading the batch. */
  serveBatch(batch: Batch, longest: number, costs: CostArrays): Cost {
    const { ledger } = this;
    const course = { batch, longest, costs, reached: this.members.map(() => 0), sum: { access: 0, reorder: 0 } };
    for (let t = 0; t < requestCount(batch); ) {
      const end = placeAfter(batch, t, ledger.checkpoint - ledger.requests);
      t = this.#serveUntilRuling(course, end);
      const switched = this.settle();
      course.sum.reorder += switched;
      if (costs.reorder) costs.reorder[t - 1] += switched;
    }
    return course.sum;
  }

  /** Serves up to `end`, unless the guard may act before. Returns where the shown list and DLM's then stand. */
  #serveUntilRuling(course: Course, end: number): number {
    const { batch, longest, reached } = course;
    const { shown } = this.ledger;
    // The guard's switch leaves a list behind, and the same end is then aimed for again.
    for (const [i, member] of this.members.entries()) {
      if (i === shown || i === this.dlm || reached[i] === end) continue;
      member.begin({ batch: sliceBatch(batch, reached[i], end), longest, costs: {} });
      reached[i] = end;
    }
    do this.#advanceShown(course, reached[shown], Math.min(reached[shown] + STINT, end));
    while (reached[shown] < end && !isGuardDue(this.ledger, this));
    this.#advanceDlm(course, reached[shown]);
    return reached[shown];
  }

  #advanceShown(course: Course, start: number, end: number): void {
    const { batch, longest, costs, reached, sum } = course;
    const { shown } = this.ledger;
    let cost: Cost;
    if (shown === this.dlm) {
      cost = this.#advanceDlm(course, end, costsFrom(costs, start));
    } else {
      const task = { batch: sliceBatch(batch, start, end), longest, costs: costsFrom(costs, start) };
      const finish = this.members[shown].begin({ ...task, allowance: allowanceOf(this.ledger) });
      this.#advanceDlm(course, start);
      const stint = finish();
      reached[shown] += stint.length;
      cost = stint;
    }
    let requests = 0;
    for (let t = start; t < reached[shown]; t++) if (batch.offsets[t + 1] > batch.offsets[t]) requests++;
    this.charge(requests, cost);
    sum.access += cost.access;
    sum.reorder += cost.reorder;
  }

  /** DLM's list is never more than a stint behind. */
  #advanceDlm({ batch, longest, reached }: Course, end: number, costs: CostArrays = {}): Cost {
    const start = reached[this.dlm];
    if (start === end) return { access: 0, reorder: 0 };
    const task = { batch: sliceBatch(batch, start, end), longest, costs: { ...costs, access: DLM_ACCESS } };
    const cost = this.members[this.dlm].begin(task)();
    reached[this.dlm] = end;
    costs.access?.set(DLM_ACCESS.subarray(0, end - start));
    let longestAccess = 0;
    for (let i = 0; i < end - start; i++) if (DLM_ACCESS[i] > longestAccess) longestAccess = DLM_ACCESS[i];
    bookDlm(this.ledger, this, cost, longestAccess);
    return cost;
  }
}
