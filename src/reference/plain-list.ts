import type { Move } from '../core/types.js';
import { Rational } from './rational.js';

/** The paper's π and b, as an array and a map. */
export class PlainList {
  /** The budgets, or counts, that are not zero. */
  readonly budgets = new Map<number, Rational>();
  /** page's scores, or heat's τ where it is not zero. */
  readonly reals = new Map<number, number>();
  /** Items that a removal left due. They wait until they are next requested. */
  readonly waiting = new Set<number>();
  moves: Move[] = [];

  constructor(readonly items: number[]) {}

  position(item: number): number {
    return this.items.indexOf(item) + 1;
  }

  budget(item: number): Rational {
    return this.budgets.get(item) ?? Rational.ZERO;
  }

  raise(item: number, amount: Rational): void {
    this.budgets.set(item, this.budget(item).plus(amount));
  }

  /** Swaps the item with its neighbours until it stands at `to`. */
  move(item: number, to: number): void {
    const { items } = this;
    const from = this.position(item);
    const direction = Math.sign(to - from);
    for (let i = from - 1; i !== to - 1; i += direction) {
      items[i] = items[i + direction];
      items[i + direction] = item;
    }
    this.moves.push({ item, from, to });
  }
}

/** The adjacent swaps that turn one order into the other, counted by making them. */
export function swapsBetween(before: readonly number[], after: readonly number[]): number {
  const target = new Uint32Array(before.reduce((highest, item) => Math.max(highest, item + 1), 0));
  for (let i = 0; i < after.length; i++) target[after[i]] = i;
  const ranks = before.map((item) => target[item]);
  let swaps = 0;
  for (let i = 1; i < ranks.length; i++) {
    const rank = ranks[i];
    for (let j = i; j > 0 && ranks[j - 1] > rank; j--, swaps++) {
      ranks[j] = ranks[j - 1];
      ranks[j - 1] = rank;
    }
  }
  return swaps;
}
