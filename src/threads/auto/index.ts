// auto on several cores: DLM's list and the referee stay on this thread, and helpers take the other lists.
import { BatchBuilder, longestRequest } from '../../core/batch.js';
import { checkInteger } from '../../core/checks.js';
import { Tally } from '../../core/tally.js';
import type { Batch } from '../../core/types.js';
import { stateOfAuto } from '../../engine/auto/auto-runner.js';
import { Contest } from '../../engine/auto/contest.js';
import { LocalMember } from '../../engine/auto/member.js';
import type { Engine } from '../../engine/engine.js';
import { ListRunner } from '../../engine/list-runner.js';
import { isPlainDlm, itemLimitOf } from '../../engine/options.js';
import { savedSettings } from '../../engine/start.js';
import type { ListState } from '../../engine/state.js';
import { share, sharedBatch } from '../pool.js';
import { Helper, RemoteMember } from './helper.js';

/** The shown list's thread idles between batches, so they are made long. */
const GATHERED_IDS = 3 * 2 ** 17;

/** It serves as an Engine does, to the last digit, but takes no policy class and trusts its batches. */
export class SpreadAuto {
  readonly #helpers: Helper[];
  readonly #dlm: LocalMember;
  readonly #contest: Contest;
  readonly #maxItems: number;
  readonly #rooms = [0, 1].map(() => sharedBatch(2 * GATHERED_IDS, 2 * GATHERED_IDS));
  #gathered = new BatchBuilder(this.#rooms[0]);

  /** Takes over the lists of `engine`, which is disposed of. */
  static async from(engine: Engine, threads: number): Promise<SpreadAuto> {
    const others = (engine.auto?.candidates.length ?? 0) - 1;
    const helpers = Array.from({ length: Math.min(threads, others) }, () => new Helper());
    try {
      const state = engine.toState();
      engine.dispose();
      await Promise.all(helpers.map(({ ready }) => ready));
      return new SpreadAuto(state, helpers);
    } catch (error) {
      for (const helper of helpers) helper.close();
      throw error;
    }
  }

  private constructor(state: ListState, helpers: Helper[]) {
    const dlm = state.parts.findIndex(isPlainDlm);
    // In turn, which keeps the slow lists apart: the default candidates begin with them.
    const helperOf = (i: number): Helper => helpers[(i - Number(i > dlm)) % helpers.length];
    for (const [i, part] of state.parts.entries()) if (i !== dlm) helperOf(i).call('open', i, part);
    this.#helpers = helpers;
    this.#dlm = new LocalMember(new ListRunner({ kind: 'dlm', parameter: 0 }, state.parts[dlm]));
    const members = state.parts.map((_, i) => (i === dlm ? this.#dlm : new RemoteMember(helperOf(i), i, this.#dlm)));
    this.#contest = new Contest(JSON.parse(state.policyState), new Tally(state.totals), members, dlm);
    this.#maxItems = itemLimitOf(savedSettings(state));
  }

  get size(): number {
    return this.#dlm.size;
  }

  add(count: number): void {
    const first = this.size;
    checkInteger('The number of items to add', count, 0, this.#maxItems - first);
    for (const member of this.#contest.members) {
      if (member instanceof RemoteMember) member.helper.call('append', member.index, first, count);
    }
    this.#dlm.runner.append(first, count);
  }

  /** It may wait for more batches. Items added meanwhile stand at the rear, where they change no cost. */
  serveBatch(batch: Batch): void {
    this.#gathered.addBatch(batch);
    if (this.#gathered.view().items.length >= GATHERED_IDS) this.#serveGathered();
  }

  /** The helpers may still be reading one room while the other is filled. */
  #serveGathered(): void {
    const { items, offsets } = this.#gathered.view();
    const batch = { items: share(items), offsets: share(offsets) };
    const earlier = this.#helpers.map((helper) => helper.call('catchUp'));
    this.#contest.serveBatch(batch, longestRequest(batch), {});
    for (const wait of earlier) wait();
    this.#gathered = new BatchBuilder(this.#rooms.reverse()[0]);
  }

  state(): ListState {
    this.#serveGathered();
    const { members, ledger, tally } = this.#contest;
    const answers = members.map((member) =>
      member instanceof RemoteMember ? member.helper.call('state', member.index) : undefined,
    );
    const own = this.#dlm.runner.state();
    return stateOfAuto(
      ledger,
      tally,
      answers.map((answer) => answer?.() ?? own),
    );
  }

  close(): void {
    for (const helper of this.#helpers) helper.close();
    this.#dlm.runner.release();
  }
}
