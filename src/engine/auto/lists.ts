// auto's lists, wherever they are, with the ledger and the totals of what is shown.
import type { Tally } from '../../core/tally.js';
import type { Cost } from '../../core/types.js';
import { type AutoSettings, isPlainDlm } from '../options.js';
import type { ListState } from '../state.js';
import { distanceBetween } from './distance.js';
import type { Member } from './member.js';
import { bookShown, type Field, type Ledger, newLedger, rule } from './referee.js';
import type { AutoStatus } from './status.js';

export class AutoLists implements Field {
  readonly ledger: Ledger;
  readonly dlm: number;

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
    const shown = { ...parts[this.ledger.shown], stats: undefined };
    return { ...shown, kind: 'auto', parameter: 0, totals: this.tally.exact, policyState, parts };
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
}
