// One of auto's lists, as the referee sees it. It may be on this thread or on another.
import type { Totals } from '../../core/types.js';
import type { ListRunner } from '../list-runner.js';
import type { ListState, Renumbering } from '../state.js';
import type { Order } from './distance.js';
import { serveTask, type Task, type TaskCost } from './task.js';

export interface Member extends Order {
  /** Where it is on this thread. */
  readonly runner?: ListRunner;
  /** Begins a task, behind those that it has already, and returns what waits for the end. */
  begin(task: Task): () => TaskCost;
  /** After all the tasks that it has been given, as is `state`. */
  totals(): Totals;
  state(renumbering?: Renumbering): ListState;
}

export class LocalMember implements Member {
  constructor(readonly runner: ListRunner) {}

  begin(task: Task): () => TaskCost {
    const cost = serveTask(this.runner, task);
    return () => cost;
  }

  totals(): Totals {
    return this.runner.tally.nearest;
  }

  state(renumbering?: Renumbering): ListState {
    return this.runner.state(renumbering);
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
