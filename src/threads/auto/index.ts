// auto on several cores: DLM's list and the referee stay on this thread, and helpers take the other lists.
import type { Batch, Cost, CostArrays } from '../../core/types.js';
import { AutoRunner, startOfMember } from '../../engine/auto/auto-runner.js';
import { LocalMember } from '../../engine/auto/member.js';
import { ListRunner, type Start } from '../../engine/list-runner.js';
import { type AutoSettings, isPlainDlm } from '../../engine/options.js';
import type { ListState } from '../../engine/state.js';
import { Helper } from '../helper.js';
import { share } from '../pool.js';
import { RemoteMember } from './remote-member.js';
import type { ListCalls } from './worker.js';

/** It takes no policy class. An Engine over it can add items, serve batches, and give its top, totals and state. */
export class SpreadAuto extends AutoRunner {
  readonly #helpers: Helper<ListCalls>[];

  static async open(settings: AutoSettings, start: Start | ListState, threads: number): Promise<SpreadAuto> {
    const entry = new URL('./worker.js', import.meta.url);
    const length = Math.min(threads, settings.members.length - 1);
    const helpers = Array.from({ length }, () => new Helper<ListCalls>(entry, "serves auto's lists"));
    const started = Promise.all(helpers.map((helper) => helper.call('catchUp', []).settled()));
    const spread = new SpreadAuto(settings, start, helpers);
    await started;
    return spread;
  }

  private constructor(settings: AutoSettings, start: Start | ListState, helpers: Helper<ListCalls>[]) {
    const dlm = settings.members.findIndex(isPlainDlm);
    // In turn, which keeps the slow lists apart: the default candidates begin with them.
    const helperOf = (i: number): Helper<ListCalls> => helpers[(i - Number(i > dlm)) % helpers.length];
    for (const [i, member] of settings.members.entries()) {
      if (i !== dlm) helperOf(i).call('open', [i, member, startOfMember(start, i)]);
    }
    const local = new LocalMember(new ListRunner(settings.members[dlm], startOfMember(start, dlm)));
    const members = settings.members.map((_, i) => (i === dlm ? local : new RemoteMember(helperOf(i), i, local)));
    super(settings, start, members);
    this.#helpers = helpers;
  }

  override append(first: number, count: number): void {
    for (const helper of this.#helpers) helper.call('append', [first, count]);
    super.append(first, count);
  }

  /** The helpers may still be reading the batch on return, but no longer the one before. */
  override serveBatch({ items, offsets }: Batch, longest: number, costs: CostArrays): Cost {
    const earlier = this.#helpers.map((helper) => helper.call('catchUp', []).wait);
    const cost = super.serveBatch({ items: share(items), offsets: share(offsets) }, longest, costs);
    for (const wait of earlier) wait();
    return cost;
  }
}
