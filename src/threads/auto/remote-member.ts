import type { Totals } from '../../core/types.js';
import type { Member } from '../../engine/auto/member.js';
import type { Task, TaskCost } from '../../engine/auto/task.js';
import type { ListState } from '../../engine/state.js';
import type { Helper } from '../helper.js';
import type { ListCalls } from './worker.js';

/** One of a helper's lists. `twin` is a list on this thread that has the same items. */
export class RemoteMember implements Member {
  constructor(
    private readonly helper: Helper<ListCalls>,
    private readonly index: number,
    private readonly twin: Member,
  ) {}

  begin(task: Task): () => TaskCost {
    return this.helper.call('serve', [this.index, task]).wait;
  }

  state(): ListState {
    return this.helper.call('state', [this.index]).wait();
  }

  totals(): Totals {
    return this.helper.call('totals', [this.index]).wait();
  }

  get size(): number {
    return this.twin.size;
  }

  read(offset: number, count: number): Uint32Array {
    return this.helper.call('read', [this.index, offset, count]).wait();
  }

  positionsOf(items: Uint32Array): Uint32Array {
    return this.helper.call('positionsOf', [this.index, items]).wait();
  }

  get capacity(): number {
    return this.twin.capacity;
  }
}
