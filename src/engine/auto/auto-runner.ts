// auto: every member serves each request on a list of its own, and the referee says which list is shown.
import { requestAt } from '../../core/batch.js';
import type { Batch, Cost, CostArrays, Move, Step } from '../../core/types.js';
import type { KernelList } from '../../kernel/list.js';
import type { CustomPolicy } from '../custom-policy.js';
import { ListRunner, type Start } from '../list-runner.js';
import { type AutoSettings, isPlainDlm, itemLimitOf } from '../options.js';
import { Rules, Runner, recentPlaces, serveEach } from '../runner.js';
import type { ListState, Renumbering } from '../state.js';
import { distanceBetween } from './distance.js';
import { fade } from './fading.js';
import { LocalMember, type Member } from './member.js';
import { bookDlm, bookShown, type Ledger, newLedger, rule } from './referee.js';
import { type Contest, serveLists } from './serve-lists.js';
import type { AutoStatus } from './status.js';

/** How the member at a place begins. */
export function startOfMember(start: Start | ListState, index: number): Start | ListState {
  return 'parts' in start ? start.parts[index] : start;
}

function localMembers(settings: AutoSettings, start: Start | ListState): Member[] {
  return settings.members.map((member, i) => new LocalMember(new ListRunner(member, startOfMember(start, i))));
}

export class AutoRunner extends Runner implements Contest {
  readonly maxItems: number;
  readonly classes: readonly CustomPolicy[];
  readonly ledger: Ledger;
  readonly dlm: number;
  /** Those on this thread. Only a batch can be served if that is not all of them. */
  readonly #runners: ListRunner[];

  /** Of the `members`, DLM's must be on this thread. */
  constructor(
    readonly settings: AutoSettings,
    start: Start | ListState,
    readonly members = localMembers(settings, start),
  ) {
    const saved = 'totals' in start ? start : undefined;
    super(saved?.totals);
    const names = settings.members.map(({ name }) => name);
    this.ledger = saved ? JSON.parse(saved.policyState) : newLedger(settings.objective, names);
    this.dlm = settings.members.findIndex(isPlainDlm);
    this.#runners = members.flatMap(({ runner }) => runner ?? []);
    this.maxItems = itemLimitOf(settings);
    this.classes = this.#runners.flatMap(({ classes }) => classes);
    this.#followReferee();
  }

  override get auto(): AutoStatus {
    const { objective, names, shown, switches } = this.ledger;
    const candidates = this.members.map((member, i) => ({ name: names[i], ...member.totals() }));
    return { objective, shown: names[shown], candidates, switches: switches.map((one) => ({ ...one })) };
  }

  get #dlmList(): KernelList {
    return (this.members[this.dlm].runner as ListRunner).list;
  }

  /** Shows the list that the ledger names. If that is on another thread, DLM's stands in for its size. */
  #followReferee(): void {
    this.list = this.members[this.ledger.shown].runner?.list ?? this.#dlmList;
  }

  override read(offset: number, count: number): Uint32Array {
    return this.members[this.ledger.shown].read(offset, count);
  }

  lists(): KernelList[] {
    return this.#runners.map(({ list }) => list);
  }

  replaceLists(lists: KernelList[]): void {
    for (const [i, runner] of this.#runners.entries()) runner.replaceLists([lists[i]]);
    this.#followReferee();
  }

  state(renumbering?: Renumbering): ListState {
    const parts = this.members.map((member) => member.state(renumbering));
    const policyState = JSON.stringify(this.ledger);
    const shown = { ...parts[this.ledger.shown], stats: undefined };
    return { ...shown, kind: 'auto', parameter: 0, totals: this.tally.exact, policyState, parts };
  }

  override recentItems(): number[] {
    return this.rules < Rules.AutoSparesKeys ? [] : [...this.#dlmList.read(0, recentPlaces(this.maxKeys as number))];
  }

  override afterEviction(): void {
    if (this.rules < Rules.AutoSparesKeys) return;
    try {
      for (const runner of this.#runners) fade(runner, this.tally.nearest.requests + 1);
    } finally {
      this.#followReferee();
    }
  }

  costs(): number[] {
    return this.members.map((member) => member.totals()[this.ledger.objective]);
  }

  distance(a: number, b: number, limit?: number): number {
    return distanceBetween(this.members[a], this.members[b], limit);
  }

  charge(requests: number, cost: Cost): void {
    bookShown(this.ledger, this, requests, cost);
    this.tally.add(requests, cost.access, cost.reorder);
  }

  settle(): number {
    const reorder = rule(this.ledger, this);
    this.tally.add(0, 0, reorder);
    this.#followReferee();
    return reorder;
  }

  /** The steps of the policy classes, by member. If one throws, the others' steps are undone. */
  #stepClasses(request: ArrayLike<number>): (Step | undefined)[] {
    const steps: (Step | undefined)[] = [];
    this.isInPolicy = true;
    try {
      for (const { custom, list } of this.#runners) {
        steps.push(custom && { ...custom.serve(list, request), fetched: custom.fetched });
      }
    } catch (error) {
      for (const { custom, list } of this.#runners.slice(0, steps.length)) custom?.undo(list);
      throw error;
    } finally {
      this.isInPolicy = false;
    }
    for (const [i, step] of steps.entries()) {
      if (step) this.#runners[i].tally.add(Math.sign(step.access), step.access, step.reorder);
    }
    return steps;
  }

  #reserve(length: number): void {
    for (const { list } of this.#runners) if (length > list.readyFor) list.reserve(length);
  }

  #serveOne(request: ArrayLike<number>, moves?: Move[]): Cost {
    const runners = this.#runners;
    this.#reserve(request.length);
    const steps = this.classes.length > 0 ? this.#stepClasses(request) : undefined;
    let shown!: Cost;
    let dlm!: Cost;
    for (let i = 0; i < runners.length; i++) {
      const isShown = i === this.ledger.shown;
      const cost = steps?.[i] ?? (isShown && moves ? runners[i].step(request) : runners[i].serve(request));
      if (isShown) shown = cost;
      if (i === this.dlm) dlm = cost;
    }
    if (moves) for (const move of (shown as Step).fetched) moves.push(move);
    this.charge(Math.sign(shown.access), shown);
    bookDlm(this.ledger, this, dlm, dlm.access);
    return { access: shown.access, reorder: shown.reorder + this.settle() };
  }

  serve(request: ArrayLike<number>): Cost {
    return this.#serveOne(request);
  }

  step(request: ArrayLike<number>): Step {
    const fetched: Move[] = [];
    return { ...this.#serveOne(request, fetched), fetched };
  }

  serveBatch(batch: Batch, longest: number, costs: CostArrays): Cost {
    if (this.classes.length > 0) return serveEach(batch, costs, (t) => this.serve(requestAt(batch, t)));
    this.#reserve(longest);
    return serveLists(this, batch, longest, costs);
  }
}
