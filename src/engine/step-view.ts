import { checkInteger, isId } from '../core/checks.js';
import { ArgumentError } from '../core/errors.js';
import { describe } from '../core/text.js';
import type { Move } from '../core/types.js';
import type { KernelList } from '../kernel/list.js';
import type { Policy, PolicyList } from './policy.js';

/** What a policy has done in one step. The arrays are used again for the next, so a step leaves no garbage. */
export class StepLog {
  /** While the policy runs. */
  list: KernelList | undefined;
  /** The item, `from` and `to` of each move. */
  readonly moves: number[] = [];
  moveCount = 0;
  /** The item and its old value, for each value that was set. */
  readonly values: number[] = [];
  valueCount = 0;
  oldRandomState: Uint32Array | undefined;
  readonly #view = new StepView(this);

  clear(): void {
    this.moveCount = this.valueCount = 0;
    this.oldRandomState = undefined;
  }

  /** Runs the policy, and returns the inversions of its moves. If it throws, the list is put back as it was. */
  run(list: KernelList, policy: Policy, request: number[]): number {
    this.list = list;
    this.clear();
    try {
      const result: unknown = policy.serve(request, this.#view);
      if (result instanceof Promise) throw new TypeError("A policy's serve() cannot be async");
      const { moves, moveCount } = this;
      if (moveCount > 1) return list.inversions(moves, moveCount);
      return moveCount === 0 ? 0 : Math.abs(moves[1] - moves[2]);
    } catch (error) {
      this.undo(list);
      throw error;
    } finally {
      this.list = undefined;
    }
  }

  get fetched(): Move[] {
    const { moves } = this;
    return Array.from({ length: this.moveCount }, (_, i) => ({
      item: moves[3 * i],
      from: moves[3 * i + 1],
      to: moves[3 * i + 2],
    }));
  }

  undo(list: KernelList): void {
    for (const { item, from } of this.fetched.reverse()) list.move(item, from);
    for (let i = this.valueCount - 1; i >= 0; i--) list.setRealValue(this.values[2 * i], this.values[2 * i + 1]);
    if (this.oldRandomState) list.randomState = this.oldRandomState;
  }
}

// The checks below are kept tiny, with their errors apart, so that V8 inlines them into the policy.

function refuseClosed(): never {
  throw new Error("A policy's list can be used only while its serve() runs");
}

function refuseItem(item: number): never {
  throw new ArgumentError(`The policy used the item ${describe(item)}, which is not listed`);
}

function refuseValue(value: unknown): never {
  throw new TypeError(`An item's value must be a number, but is ${describe(value)}`);
}

function checkPosition(position: number, size: number): void {
  if (!isId(position, size + 1) || position === 0) checkInteger("The policy's position", position, 1, size);
}

/** The list as a policy sees it. It checks every argument, and logs what an undo needs. */
class StepView implements PolicyList {
  readonly #log: StepLog;

  constructor(log: StepLog) {
    this.#log = log;
  }

  #open(): KernelList {
    return this.#log.list ?? refuseClosed();
  }

  #listWith(item: number): KernelList {
    const list = this.#open();
    return list.has(item) ? list : refuseItem(item);
  }

  get size(): number {
    return this.#open().size;
  }

  position(item: number): number {
    return this.#listWith(item).position(item);
  }

  itemAt(position: number): number {
    checkPosition(position, this.size);
    return this.#open().itemAt(position);
  }

  move(item: number, position: number): void {
    const list = this.#listWith(item);
    checkPosition(position, list.size);
    const from = list.move(item, position);
    if (from === position) return;
    const log = this.#log;
    const at = 3 * log.moveCount++;
    log.moves[at] = item;
    log.moves[at + 1] = from;
    log.moves[at + 2] = position;
  }

  value(item: number): number {
    return this.#listWith(item).realValue(item);
  }

  setValue(item: number, value: number): void {
    if (typeof value !== 'number') refuseValue(value);
    const list = this.#listWith(item);
    const log = this.#log;
    const at = 2 * log.valueCount++;
    log.values[at] = item;
    log.values[at + 1] = list.realValue(item);
    list.setRealValue(item, value);
  }

  random(bound: number): number {
    this.#log.oldRandomState ??= this.#open().randomState;
    return this.#open().randomBelow(checkInteger("random's bound", bound, 1, 2 ** 31));
  }
}
