// The policy page: a list that is told visits, and whose new keys a full Ranker must leave time to prove themselves.
import type { Cost, Step } from '../core/types.js';
import { visitOne } from '../kernel/serving.js';
import { ListRunner, type Start } from './list-runner.js';
import type { ListSettings } from './options.js';
import { Rules, recentPlaces } from './runner.js';
import type { ListState, Renumbering } from './state.js';

export class PageRunner extends ListRunner {
  /** Under `maxKeys`: the items that were clicked last, the latest at the end. */
  #clicked: Set<number>;

  constructor(settings: ListSettings, start: Start | ListState) {
    super(settings, start);
    this.#clicked = new Set('policyState' in start && start.policyState ? JSON.parse(start.policyState) : []);
  }

  #noteClicks(items: ArrayLike<number>): void {
    if (this.maxKeys === undefined || this.rules < Rules.PageLearnsAttention) return;
    const clicked = this.#clicked;
    for (let i = 0; i < items.length; i++) {
      clicked.delete(items[i]);
      clicked.add(items[i]);
    }
    for (const item of clicked) {
      if (clicked.size <= recentPlaces(this.maxKeys)) break;
      clicked.delete(item);
    }
  }

  override visit(shown: ArrayLike<number>, clicked: ArrayLike<number>): void {
    if (shown.length > 0) visitOne(this.list, shown, clicked, this.tally);
    this.#noteClicks(clicked);
  }

  override serve(request: ArrayLike<number>): Cost {
    const cost = super.serve(request);
    this.#noteClicks(request);
    return cost;
  }

  override step(request: ArrayLike<number>): Step {
    const step = super.step(request);
    this.#noteClicks(request);
    return step;
  }

  /** Those clicked last, and new keys that wait at the rear for the next visit. */
  override recentItems(inHand: number): number[] {
    const { list } = this;
    const newcomers = Math.min(list.newcomers, recentPlaces(this.maxKeys as number) + inHand);
    return [...this.#clicked, ...list.read(list.size - newcomers, newcomers)];
  }

  override remove(item: number): void {
    super.remove(item);
    this.#clicked.delete(item);
  }

  #renumbered(renumbering?: Renumbering): number[] {
    const items = Uint32Array.from(this.#clicked);
    renumbering?.apply(items);
    return [...items];
  }

  override relocate(capacity: number, renumbering?: Renumbering): void {
    super.relocate(capacity, renumbering);
    this.#clicked = new Set(this.#renumbered(renumbering));
  }

  override state(renumbering?: Renumbering): ListState {
    const policyState = this.#clicked.size > 0 ? JSON.stringify(this.#renumbered(renumbering)) : '';
    return { ...super.state(renumbering), policyState };
  }
}
