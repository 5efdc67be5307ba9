import type { PolicyChoice } from '../policies/table.js';
import type { Measures } from './measure.js';

export interface CompareOptions {
  /** By default, those of the table that are quick at this size. */
  policies?: readonly PolicyChoice[];
  /** The first requests, which are served but left out of every figure. */
  warmup?: number;
  divisor?: number;
  reach?: number;
  seed?: number;
  /** What to call an item. Its id by default. */
  nameOf?: (item: number) => string;
  /** Called before each policy runs. */
  onProgress?: (done: number, of: number) => void;
}

export interface PolicyResult extends Measures {
  policy: string;
  /** The total cost over that of the best fixed order lies in this range. Its ends are equal if that is known. */
  ratio: { low: number; high: number };
  /** The final top ten. */
  top: string[];
  note?: string;
}

export interface OfflineCosts {
  greedy: number;
  staticLowerBound: number;
  /** The best fixed order's cost, where it is known exactly. */
  static?: number;
  dynamic?: number;
  offStar?: number;
}

export interface Comparison {
  items: number;
  /** The requests behind the figures, so without the warm-up. */
  requests: number;
  warmup: number;
  maxRequestSize: number;
  results: PolicyResult[];
  offline: OfflineCosts;
  leftOut: { policy: string; reason: string }[];
}
