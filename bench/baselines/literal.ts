import { type Baseline, insertionSort, UNITS } from './baseline.js';

/** Routine 1 as written, on a position map and an index map: O(n) a fetch. */
export class Literal implements Baseline {
  access = 0;
  reorder = 0;
  private readonly itemAt: Int32Array;
  private readonly indexOf: Int32Array;
  private readonly budgets: Float64Array;
  private readonly due = new Int32Array(16);

  constructor(order: Uint32Array) {
    this.itemAt = new Int32Array(order);
    this.indexOf = new Int32Array(order.length);
    for (let i = 0; i < order.length; i++) this.indexOf[order[i]] = i;
    this.budgets = new Float64Array(order.length);
  }

  private fetch(item: number): void {
    const { itemAt, indexOf } = this;
    for (let i = indexOf[item]; i > 0; i--) {
      const passed = itemAt[i - 1];
      itemAt[i] = passed;
      indexOf[passed] = i;
    }
    itemAt[0] = item;
    indexOf[item] = 0;
    this.budgets[item] = 0;
  }

  serve(items: ArrayLike<number>, start: number, end: number): void {
    const { indexOf, budgets, due } = this;
    let x = items[start];
    for (let at = start + 1; at < end; at++) if (indexOf[items[at]] < indexOf[x]) x = items[at];
    const access = indexOf[x] + 1;
    this.access += access;
    this.reorder += access - 1;
    this.fetch(x);

    const increment = access * (UNITS / (end - start));
    let count = 0;
    for (let at = start; at < end; at++) {
      const y = items[at];
      if (y === x) continue;
      budgets[y] += increment;
      if (budgets[y] >= (indexOf[y] + 1) * UNITS) due[count++] = y;
    }
    insertionSort(due, count, indexOf);
    for (let fetched = 0; count > 0; ) {
      const z = due[--count];
      if (budgets[z] < (indexOf[z] + 1) * UNITS) continue;
      this.reorder += indexOf[z] - 2 * fetched++;
      this.fetch(z);
    }
  }
}
