import { type Baseline, insertionSort, UNITS } from './baseline.js';

/**
 * Time stamps under a Fenwick tree: O(log n) a fetch. A higher slot is nearer the front, so x is found without the
 * tree. The tree counts the holes, so a fetch is one update, and a budget that is at most ℓ needs no query.
 */
export class Fenwick implements Baseline {
  access = 0;
  reorder = 0;
  private readonly n: number;
  private readonly slotOf: Int32Array;
  /** -1 for a hole. Slots count from 1. */
  private readonly itemAt: Int32Array;
  private readonly tree: Int32Array;
  private readonly budgets: Float64Array;
  private readonly due = new Int32Array(16);
  private top: number;

  constructor(order: Uint32Array) {
    const n = order.length;
    this.n = this.top = n;
    this.slotOf = new Int32Array(n);
    this.itemAt = new Int32Array(2 * n + 17);
    this.tree = new Int32Array(2 * n + 17);
    this.budgets = new Float64Array(n);
    for (let i = 0; i < n; i++) {
      this.slotOf[order[i]] = n - i;
      this.itemAt[n - i] = order[i];
    }
  }

  private position(item: number): number {
    const { tree } = this;
    const slot = this.slotOf[item];
    let holesBelow = 0;
    for (let i = slot; i > 0; i &= i - 1) holesBelow += tree[i];
    return this.n - (slot - holesBelow) + 1;
  }

  private fetch(item: number): void {
    const { tree, slotOf, itemAt } = this;
    for (let i = slotOf[item]; i < tree.length; i += i & -i) tree[i]++;
    itemAt[slotOf[item]] = -1;
    slotOf[item] = ++this.top;
    itemAt[this.top] = item;
    this.budgets[item] = 0;
  }

  private compact(): void {
    const { slotOf, itemAt } = this;
    let packed = 0;
    for (let slot = 1; slot <= this.top; slot++) {
      const item = itemAt[slot];
      if (item < 0) continue;
      itemAt[++packed] = item;
      slotOf[item] = packed;
    }
    this.top = packed;
    this.tree.fill(0);
  }

  serve(items: ArrayLike<number>, start: number, end: number): void {
    const { slotOf, budgets, due } = this;
    if (this.top + end - start >= this.tree.length) this.compact();
    let x = items[start];
    for (let at = start + 1; at < end; at++) if (slotOf[items[at]] > slotOf[x]) x = items[at];
    const access = this.position(x);
    this.access += access;
    this.reorder += access - 1;
    this.fetch(x);

    const increment = access * (UNITS / (end - start));
    let count = 0;
    for (let at = start; at < end; at++) {
      const y = items[at];
      if (y === x) continue;
      budgets[y] += increment;
      if (budgets[y] > access * UNITS && budgets[y] >= this.position(y) * UNITS) due[count++] = y;
    }
    insertionSort(due, count, slotOf);
    for (let i = 0, fetched = 0; i < count; i++) {
      const position = this.position(due[i]);
      if (budgets[due[i]] < position * UNITS) continue;
      this.reorder += position - 1 - 2 * fetched++;
      this.fetch(due[i]);
    }
  }

  /** The first k items. */
  front(k: number): number[] {
    const items: number[] = [];
    for (let slot = this.top; slot > 0 && items.length < k; slot--) {
      if (this.itemAt[slot] >= 0) items.push(this.itemAt[slot]);
    }
    return items;
  }
}
