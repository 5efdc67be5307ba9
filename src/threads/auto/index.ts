// auto on several cores: DLM's list and the referee stay on this thread, and helpers take the other lists.
import { longestRequest } from '../../core/batch.js';
import { checkInteger, checkPage } from '../../core/checks.js';
import { Tally } from '../../core/tally.js';
import type { Batch, Cost, Totals } from '../../core/types.js';
import { AutoLists } from '../../engine/auto/lists.js';
import { LocalMember } from '../../engine/auto/member.js';
import { type Begin, serveLists } from '../../engine/auto/serve-lists.js';
import type { AutoStatus } from '../../engine/auto/status.js';
import { serveTask } from '../../engine/auto/task.js';
import { ListRunner, type Start } from '../../engine/list-runner.js';
import { type AutoSettings, isPlainDlm, itemLimitOf } from '../../engine/options.js';
import type { ListState } from '../../engine/state.js';
import { Helper } from '../helper.js';
import { share } from '../pool.js';
import { RemoteMember } from './remote-member.js';
import type { ListCalls } from './worker.js';

/** It serves as an Engine does, to the last digit, but takes no policy class and trusts its batches. */
export class SpreadAuto {
  readonly #helpers: Helper<ListCalls>[];
  readonly #started: Promise<unknown>;
  readonly #dlm: LocalMember;
  readonly #lists: AutoLists;
  readonly #maxItems: number;

  static async open(settings: AutoSettings, start: Start | ListState, threads: number): Promise<SpreadAuto> {
    const spread = new SpreadAuto(settings, start, Math.min(threads, settings.members.length - 1));
    await spread.#started;
    return spread;
  }

  private constructor(settings: AutoSettings, start: Start | ListState, threads: number) {
    const saved = 'totals' in start ? start : undefined;
    const dlm = settings.members.findIndex(isPlainDlm);
    const entry = new URL('./worker.js', import.meta.url);
    this.#helpers = Array.from({ length: threads }, () => new Helper(entry, "serves auto's lists"));
    this.#started = Promise.all(this.#helpers.map((helper) => helper.call('catchUp', []).settled()));
    // In turn, which keeps the slow lists apart: the default candidates begin with them.
    const helperOf = (i: number): Helper<ListCalls> => this.#helpers[(i - Number(i > dlm)) % threads];
    for (const [i, member] of settings.members.entries()) {
      if (i !== dlm) helperOf(i).call('open', [i, member, saved?.parts[i] ?? start]);
    }
    this.#dlm = new LocalMember(new ListRunner(settings.members[dlm], saved?.parts[dlm] ?? start));
    const members = settings.members.map((_, i) =>
      i === dlm ? this.#dlm : new RemoteMember(helperOf(i), i, this.#dlm),
    );
    this.#lists = new AutoLists(settings, members, new Tally(saved?.totals), saved);
    this.#maxItems = itemLimitOf(settings);
  }

  get size(): number {
    return this.#dlm.size;
  }

  add(count: number): void {
    const first = this.size;
    checkInteger('The number of items to add', count, 0, this.#maxItems - first);
    for (const member of this.#lists.members) {
      if (member instanceof RemoteMember) member.helper.call('append', [member.index, first, count]);
    }
    this.#dlm.runner.append(first, count);
  }

  readonly #begin: Begin = (index, task) => {
    const member = this.#lists.members[index];
    if (member instanceof RemoteMember) return member.helper.call('serve', [index, task]).wait;
    const served = serveTask(this.#dlm.runner, task);
    return () => served;
  };

  /** The helpers may still be reading the batch on return, but no longer the one before. */
  serveBatch({ items, offsets }: Batch): Cost {
    const batch = { items: share(items), offsets: share(offsets) };
    const earlier = this.#helpers.map((helper) => helper.call('catchUp', []).wait);
    const cost = serveLists(this.#lists, this.#begin, batch, longestRequest(batch), {});
    for (const wait of earlier) wait();
    return cost;
  }

  get exactTotals(): Totals<bigint> {
    return this.#lists.tally.exact;
  }

  get auto(): AutoStatus {
    return this.#lists.status;
  }

  top(k: number): Uint32Array {
    checkPage(k, 0);
    const { members, ledger } = this.#lists;
    return members[ledger.shown].read(0, Math.min(k, this.size));
  }

  toState(): ListState {
    const answers = this.#lists.members.map((member) =>
      member instanceof RemoteMember ? member.helper.call('state', [member.index]).wait : undefined,
    );
    const own = this.#dlm.runner.state();
    return this.#lists.stateWith(answers.map((answer) => answer?.() ?? own));
  }
}
