// auto: every member serves each request on a list of its own, and the referee says which list is shown.
import { requestAt } from '../../core/batch.js';
import type { Batch, Cost, CostArrays, Move, Step } from '../../core/types.js';
import type { KernelList } from '../../kernel/list.js';
import type { CustomPolicy } from '../custom-policy.js';
import { ListRunner, type Start } from '../list-runner.js';
import { type AutoSettings, itemLimitOf } from '../options.js';
import { Runner, serveEach } from '../runner.js';
import type { ListState, Renumbering } from '../state.js';
import { AutoLists } from './lists.js';
import { LocalMember } from './member.js';
import { bookDlm, type Ledger } from './referee.js';
import { type Begin, serveLists } from './serve-lists.js';
import type { AutoStatus } from './status.js';
import { serveTask } from './task.js';

export class AutoRunner extends Runner {
  readonly maxItems: number;
  readonly classes: readonly CustomPolicy[];
  readonly members: ListRunner[];
  readonly #ledger: Ledger;
  readonly autoLists: AutoLists;

  constructor(
    readonly settings: AutoSettings,
    start: Start | ListState,
  ) {
    const saved = 'totals' in start ? start : undefined;
    super(saved?.totals);
    this.members = settings.members.map((member, i) => new ListRunner(member, saved?.parts[i] ?? start));
    const local = this.members.map((member) => new LocalMember(member));
    this.autoLists = new AutoLists(settings, local, this.tally, saved);
    this.#ledger = this.autoLists.ledger;
    this.maxItems = itemLimitOf(settings);
    this.classes = this.members.flatMap(({ classes }) => classes);
    this.followReferee();
  }

  get status(): AutoStatus {
    return this.autoLists.status;
  }

  /** Shows the list that the ledger names. */
  followReferee(): void {
    this.list = this.members[this.#ledger.shown].list;
  }

  get dlmList(): KernelList {
    return this.members[this.autoLists.dlm].list;
  }

  lists(): KernelList[] {
    return this.members.map(({ list }) => list);
  }

  replaceLists(lists: KernelList[]): void {
    for (const [i, member] of this.members.entries()) member.replaceLists([lists[i]]);
    this.followReferee();
  }

  state(renumbering?: Renumbering): ListState {
    return this.autoLists.stateWith(this.members.map((member) => member.state(renumbering)));
  }

  /** The steps of the policy classes, by member. If one throws, the others' steps are undone. */
  #stepClasses(request: ArrayLike<number>): (Step | undefined)[] {
    const steps: (Step | undefined)[] = [];
    this.isInPolicy = true;
    try {
      for (const { custom, list } of this.members)
        steps.push(custom && { ...custom.serve(list, request), fetched: custom.fetched });
    } catch (error) {
      for (const { custom, list } of this.members.slice(0, steps.length)) custom?.undo(list);
      throw error;
    } finally {
      this.isInPolicy = false;
    }
    for (const [i, step] of steps.entries()) {
      if (step) this.members[i].tally.add(Math.sign(step.access), step.access, step.reorder);
    }
    return steps;
  }

  #reserve(length: number): void {
    for (const { list } of this.members) if (length > list.readyFor) list.reserve(length);
  }

  #serveOne(request: ArrayLike<number>, moves?: Move[]): Cost {
    this.#reserve(request.length);
    const steps = this.classes.length > 0 ? this.#stepClasses(request) : undefined;
    let shown!: Cost;
    let dlm!: Cost;
    for (let i = 0; i < this.members.length; i++) {
      const isShown = i === this.#ledger.shown;
      const cost = steps?.[i] ?? (isShown && moves ? this.members[i].step(request) : this.members[i].serve(request));
      if (isShown) shown = cost;
      if (i === this.autoLists.dlm) dlm = cost;
    }
    if (moves) for (const move of (shown as Step).fetched) moves.push(move);
    this.autoLists.charge(Math.sign(shown.access), shown);
    bookDlm(this.#ledger, this.autoLists, dlm, dlm.access);
    const switched = this.autoLists.settle();
    this.followReferee();
    return { access: shown.access, reorder: shown.reorder + switched };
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
    const begin: Begin = (member, task) => {
      const served = serveTask(this.members[member], task);
      return () => served;
    };
    const sum = serveLists(this.autoLists, begin, batch, longest, costs);
    this.followReferee();
    return sum;
  }
}
