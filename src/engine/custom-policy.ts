import { checkInteger } from '../core/checks.js';
import { ArgumentError } from '../core/errors.js';
import { describe } from '../core/text.js';
import type { Move, Step } from '../core/types.js';
import type { KernelList } from '../kernel/list.js';
import type { Policy, PolicyClass, PolicyContext, PolicyList } from './policy.js';

/** The list as a policy sees it during one step. It checks every argument, and keeps what an undo needs. */
class StepView implements PolicyList {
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
    this.#open.move(item, to);
    this.#moves.push({ item, from, to });
  }

  value(item: number): number {
    return this.#open.arena.floats[this.#open.valueIndex(this.#checked(item))];
  }

  setValue(item: number, value: number): void {
    if (typeof value !== 'number') throw new TypeError(`An item's value must be a number, but is ${describe(value)}`);
    this.#oldValues.push([item, this.value(item)]);
    this.#open.arena.floats[this.#open.valueIndex(item)] = value;
  }

  random(bound: number): number {
    this.#oldRandomState ??= this.#open.randomState;
    return this.#open.randomBelow(checkInteger("random's bound", bound, 1, 2 ** 31));
  }

  /** Runs the policy. If it throws, the list is put back as it was. */
  static run(list: KernelList, policy: Policy, request: number[]): Omit<Step, 'access'> {
    const view = new StepView(list);
    const moves = view.#moves;
    try {
      const result: unknown = policy.serve(request, view);
      if (result instanceof Promise) throw new TypeError("A policy's serve() cannot be async");
      const reorder = moves.length === 1 ? Math.abs(moves[0].from - moves[0].to) : list.inversions(moves);
      return { reorder, fetched: moves };
    } catch (error) {
      for (const { item, from } of moves.reverse()) list.move(item, from);
      for (const [item, value] of view.#oldValues.reverse()) list.arena.floats[list.valueIndex(item)] = value;
      if (view.#oldRandomState) list.randomState = view.#oldRandomState;
      throw error;
    } finally {
      view.#list = undefined;
    }
  }
}

/** What a snapshot holds of a policy class. */
interface Saved {
  n: number;
  id?: string;
  state?: unknown;
}

/** Drives an instance of a user's policy class. */
export class CustomPolicy {
  readonly #policy: Policy;
  readonly #origin: Saved;

  /** A restored policy is made with the n that the list started with, as the unbroken one was. */
  constructor(PolicyClass: PolicyClass, { n, r }: PolicyContext, savedJson?: string) {
    const { id } = PolicyClass;
    const saved: Saved = savedJson ? JSON.parse(savedJson) : { n, id };
    if (saved.id !== id) {
      throw new ArgumentError(
        `The snapshot was made with another policy class: its id is ${describe(saved.id)}, not ${describe(id)}`,
      );
    }
    this.#origin = { n: saved.n, id };
    this.#policy = new PolicyClass({ n: saved.n, r });
    if (typeof this.#policy.serve !== 'function') throw new TypeError('A policy class needs a serve(request, list)');
    if (saved.state === undefined) return;
    if (!this.#policy.load) throw new TypeError("The snapshot holds a policy's state, but this class has no load()");
    this.#policy.load(saved.state);
  }

  save(): string {
    const policy = this.#policy;
    const [field] = Object.keys(policy);
    if ((policy.save || field !== undefined) && !(policy.save && policy.load)) {
      const why = field === undefined ? 'keeps a state' : `has the field ${describe(field)}`;
      throw new TypeError(`The policy ${why}, so a snapshot needs both its save() and its load()`);
    }
    return JSON.stringify({ ...this.#origin, state: policy.save?.() } satisfies Saved);
  }

  step(list: KernelList, request: ArrayLike<number>): Step {
    if (request.length === 0) return { access: 0, reorder: 0, fetched: [] };
    const itemAt = new Map<number, number>();
    for (let i = 0; i < request.length; i++) itemAt.set(list.position(request[i]), request[i]);
    const positions = [...itemAt.keys()].sort((a, b) => a - b);
    const sorted = positions.map((position) => itemAt.get(position) as number);
    return { access: positions[0], ...StepView.run(list, this.#policy, sorted) };
  }
}
