// The policy page: a list that is told visits, and that a full Ranker must leave time to learn.
import { visitOne } from '../kernel/serving.js';
import { ListRunner } from './list-runner.js';
import { recentPlaces } from './runner.js';

export class PageRunner extends ListRunner {
  override visit(shown: ArrayLike<number>, clicked: ArrayLike<number>): void {
    if (shown.length > 0) visitOne(this.list, shown, clicked, this.tally);
  }

  /** New keys wait at the rear for the next visit. */
  override recentItems(maxKeys: number, inHand: number): number[] {
    const { list } = this;
    const newcomers = Math.min(list.newcomers, recentPlaces(maxKeys) + inHand);
    return [...list.read(list.size - newcomers, newcomers)];
  }
}
