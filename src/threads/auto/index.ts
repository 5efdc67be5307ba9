// auto on several cores: DLM's list and the referee stay on this thread, and helpers take the other lists.
import { longestRequest, requestCount } from '../../core/batch.js';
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
import { sharedBatch } from '../pool.js';
import { Helper, RemoteMember } from './helper.js';

/** It serves as an Engine does, to the last digit, but takes no policy class and trusts its batches. */
export class SpreadAuto {
  readonly #helpers: Helper[];
  readonly #dlm: LocalMember;
  readonly #contest: Contest;
  readonly #maxItems: number;
  #room = sharedBatch(0, 0);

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

  serveBatch(batch: Batch): void {
    const { items, offsets } = batch;
    for (const helper of this.#helpers) helper.finish();
    if (items.length > this.#room.items.length || offsets.length > this.#room.offsets.length) {
      this.#room = sharedBatch(2 * requestCount(batch), 2 * items.length);
    }
    const shared = { items: this.#room.items, offsets: this.#room.offsets.subarray(0, offsets.length) };
    shared.items.set(items);
    shared.offsets.set(offsets);
    this.#contest.serveBatch(shared, longestRequest(batch), {});
  }

  state(): ListState {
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
