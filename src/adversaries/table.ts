// All but `tight` are from Fotakis, Kavouras, Koumoutsos, Skoulakis and Vardas, arXiv 2003.02161.
import { formatCount, formatDecimal } from '../core/text.js';
import type { Batch } from '../core/types.js';
import type { Engine } from '../engine/engine.js';
import type { ParameterName } from '../kernel/policies.js';
import { appendixOffline, fixedOffline, type OfflineRun } from './offline.js';

export const ADVERSARIES = ['rear', 'tight', 'pinned', 'out-of-reach', 'outvoted'] as const;

export type AdversaryName = (typeof ADVERSARIES)[number];

/** What an adversary may see of a policy: its current list. */
export type VisibleList = Pick<Engine, 'size' | 'itemAt' | 'top'>;

export interface Setting {
  n: number;
  r: number;
  /** DLM's divisor for `tight`; mtf-relative's reach for `out-of-reach`. */
  c: number;
  requests: number;
}

interface Adversary {
  /** Where the requests are always pairs. */
  r?: 2;
  /** The policy's parameter that it plays against, as c. */
  parameter?: ParameterName;
  leastItems(setting: Setting): number;
  /** Request number t, from 0. The list started as 0, 1, 2, …. */
  request(list: VisibleList, t: number, setting: Setting): number[];
  /** A solution of its own, to run beside greedy's. */
  offline?(trace: Batch, setting: Setting): OfflineRun;
  theory(setting: Setting): string;
}

function lastItems(list: VisibleList, _: number, { r }: Setting): number[] {
  return Array.from(list.top(r, list.size - r));
}

export const ADVERSARY_TABLE: Record<AdversaryName, Adversary> = {
  rear: {
    leastItems: ({ r }) => r,
    request: lastItems,
    theory: ({ n, r, requests }) =>
      `Any policy pays ${formatCount(n - r + 1)} a request for access, and some fixed order at most ` +
      `${formatCount(Math.floor((requests * (n + 1)) / (r + 1)))} in all: a ratio of at least ` +
      `(r + 1)(1 - r/(n + 1)) = ${formatDecimal((r + 1) * (1 - r / (n + 1)))}. ` +
      'It grows with n for mtf-first. When r divides n, mae pays (n - r + 1) + r(n - r) a request.',
  },
  tight: {
    parameter: 'divisor',
    leastItems: ({ r }) => r,
    request: lastItems,
    offline: appendixOffline,
    theory: ({ n, r, c }) =>
      `In each phase of c + 1 = ${c + 1} requests DLM_c pays at least ${formatCount((c + r) * (n - r))} (Lemma 15), ` +
      `and OFF at most ${3 * (c + r)}: over many phases a ratio of at least r²/3 = ${formatDecimal((r * r) / 3)} (Theorem 14).`,
  },
  pinned: {
    r: 2,
    leastItems: () => 2,
    request: (list, _, { n }) => [0, list.itemAt(n) || list.itemAt(n - 1)],
    theory: () => 'A fixed order pays 1 a request. The ratio of mtf-last, mtf-all and mtf-random grows as n.',
  },
  'out-of-reach': {
    parameter: 'reach',
    r: 2,
    leastItems: ({ c }) => c + 1,
    request: (list, _, { n, c }) => [list.itemAt(Math.floor((n - 1) / c)), list.itemAt(n)],
    theory: ({ c }) =>
      `mtf-relative with reach ${c} never moves the last item, which serves every request: its ratio grows as n.`,
  },
  outvoted: {
    r: 2,
    leastItems: () => 4,
    request(list, t, { n }) {
      const b = Math.floor(Math.sqrt(n));
      const item = 1 + (t % (n - 1));
      return [item, item < n - b ? 0 : list.itemAt(n - b)];
    },
    offline(trace, { n }) {
      const b = Math.floor(Math.sqrt(n));
      return fixedOffline(
        trace,
        new Uint32Array(n).map((_, i) => (i === 0 ? 0 : i <= b ? n - b + i - 1 : i - b)),
      );
    },
    theory: () => 'The ratio of mtf-count grows as the square root of n.',
  },
};
