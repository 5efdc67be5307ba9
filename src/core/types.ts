/** Many requests at once: request t is `items[offsets[t] .. offsets[t + 1]]`. */
export interface Batch {
  items: Uint32Array;
  offsets: Uint32Array;
}

export interface Cost {
  /** The position of the request's front-most item, counting from 1. */
  access: number;
  /** The pairs of items whose order changed. */
  reorder: number;
}

/** Arrays to fill with each request's cost, from index 0. Only a Float64Array holds every possible reorder cost. */
export interface CostArrays {
  access?: Float64Array | Uint32Array;
  reorder?: Float64Array | Uint32Array;
}

export interface Move<Item = number> {
  item: Item;
  from: number;
  to: number;
}

export interface Step<Item = number> extends Cost {
  /** The moves in the order made, each with the positions of that moment. */
  fetched: Move<Item>[];
}

export interface Totals<T extends number | bigint = number> {
  requests: T;
  access: T;
  reorder: T;
  total: T;
}

export interface Fraction {
  numerator: bigint;
  denominator: bigint;
}

/** A Uint8Array over an ArrayBuffer, as Blob wants one, written so that TypeScript before 5.7 reads it too. */
export type Bytes = ReturnType<Uint8Array['slice']>;
