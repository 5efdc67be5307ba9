/// <reference lib="esnext.disposable" preserve="true" />
import type { Totals } from '../core/types.js';
import { AutoRunner, type AutoStatus } from './auto/auto-runner.js';
import type { Runner } from './runner.js';

function refuseUse(runner: Runner | undefined): never {
  throw new Error(
    runner ? 'A policy may use its list only through the `list` that serve() gets' : 'This list has been disposed',
  );
}

/** The part of the API that Engine and Ranker have in common: size, totals and disposal. */
export abstract class ServedList {
  #runner: Runner | undefined;

  /** @internal */
  constructor(runner: Runner) {
    this.#runner = runner;
  }

  /** @internal */
  protected checkOpen(): void {
    if (!this.#runner || this.#runner.isInPolicy) refuseUse(this.#runner);
  }

  /** @internal */
  protected get runner(): Runner {
    const runner = this.#runner;
    return runner && !runner.isInPolicy ? runner : refuseUse(runner);
  }

  /** The number of items. */
  get size(): number {
    return this.runner.list.size;
  }

  /** Past 2^53 these are the nearest numbers to `exactTotals`. */
  get totals(): Totals {
    return this.runner.tally.nearest;
  }

  get exactTotals(): Totals<bigint> {
    return this.runner.tally.exact;
  }

  /** Under `auto`: which candidate is shown, what each has cost, and the switches so far. */
  get auto(): AutoStatus | undefined {
    const { runner } = this;
    return runner instanceof AutoRunner ? runner.status : undefined;
  }

  /** Frees the list's memory now, rather than after it is collected. Any later use throws. */
  dispose(): void {
    if (this.#runner) this.runner.release();
    this.#runner = undefined;
  }

  [Symbol.dispose](): void {
    this.dispose();
  }
}
