// A comparison before simulated visitors, as text.
import type { PageComparison, PageResult } from '../compare/index.js';
import { toCsv } from '../core/csv.js';
import { formatCount, formatDecimal, printable } from '../core/text.js';
import { type ComparisonText, leftOutNotes } from './text-table.js';

export const UNCHANGED = 'the order left as it is';
export const TOLD_BASKETS = 'auto, told whole baskets';

export function formatShare(share: number): string {
  return `${formatDecimal(100 * share, 1)}%`;
}

/** The best first. */
export function rankedByShare({ results }: PageComparison): PageResult[] {
  return results.toSorted((a, b) => b.share - a.share);
}

function yardsticks({ unchanged, toldBaskets }: PageComparison): PageResult[] {
  return [
    { ...unchanged, policy: UNCHANGED },
    { ...toldBaskets, policy: TOLD_BASKETS },
  ];
}

export function servedText(comparison: PageComparison): ComparisonText {
  const { items, visitors, warmup, page, patience, leftOut } = comparison;
  const after = warmup > 0 ? `, after a warm-up of ${formatCount(warmup)}` : '';
  const rows = [...rankedByShare(comparison), ...yardsticks(comparison)];
  return {
    scope: `${formatCount(items)} items; ${formatCount(visitors)} simulated visitors to a page of ${formatCount(page)}${after}`,
    table: {
      head: ['policy', 'served', 'visitors served'],
      rows: rows.map(({ policy, share, served }) => [policy, formatShare(share), formatCount(served)]),
      textColumns: 1,
    },
    notes: [
      'The visitors are simulated, so real ones may behave otherwise. Each wants the items of one of your baskets.',
      `Each looks at the first item, goes on to the next with a chance of ${patience}, and is served on seeing a wanted one.`,
      'The policies are told only what they showed and what was clicked. No real page can be told whole baskets.',
      ...leftOutNotes(leftOut),
    ],
  };
}

export function servedCsv(comparison: PageComparison): string {
  const rows = [...comparison.results, ...yardsticks(comparison)].map(({ policy, served, share, top }) => [
    policy,
    comparison.visitors,
    served,
    share,
    printable(top[0]),
  ]);
  return toCsv([['policy', 'simulated_visitors', 'served', 'share', 'top_item'], ...rows]);
}
