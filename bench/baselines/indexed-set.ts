import { OrderedSet } from 'js-sdsl';
import { type Baseline, UNITS } from './baseline.js';

/** Time stamps in js-sdsl's red-black tree, with its index on. A lower stamp is nearer the front. */
export class IndexedSet implements Baseline {
  access = 0;
  reorder = 0;
  private readonly stamps = new OrderedSet<number>([], (a, b) => a - b, true);
  private readonly stampOf: Int32Array;
  private readonly budgets: Float64Array;
  private lowest = 0;

  constructor(order: Uint32Array) {
    this.stampOf = new Int32Array(order.length);
    this.budgets = new Float64Array(order.length);
    for (let i = 0; i < order.length; i++) {
      this.stampOf[order[i]] = i;
      this.stamps.insert(i);
    }
  }

  private position(item: number): number {
    return this.stamps.find(this.stampOf[item]).index + 1;
  }

  private fetch(item: number): void {
    this.stamps.eraseElementByKey(this.stampOf[item]);
    this.stampOf[item] = --this.lowest;
    this.stamps.insert(this.lowest);
    this.budgets[item] = 0;
  }

  serve(items: ArrayLike<number>, start: number, end: number): void {
    const { stampOf, budgets } = this;
    let x = items[start];
    for (let at = start + 1; at < end; at++) if (stampOf[items[at]] < stampOf[x]) x = items[at];
    const access = this.position(x);
    this.access += access;
    this.reorder += access - 1;
    this.fetch(x);

    const due: number[] = [];
    for (let at = start; at < end; at++) {
      const y = items[at];
      if (y === x) continue;
      budgets[y] += access * (UNITS / (end - start));
      if (budgets[y] > access * UNITS && budgets[y] >= this.position(y) * UNITS) due.push(y);
    }
    let fetched = 0;
    for (const z of due.sort((a, b) => stampOf[b] - stampOf[a])) {
      const position = this.position(z);
      if (budgets[z] < position * UNITS) continue;
      this.reorder += position - 1 - 2 * fetched++;
      this.fetch(z);
    }
  }
}
