// DLM as Basiak, Bienkowski and Tatarczuk give it. The numbers are those of their lines.
import type { PlainList } from './plain-list.js';
import { Rational } from './rational.js';

/** Routine 1. */
function fetch(list: PlainList, z: number): void {
  list.move(z, 1); // 1, 2
  list.budgets.delete(z); // 3
}

/** The paper lets the loop take any z with b(z) ≥ π(z). This takes the rear-most. */
function rearMostDue(list: PlainList): number | undefined {
  return [...list.budgets.keys()]
    .filter((z) => !list.waiting.has(z) && list.budget(z).isAtLeast(list.position(z)))
    .sort((a, b) => list.position(b) - list.position(a))[0];
}

/** Algorithm 2, on a request sorted by position. With a divisor c it is DLM_c. */
export function dlm(list: PlainList, [x, ...ys]: number[], divisor?: number): void {
  const s = 1 + ys.length;
  const ℓ = list.position(x); // 1
  fetch(list, x); // 2
  for (const y of ys) list.raise(y, new Rational(ℓ, divisor ?? s)); // 3, 4
  for (let z = rearMostDue(list); z !== undefined; z = rearMostDue(list)) fetch(list, z); // 5, 6
}
