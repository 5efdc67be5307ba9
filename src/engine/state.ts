import type { Totals } from '../core/types.js';
import type { Contents } from '../kernel/list.js';
import type { ListKind } from '../kernel/policies.js';

/** All that a list needs to go on: what a snapshot holds. */
export interface ListState extends Contents {
  kind: ListKind | 'auto';
  parameter: number;
  r?: number;
  /** Where it is above 1. */
  need?: number;
  totals: Totals<bigint>;
  randomState: Uint32Array;
  /** The own state of a policy class or of `auto`, as JSON, or ''. */
  policyState: string;
  /** The other lists of the same items: a policy's target, or the members of `auto`. */
  parts: ListState[];
  /** By id. */
  keys?: string[];
  /** By id: what to show for each key, or ''. */
  names?: string[];
  /** A Ranker's option. */
  maxKeys?: number;
}

/** The items get the ids 0, 1, 2, … in the order of `oldIds`. */
export class Renumbering {
  readonly #newIds: Uint32Array;

  constructor(
    readonly oldIds: Uint32Array,
    idLimit: number,
  ) {
    this.#newIds = new Uint32Array(idLimit);
    for (let id = 0; id < oldIds.length; id++) this.#newIds[oldIds[id]] = id;
  }

  /** In place. */
  apply(ids: Uint32Array): void {
    for (let i = 0; i < ids.length; i++) ids[i] = this.#newIds[ids[i]];
  }
}
