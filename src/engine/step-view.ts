import { checkInteger } from '../core/checks.js';
import { ArgumentError } from '../core/errors.js';
import { describe } from '../core/text.js';
import type { Move, Step } from '../core/types.js';
import type { KernelList } from '../kernel/list.js';
import type { Policy, PolicyList } from './policy.js';

export interface Undoable {
  step: Step;
  undo(): void;
}

/** The list as a policy sees it during one step. It checks every argument, and keeps what an undo needs. */
export class StepView implements PolicyList {
  #list: KernelList | undefined;
  readonly #moves: Move[] = [];
  readonly #oldValues: [item: number, value: number][] = [];
  #oldRandomState: Uint32Array | undefined;

  constructor(list: KernelList) {
    this.#list = list;
  }

  get #open(): KernelList {
    if (!this.#list) throw new Error("A policy's list can be used only while its serve() runs");
    return this.#list;
  }

  get size(): number {
    return this.#open.size;
  }

  #checked(item: number): number {
    if (!this.#open.has(item))
      throw new ArgumentError(`The policy used the item ${describe(item)}, which is not listed`);
    return item;
  }

  position(item: number): number {
    return this.#open.position(this.#checked(item));
  }

  itemAt(position: number): number {
    return this.#open.itemAt(checkInteger("The policy's position", position, 1, this.size));
  }

  move(item: number, position: number): void {
    const from = this.position(item);
    const to = checkInteger("The policy's position", position, 1, this.size);
    if (from === to) return;
    const move = { item, from, to };
    this.#open.move(move);
    this.#moves.push(move);
  }

  value(item: number): number {
    return this.#open.realValue(this.#checked(item));
  }

  setValue(item: number, value: number): void {
    if (typeof value !== 'number') throw new TypeError(`An item's value must be a number, but is ${describe(value)}`);
    this.#oldValues.push([item, this.value(item)]);
    this.#open.setRealValue(item, value);
  }

  random(bound: number): number {
    this.#oldRandomState ??= this.#open.randomState;
    return this.#open.randomBelow(checkInteger("random's bound", bound, 1, 2 ** 31));
  }

  /** Runs the policy. If it throws, the list is put back as it was. */
  static run(list: KernelList, policy: Policy, request: number[], access: number): Undoable {
    const view = new StepView(list);
    const moves = view.#moves;
    const undo = (): void => {
      for (const { item, from, to } of moves.toReversed()) list.move({ item, from: to, to: from });
      for (const [item, value] of view.#oldValues.toReversed()) list.setRealValue(item, value);
      if (view.#oldRandomState) list.randomState = view.#oldRandomState;
    };
    try {
      const result: unknown = policy.serve(request, view);
      if (result instanceof Promise) throw new TypeError("A policy's serve() cannot be async");
      const reorder = moves.length === 1 ? Math.abs(moves[0].from - moves[0].to) : list.inversions(moves);
      return { step: { access, reorder, fetched: moves }, undo };
    } catch (error) {
      undo();
      throw error;
    } finally {
      view.#list = undefined;
    }
  }
}
