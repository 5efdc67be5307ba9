// auto: every member serves each request on a list of its own, and the referee says which list is shown.
import { requestAt, requestCount, sliceBatch } from '../../core/batch.js';
import type { Batch, Cost, CostArrays, Move, Step } from '../../core/types.js';
import type { KernelList } from '../../kernel/list.js';
import type { CustomPolicy } from '../custom-policy.js';
import { ListRunner, type Start } from '../list-runner.js';
import { type AutoSettings, isPlainDlm, itemLimitOf } from '../options.js';
import { Runner } from '../runner.js';
import type { ListState, Renumbering } from '../state.js';
import type { Undoable } from '../step-view.js';
import { distanceBetween } from './distance.js';
import {
  book,
  type Field,
  GUARD_PERIOD,
  guard,
  holdCheckpoint,
  type Ledger,
  newLedger,
  requestsUntilRuling,
} from './referee.js';
import type { AutoStatus } from './status.js';

/** DLM's access costs between two rulings. */
const DLM_ACCESS = new Float64Array(GUARD_PERIOD);

export class AutoRunner extends Runner implements Field {
  readonly maxItems: number;
  readonly classes: readonly CustomPolicy[];
  readonly dlm: number;
  readonly #members: ListRunner[];
  readonly #ledger: Ledger;

  constructor(
    readonly settings: AutoSettings,
    start: Start | ListState,
  ) {
    const saved = 'totals' in start ? start : undefined;
    super(saved?.totals);
    const { objective, members } = settings;
    this.#members = members.map((member, i) => new ListRunner(member, saved?.parts[i] ?? start));
    this.#ledger = saved
      ? JSON.parse(saved.policyState)
      : newLedger(
          objective,
          members.map(({ name }) => name),
        );
    this.maxItems = itemLimitOf(settings);
    this.classes = this.#members.flatMap(({ classes }) => classes);
    this.dlm = members.findIndex(isPlainDlm);
    this.list = this.#members[this.#ledger.shown].list;
  }

  get status(): AutoStatus {
    const { objective, names, shown, switches } = this.#ledger;
    const candidates = this.#members.map(({ tally }, i) => ({ name: names[i], ...tally.nearest }));
    return { objective, shown: names[shown], candidates, switches: switches.map((one) => ({ ...one })) };
  }

  costs(): number[] {
    return this.#members.map(({ tally }) => tally.nearest[this.#ledger.objective]);
  }

