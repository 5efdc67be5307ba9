import type { Move } from '../core/types.js';
import type { Engine } from '../engine/engine.js';
import { Ledger } from './ledger.js';
import { ALPHA, Mirror, Potentials } from './potentials.js';

/**
 * Follows the kernel a step at a time. It charges a fetch π(z) - 1, as the proof does: never less than it costs.
 * A budget that the while loop clears within the step cannot be read, so it is worked out from the one before.
 */
export class Auditor {
  readonly potentials: Potentials;
  readonly ledger: Ledger;
  offlineCost = 0;
  /** The requested items that were in Φ's second case. */
  secondCase = 0;
  /** Φ + Ψ, kept up by its changes. */
  #potential: bigint;
  /** What the theorem allows DLM so far: the initial potential, and each stage's bound. */
  #allowance: bigint;

  constructor(
    private readonly engine: Engine,
    offOrder: Uint32Array,
    r: number,
    private readonly divisor: number | undefined,
  ) {
    this.potentials = new Potentials(
      new Mirror(engine.order()),
      new Mirror(offOrder),
      r,
      engine.exactBudget(0).denominator,
    );
    this.ledger = new Ledger(this.potentials.one);
    this.#potential = this.#allowance = this.potentials.total();
  }

  #checkSigns(items: Iterable<number>): void {
    const { potentials } = this;
    for (const item of items) {
      this.ledger.atMost('lemma4', 0n, potentials.phi(item));
      this.ledger.atMost('lemma4', 0n, potentials.psi(item));
    }
  }

  #setBudget(item: number, budget: bigint): void {
    const { potentials } = this;
    const before = potentials.phi(item);
    potentials.budgets[item] = budget;
    this.#potential += potentials.phi(item) - before;
  }

  /** Moves an item to the front of a list, and returns the change in Φ + Ψ without that of the item's own Φ. */
  #toFront(list: Mirror, item: number): bigint {
    const { potentials } = this;
    const phi = potentials.phi(item);
    const psi = potentials.psi(item);
    const passing = potentials.toFront(list, item);
    const change = passing.change + potentials.psi(item) - psi;
    this.#potential += change + potentials.phi(item) - phi;
    for (const excess of passing.excesses)
      this.ledger.atMost(list === potentials.dlm ? 'lemma5' : 'lemma6', excess, 0n);
    this.#checkSigns(passing.switched);
    return change;
  }

  /** Replays a fetch, checks Lemma 7, and returns its cost. */
  #fetch({ item, from }: Move): bigint {
    const { potentials, ledger } = this;
    ledger.agree(`the position of ${item}`, from, potentials.dlm.position(item));
    const cost = potentials.units(from - 1);
    ledger.atMost('lemma7', cost + this.#toFront(potentials.dlm, item), potentials.units(2 * from));
    this.#setBudget(item, this.engine.exactBudget(item).numerator);
    return cost;
  }

  /** The kernel's budgets after line 4. One that the while loop has since cleared is worked out as that line says. */
  #raiseBudgets(request: Uint32Array, access: number, fetched: Move[]): void {
    const { potentials, ledger } = this;
    const s = BigInt(this.divisor ?? request.length);
    const increment = (BigInt(access) * potentials.denominator + s - 1n) / s;
    const cleared = new Set(fetched.map(({ item }) => item));
    for (const item of request) {
      if (item === fetched[0].item) continue;
      const budget = cleared.has(item) ? potentials.budgets[item] + increment : this.engine.exactBudget(item).numerator;
      this.#setBudget(item, budget);
      ledger.atMost('observation2Within', 2n * budget, potentials.units(1.5 * potentials.dlm.position(item)));
    }
    this.#checkSigns(request);
  }

  /** Both pay their access, and DLM reorders. */
  firstStage(request: Uint32Array): void {
    const { potentials, ledger, engine } = this;
    const { dlm, off } = potentials;
    const accessIn = (list: Mirror): number =>
      request.reduce((least, item) => Math.min(least, list.position(item)), Infinity);
    ledger.step++;
    for (const item of request) if (potentials.isSecondCase(item)) this.secondCase++;
    const before = this.#potential;
    const { access, reorder, fetched } = engine.step(request);
    ledger.agree('the access cost', access, accessIn(dlm));

    let cost = potentials.units(access) + this.#fetch(fetched[0]);
    this.#raiseBudgets(request, access, fetched);
    const lazy = fetched.slice(1);
    for (const move of lazy) {
      const beforeFetch = this.#potential;
      const fetchCost = this.#fetch(move);
      ledger.atMost('lemma8', fetchCost + this.#potential - beforeFetch, 0n);
      cost += fetchCost;
    }
    const swaps = fetched.reduce((sum, { from }) => sum + from - 1, 0);
    ledger.agree('the reorder cost', reorder, swaps - lazy.length * (lazy.length - 1));
    for (const item of request) {
      ledger.agree(`the position of ${item}`, engine.position(item), dlm.position(item));
      ledger.atMost('observation2', 2n * potentials.budgets[item], potentials.units(dlm.position(item)));
    }

    const bound = potentials.units((3 + ALPHA) * 2 ** (potentials.kappa + 1)) * BigInt(accessIn(off));
    ledger.atMost('lemma9', cost + this.#potential - before, bound);
    this.offlineCost += accessIn(off);
    this.#allowance += bound;
  }

  /** OFF moves a requested item to its front. */
  secondStage(item: number): void {
    const { potentials } = this;
    const cost = potentials.off.position(item) - 1;
    if (cost === 0) return;
    const before = this.#potential;
    this.#toFront(potentials.off, item);
    this.#checkSigns([item]);
    const bound = (potentials.units(8 * potentials.beta) * BigInt(cost)) << BigInt(potentials.kappa);
    this.ledger.atMost('lemma12', this.#potential - before, bound);
    this.offlineCost += cost;
    this.#allowance += bound;
  }

  checkTheorem(name: 'theorem10' | 'theorem13'): void {
    this.ledger.atMost(name, this.engine.exactTotals.total * this.potentials.one, this.#allowance);
  }

  /** The steps looked only at the items that they touched. This shows that nothing else changed. */
  checkWholeState(): void {
    const { potentials, ledger, engine } = this;
    for (const [i, item] of engine.order().entries()) {
      ledger.agree(`the item at position ${i + 1}`, item, potentials.dlm.order[i]);
      ledger.agree(`the budget of ${item}`, engine.exactBudget(item).numerator, potentials.budgets[item]);
    }
    this.#checkSigns(potentials.dlm.order);
    if (potentials.total() !== this.#potential)
      ledger.failure ??= 'The changes of Φ + Ψ do not add up to its final value';
  }
}
