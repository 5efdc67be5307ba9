import type { Totals } from './types.js';

const SPILL_ABOVE = 2 ** 50;

/** Totals that never round. Sums run in doubles, and move into bigints long before they reach 2^53. */
export class Tally {
  #requests = 0;
  #access = 0;
  #reorder = 0;
  #spilled: Omit<Totals<bigint>, 'total'> | undefined;

  constructor(start?: Totals<bigint>) {
    if (start && (start.total > SPILL_ABOVE || start.requests > SPILL_ABOVE)) this.#spilled = start;
    else if (start) this.add(Number(start.requests), Number(start.access), Number(start.reorder));
  }

  /** Each amount must be an integer below 2^52. */
  add(requests: number, access: number, reorder: number): void {
    this.#requests += requests;
    this.#access += access;
    this.#reorder += reorder;
    if (this.#access + this.#reorder > SPILL_ABOVE) this.#spill();
  }

  #spill(): void {
    this.#spilled = this.exact;
    this.#requests = this.#access = this.#reorder = 0;
  }

  get exact(): Totals<bigint> {
    const requests = BigInt(this.#requests) + (this.#spilled?.requests ?? 0n);
    const access = BigInt(this.#access) + (this.#spilled?.access ?? 0n);
    const reorder = BigInt(this.#reorder) + (this.#spilled?.reorder ?? 0n);
    return { requests, access, reorder, total: access + reorder };
  }

  get nearest(): Totals {
    if (!this.#spilled) {
      return {
        requests: this.#requests,
        access: this.#access,
        reorder: this.#reorder,
        total: this.#access + this.#reorder,
      };
    }
    const { requests, access, reorder, total } = this.exact;
    return { requests: Number(requests), access: Number(access), reorder: Number(reorder), total: Number(total) };
  }
}

/** The number nearest to the sum, however large that is. */
export function exactSum(values: Uint32Array): number {
  const tally = new Tally();
  for (let i = 0; i < values.length; i++) tally.add(0, values[i], 0);
  return tally.nearest.total;
}