  distance(a: number, b: number, limit?: number): number {
    return distanceBetween(this.#members[a].list, this.#members[b].list, limit);
  }

  lists(): KernelList[] {
    return this.#members.map(({ list }) => list);
  }

  replaceLists(lists: KernelList[]): void {
    for (const [i, member] of this.#members.entries()) member.replaceLists([lists[i]]);
    this.list = lists[this.#ledger.shown];
  }

  state(renumbering?: Renumbering): ListState {
    const parts = this.#members.map((member) => member.state(renumbering));
    const policyState = JSON.stringify(this.#ledger);
    return { ...parts[this.#ledger.shown], kind: 'auto', parameter: 0, totals: this.tally.exact, policyState, parts };
  }

  /** Books served requests, and returns the inversions of the switches that follow them. */
  #settle(requests: number, shown: Cost, dlm: Cost, longestAccess: number, catchUp?: () => void): number {
    if (requests === 0) return 0;
    const ledger = this.#ledger;
    book(ledger, this, requests, shown, dlm, longestAccess);
    this.tally.add(requests, shown.access, shown.reorder);
    if (ledger.requests === ledger.checkpoint) catchUp?.();
    const reorder = holdCheckpoint(ledger, this) + guard(ledger, this);
    this.list = this.#members[ledger.shown].list;
    this.tally.add(0, 0, reorder);
    return reorder;
  }

  /** The steps of the policy classes, by member. If one throws, the others' steps are undone. */
  #stepClasses(request: ArrayLike<number>): (Step | undefined)[] {
    const done: (Undoable | undefined)[] = [];
    this.isInPolicy = true;
    try {
      for (const { custom, list } of this.#members) done.push(custom?.step(list, request));
    } catch (error) {
      for (const one of done) one?.undo();
      throw error;
    } finally {
      this.isInPolicy = false;
    }
    return done.map((one, i) => {
      if (one) this.#members[i].tally.add(Math.sign(one.step.access), one.step.access, one.step.reorder);
      return one?.step;
    });
  }

  #reserve(length: number): void {
    for (const { list } of this.#members) if (length > list.readyFor) list.reserve(length);
  }

  #serveOne(request: ArrayLike<number>, moves?: Move[]): Cost {
    this.#reserve(request.length);
    const steps = this.classes.length > 0 ? this.#stepClasses(request) : undefined;
    let shown!: Cost;
    let dlm!: Cost;
    for (let i = 0; i < this.#members.length; i++) {
      const isShown = i === this.#ledger.shown;
      const cost = steps?.[i] ?? (isShown && moves ? this.#members[i].step(request) : this.#members[i].serve(request));
      if (isShown) shown = cost;
      if (i === this.dlm) dlm = cost;
    }
    if (moves) for (const move of (shown as Step).fetched) moves.push(move);
    const switched = this.#settle(Math.sign(shown.access), shown, dlm, dlm.access);
    return { access: shown.access, reorder: shown.reorder + switched };
  }

  serve(request: ArrayLike<number>): Cost {
    return this.#serveOne(request);
  }

  step(request: ArrayLike<number>): Step {
    const fetched: Move[] = [];
    return { ...this.#serveOne(request, fetched), fetched };
  }

  /**
   * The shown list and DLM's go in step, from ruling to ruling. The other lists catch up in long runs, at a checkpoint
   * and at the end. Policy classes go first, a request at a time, since they may throw.
   */
  serveBatch(batch: Batch, longest: number, costs: CostArrays): Cost {
    const [members, ledger, count] = [this.#members, this.#ledger, requestCount(batch)];
    const reached = members.map(() => 0);
    const sum = { access: 0, reorder: 0 };
    let t = 0;

    const advance = (i: number, arrays: CostArrays): Cost => {
      const part = sliceBatch(batch, reached[i], t);
      reached[i] = t;
      return members[i].serveBatch(part, longest, arrays);
    };
    const catchUp = (): void => {
      for (let i = 0; i < members.length; i++) if (!members[i].custom && reached[i] < t) advance(i, {});
    };
    const stepClassesTo = (end: number, shown: Cost): void => {
      for (; t < end; t++) {
        const step = this.#stepClasses(requestAt(batch, t))[ledger.shown];
        if (!step) continue;
        shown.access += step.access;
        shown.reorder += step.reorder;
        if (costs.access) costs.access[t] = step.access;
        if (costs.reorder) costs.reorder[t] = step.reorder;
      }
    };
    const finishFrom = (first: number, byClass: Cost): void => {
      const arrays = { access: costs.access?.subarray(first), reorder: costs.reorder?.subarray(first) };
      const isDlmShown = ledger.shown === this.dlm;
      const dlm = advance(this.dlm, { access: DLM_ACCESS, reorder: isDlmShown ? arrays.reorder : undefined });
      if (isDlmShown) arrays.access?.set(DLM_ACCESS.subarray(0, t - first));
      const shown = isDlmShown ? dlm : members[ledger.shown].custom ? byClass : advance(ledger.shown, arrays);
      let [requests, longestAccess] = [0, 0];
      for (let i = 0; i < t - first; i++) {
        if (DLM_ACCESS[i] > 0) requests++;
        if (DLM_ACCESS[i] > longestAccess) longestAccess = DLM_ACCESS[i];
      }
      const switched = this.#settle(requests, shown, dlm, longestAccess, catchUp);
      if (switched > 0 && costs.reorder) costs.reorder[t - 1] += switched;
      sum.access += shown.access;
      sum.reorder += shown.reorder + switched;
    };

    this.#reserve(longest);
    try {
      while (t < count) {
        const [first, end] = [t, Math.min(count, t + requestsUntilRuling(ledger))];
        const byClass = { access: 0, reorder: 0 };
        try {
          if (this.classes.length > 0) stepClassesTo(end, byClass);
          t = end;
        } finally {
          finishFrom(first, byClass);
        }
      }
    } finally {
      catchUp();
    }
    return sum;
  }
}
