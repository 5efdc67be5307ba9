// heat and lazy-heat, as docs/policies.md gives them.
import type { PlainList } from './plain-list.js';
import { Rational } from './rational.js';

/** The t-th request, front-most first. */
export function heat(list: PlainList, request: number[], t: number, memory: number): void {
  const τ = (z: number): number => list.reals.get(z) ?? 0;
  const positions = request.map((z) => list.position(z));
  for (const [i, z] of request.entries()) {
    const w = i === 0 ? 1 : Math.sqrt(Math.sqrt(positions[0] / (positions[i] * request.length)));
    list.reals.set(z, Math.max(τ(z), t + 1 - 1 / (1 / (t + 1 - τ(z)) + w / memory)));
    let to = list.position(z);
    while (to > 1 && τ(list.items[to - 2]) < τ(z)) to--;
    if (to < list.position(z)) list.move(z, to);
  }
}

export function lazyHeat(shown: PlainList, target: PlainList, request: number[], t: number, memory: number): void {
  const access = shown.position(request[0]);
  const inTarget = request.toSorted((a, b) => target.position(a) - target.position(b));
  heat(target, inTarget, t, memory);
  const [x] = inTarget;
  const p = target.position(x);
  shown.raise(x, new Rational(Math.max(0, access - p)));
  const distance = shown.position(x) - p;
  if (!shown.budget(x).isAtLeast(2 * distance)) return;
  shown.budgets.delete(x);
  if (distance > 0) shown.move(x, p);
}
