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

export interface Move {
  item: number;
  from: number;
  to: number;
}

export interface Step extends Cost {
  /** The moves in the order made, each with the positions of that moment. */
  fetched: Move[];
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
