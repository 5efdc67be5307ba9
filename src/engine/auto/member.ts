// One of auto's lists, as the referee sees it. It may be on this thread or on another.
import type { Totals } from '../../core/types.js';
import type { ListRunner } from '../list-runner.js';
import type { Order } from './distance.js';

export interface Member extends Order {
  /** After all the tasks that it has been given. */
  totals(): Totals;
}

export class LocalMember implements Member {
  constructor(readonly runner: ListRunner) {}

  totals(): Totals {
    return this.runner.tally.nearest;
  }

  get size(): number {
    return this.runner.list.size;
  }

  get capacity(): number {
    return this.runner.list.capacity;
  }

  read(offset: number, count: number): Uint32Array {
    return this.runner.list.read(offset, count);
  }

  positionsOf(items: Uint32Array): Uint32Array {
    return items.map((item) => this.runner.list.position(item));
  }
}
