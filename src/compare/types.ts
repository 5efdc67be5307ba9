import type { AutoStatus } from '../engine/auto/status.js';
import type { Objective, PolicyTuning } from '../engine/options.js';
import type { PolicyChoice } from '../policies/table.js';
import type { Measures } from './measure.js';
import type { Served, Visitors } from './visitors.js';

export interface CompareOptions extends PolicyTuning {
  /** By default, those of the table that are quick at this size. */
  policies?: readonly PolicyChoice[];
  /** The first requests, which are served but left out of every figure. */
  warmup?: number;
  /** What the ratios, the ranking and the charts go by, and what `auto` aims at. `total` by default. */
  objective?: Objective;
  seed?: number;
  /** Also gives each policy's ratio to the dynamic optimum. Not with a `warmup`, or for the `access` objective. */
  dynamic?: boolean;
  /** The work to spend on the bounds, as `effort` of `lowerBound` and `dynamicBounds`. 1 by default. */
  boundEffort?: number;
  /** What to call an item. Its id by default. */
  nameOf?: (item: number) => string;
  /** Called before each policy runs. */
  onProgress?: (done: number, of: number) => void;
}

export interface PageCompareOptions extends Omit<CompareOptions, 'dynamic' | 'boundEffort'> {
  /** Shows this many items to simulated visitors, each of whom wants one request of the trace. */
  page: number;
  /** The chance that a visitor looks at one more item. 0.9 by default. */
  patience?: number;
}

export interface PolicyResult extends Measures {
  policy: string;
  /** The cost under the objective, over that of the best fixed order lies in this range. Its ends are equal if that is known. */
  ratio: { low: number; high: number };
  /** With `dynamic`: the total cost over the dynamic optimum lies in this range. */
  dynamicRatio?: { low: number; high: number };
  /** The final top ten. */
  top: string[];
  note?: string;
  /** For `auto`. It counts the warm-up too. */
  auto?: AutoStatus;
}

export interface OfflineCosts {
  greedy: number;
  staticLowerBound: number;
  /** The best fixed order's cost, where it is known exactly. */
  static?: number;
  dynamic?: number;
  offStar?: number;
  /** With `dynamic`: a proof, and the cheapest solution that was run. Both are the optimum where that is known. */
  dynamicLowerBound?: number;
  dynamicUpperBound?: number;
}

export interface Comparison {
  items: number;
  /** The requests behind the figures, so without the warm-up. */
  requests: number;
  warmup: number;
  maxRequestSize: number;
  /** Left out where it is `total`. */
  objective?: Objective;
  results: PolicyResult[];
  offline: OfflineCosts;
  leftOut: { policy: string; reason: string }[];
}

export interface PageResult extends Served {
  policy: string;
  /** The final top ten. */
  top: string[];
}

/** How many simulated visitors each policy served, when it was told only what it showed and what was clicked. */
export interface PageComparison extends Visitors, Pick<Comparison, 'items' | 'warmup' | 'leftOut'> {
  /** The visitors behind the figures, so without the warm-up. */
  visitors: number;
  results: PageResult[];
  /** The initial order, left as it is. */
  unchanged: PageResult;
  /** `auto`, told each visitor's whole request, which no real page can be. */
  toldBaskets: PageResult;
}
