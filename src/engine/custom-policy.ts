import { idRange } from '../core/batch.js';
import { describe } from '../core/text.js';
import type { Cost, Move } from '../core/types.js';
import type { KernelList } from '../kernel/list.js';
import { sortRequest } from '../kernel/serving.js';
import type { ClassParameters } from './parameters.js';
import type { Policy, PolicyClass, PolicyContext } from './policy.js';
import { StepLog } from './step-view.js';

/** What a snapshot holds of a policy class. */
interface Saved {
  n: number;
  id?: string;
  parameters?: ClassParameters;
  state?: unknown;
  /** Where the snapshot renumbered the items: by new id, the id that `state` knows. */
  oldIds?: number[];
}

/** Tells each in turn. If one throws, the news is taken back from those before it. */
export function tellAll<T>(all: ArrayLike<T>, news: (one: T) => void, takeBack: (one: T) => void): void {
  let told = 0;
  try {
    for (; told < all.length; told++) news(all[told]);
  } catch (error) {
    while (told-- > 0) takeBack(all[told]);
    throw error;
  }
}

/** An error reaches the caller as the class threw it. This tells the command line and the store whose it was. */
let lastFault: { error: unknown; thrower: PolicyClass } | undefined;

export function classThatThrew(error: unknown): PolicyClass | undefined {
  return lastFault && lastFault.error === error ? lastFault.thrower : undefined;
}

/** Drives an instance of a user's policy class. */
export class CustomPolicy {
  readonly #class: PolicyClass;
  readonly #policy: Policy;
  readonly #origin: Saved;
  readonly #log = new StepLog();

  /** A restored policy is made with the n that the list started with, as the unbroken one was. */
  constructor(
    PolicyClass: PolicyClass,
    { n, r, parameters }: Omit<PolicyContext, 'parameters'> & Pick<Saved, 'parameters'>,
    savedJson?: string,
  ) {
    const { id } = PolicyClass;
    const saved: Saved = savedJson ? JSON.parse(savedJson) : { n, id };
    this.#origin = { n: saved.n, id, parameters };
    this.#class = PolicyClass;
    this.#policy = this.#call(() => new PolicyClass({ n: saved.n, r, parameters: { ...parameters } }));
    if (typeof this.#policy.serve !== 'function') throw new TypeError('A policy class needs a serve(request, list)');
    if (saved.state === undefined) return;
    if (!this.#policy.load) throw new TypeError("The snapshot holds a policy's state, but this class has no load()");
    this.#call(() => this.#policy.load?.(saved.state));
    if (saved.oldIds) this.renumber(saved.oldIds);
  }

  #call<T>(action: () => T): T {
    try {
      return action();
    } catch (error) {
      throw this.#blamed(error);
    }
  }

  #blamed(error: unknown): unknown {
    lastFault = { error, thrower: this.#class };
    return error;
  }

  /** If the policy refuses one of the items, it is told that those before have left again. */
  join(first: number, count: number): void {
    if (!this.#policy.onJoin) return;
    tellAll(
      idRange(count),
      (i) => this.#call(() => this.#policy.onJoin?.(first + i)),
      (i) => this.leave(first + i, 1),
    );
  }

  leave(first: number, count: number): void {
    if (this.#policy.onLeave) for (let i = 0; i < count; i++) this.#call(() => this.#policy.onLeave?.(first + i));
  }

  renumber(oldIds: ArrayLike<number>): void {
    this.#call(() => this.#policy.onRenumber?.(Array.from(oldIds)));
  }

  /** The ids that were not in use come back as holes. */
  undoRenumbering(oldIds: Uint32Array): void {
    const newIds: number[] = [];
    for (let id = 0; id < oldIds.length; id++) newIds[oldIds[id]] = id;
    this.#policy.onRenumber?.(newIds);
  }

  save(oldIds?: Uint32Array): string {
    const policy = this.#policy;
    const [field] = Object.keys(policy);
    if ((policy.save || field !== undefined) && !(policy.save && policy.load)) {
      const why = field === undefined ? 'keeps a state' : `has the field ${describe(field)}`;
      throw new TypeError(`The policy ${why}, so a snapshot needs both its save() and its load()`);
    }
    return JSON.stringify({
      ...this.#origin,
      state: this.#call(() => policy.save?.()),
      oldIds: policy.onRenumber && oldIds && [...oldIds],
    } satisfies Saved);
  }

  /** Serves the ids from `start` up to `end`. If the policy throws, the list is as it was. */
  serve(list: KernelList, items: ArrayLike<number>, start = 0, end = items.length): Cost {
    if (start === end) {
      this.#log.clear();
      return { access: 0, reorder: 0 };
    }
    const { request, access } = sortRequest(list, items, start, end);
    try {
      return { access, reorder: this.#log.run(list, this.#policy, request) };
    } catch (error) {
      throw this.#blamed(error);
    }
  }

  /** The moves of the last request. */
  get fetched(): Move[] {
    return this.#log.fetched;
  }

  /** Takes back what the last request did to the list. */
  undo(list: KernelList): void {
    this.#log.undo(list);
  }
}
