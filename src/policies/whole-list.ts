// Helpers of the policies that compute a whole order after each request.
import { ArgumentError } from '../core/errors.js';
import type { PolicyContext, PolicyList } from '../engine/policy.js';

export function arrange(list: PolicyList, order: ArrayLike<number>): void {
  for (let i = 0; i < order.length; i++) list.move(order[i], i + 1);
}

/** Uniform on (0, 1), from the list's generator. */
export function randomFraction(list: PolicyList): number {
  return (list.random(2 ** 31) + 0.5) / 2 ** 31;
}

export function checkUnchanged(name: string, list: PolicyList, n: number): void {
  if (list.size !== n)
    throw new ArgumentError(`${name} needs a list that keeps its ${n} items, but it has ${list.size}`);
}

export function knownRequestSize(name: string, { n, r }: PolicyContext): number {
  if (r === undefined) throw new ArgumentError(`${name} needs the option r, the size of the largest request`);
  return Math.min(r, n);
}

function* subsets(items: readonly number[], size: number, from = 0): Generator<number[]> {
  if (size === 0) yield [];
  else {
    for (let i = from; i + size <= items.length; i++) {
      for (const rest of subsets(items, size - 1, i + 1)) yield [items[i], ...rest];
    }
  }
}

/** Builds an order by appending, again and again, the r unplaced items whose set costs least. */
export function roundBySets(n: number, r: number, costOf: (set: number[]) => number): number[] {
  const order: number[] = [];
  let unplaced = [...Array(n).keys()];
  while (unplaced.length > r) {
    let best: number[] = [];
    let least = Infinity;
    for (const set of subsets(unplaced, r)) {
      const cost = costOf(set);
      if (cost < least) [best, least] = [set, cost];
    }
    order.push(...best);
    unplaced = unplaced.filter((item) => !best.includes(item));
  }
  return [...order, ...unplaced];
}
