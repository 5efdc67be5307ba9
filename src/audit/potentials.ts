import { ranksOf } from '../core/batch.js';

export const ALPHA = 2;

function level(position: number): number {
  return 31 - Math.clz32(position);
}

/** A list kept as two plain arrays. */
export class Mirror {
  readonly order: Uint32Array;
  readonly #ranks: Uint32Array;

  constructor(order: Uint32Array) {
    this.order = order.slice();
    this.#ranks = ranksOf(order);
  }

  position(item: number): number {
    return this.#ranks[item] + 1;
  }

  toFront(item: number): void {
    const rank = this.#ranks[item];
    this.order.copyWithin(1, 0, rank);
    this.order[0] = item;
    for (let i = 0; i <= rank; i++) this.#ranks[this.order[i]] = i;
  }
}

/** What a move to the front does to the items that it passes. */
interface Passing {
  /** The change in their Φ + Ψ. */
  change: bigint;
  /** Those whose Φ changed case. */
  switched: number[];
  /** By how much the worst of them exceed what Lemma 5, or in OFF's list Lemma 6, allows. */
  excesses: bigint[];
}

/**
 * Φ and Ψ of Section 3.2, exactly. β is a multiple of 1/2 and a budget one of 1/denominator, so every amount here
 * is an integer number of units, with `one` units to 1.
 */
export class Potentials {
  readonly beta: number;
  readonly gamma: number;
  readonly kappa: number;
  readonly one: bigint;
  /** Numerators over `denominator`. */
  readonly budgets: bigint[];

  constructor(
    readonly dlm: Mirror,
    readonly off: Mirror,
    r: number,
    readonly denominator: bigint,
  ) {
    this.gamma = 5 * r;
    this.beta = 7.5 * r + 5;
    this.kappa = level(6 * this.beta - 1) + 1;
    this.one = 2n * denominator;
    this.budgets = Array(dlm.order.length).fill(0n);
  }

  /** `amount` is a multiple of 1/2. */
  units(amount: number): bigint {
    return BigInt(2 * amount) * this.denominator;
  }

  #isSecond(position: number, offPosition: number): boolean {
    return level(position) > level(offPosition) + this.kappa;
  }

  #psi(position: number, offPosition: number): number {
    return level(position) < level(offPosition) + this.kappa ? 0 : 2 * this.beta * (position - (1 << level(position)));
  }

  #phi(item: number, position: number, offPosition: number): bigint {
    const budget = 2n * this.budgets[item];
    if (!this.#isSecond(position, offPosition)) return BigInt(ALPHA) * budget;
    return this.units(this.beta * position) - BigInt(this.gamma) * budget;
  }

  isSecondCase(item: number): boolean {
    return this.#isSecond(this.dlm.position(item), this.off.position(item));
  }

  phi(item: number): bigint {
    return this.#phi(item, this.dlm.position(item), this.off.position(item));
  }

  psi(item: number): bigint {
    return this.units(this.#psi(this.dlm.position(item), this.off.position(item)));
  }

  /** Φ + Ψ, from scratch. */
  total(): bigint {
    return this.budgets.reduce((sum, _, item) => sum + this.phi(item) + this.psi(item), 0n);
  }

  /** Moves an item to the front of one list. Few of the items that it passes change case, and only they need bigints. */
  toFront(list: Mirror, item: number): Passing {
    const isDlm = list === this.dlm;
    const switched: number[] = [];
    const excesses: bigint[] = [];
    let change = 0n;
    let plainChange = 0;
    let plainExcess = -Infinity;
    for (let i = list.position(item) - 2; i >= 0; i--) {
      const passed = list.order[i];
      const from = this.dlm.position(passed);
      const offFrom = this.off.position(passed);
      const to = isDlm ? from + 1 : from;
      const offTo = isDlm ? offFrom : offFrom + 1;
      const psi = this.#psi(to, offTo) - this.#psi(from, offFrom);
      const allowed = isDlm && level(from) >= level(offFrom) + this.kappa ? 3 * this.beta : 0;
      const isSecond = this.#isSecond(to, offTo);
      if (isSecond === this.#isSecond(from, offFrom)) {
        const both = psi + (isSecond && isDlm ? this.beta : 0);
        plainChange += both;
        plainExcess = Math.max(plainExcess, both - allowed);
      } else {
        const phi = this.#phi(passed, to, offTo) - this.#phi(passed, from, offFrom);
        change += phi + this.units(psi);
        excesses.push(...(isDlm ? [phi + this.units(psi - allowed)] : [phi, this.units(psi)]));
        switched.push(passed);
      }
    }
    if (plainExcess > -Infinity) excesses.push(this.units(plainExcess));
    list.toFront(item);
    return { change: change + this.units(plainChange), switched, excesses };
  }
}
