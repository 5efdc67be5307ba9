// The tables that the terminal and the HTML reports both show.
import type { Comparison, OfflineCosts, PageComparison, PolicyResult } from '../compare/index.js';
import { toCsv } from '../core/csv.js';
import { formatCount, formatDecimal, formatRate, printable } from '../core/text.js';
import type { AutoStatus } from '../engine/auto/status.js';
import { PARAMETER_NAMES } from '../kernel/policies.js';
import type { Estimate, SummaryRow } from '../sweep/summary.js';
import { servedCsv, servedText } from './served-tables.js';
import { type ComparisonText, leftOutNotes, type TextTable } from './text-table.js';

/** Rounded outwards, so that the range stays true. */
function formatRange({ low, high }: PolicyResult['ratio']): string {
  return low === high
    ? formatDecimal(low)
    : `${formatDecimal(Math.floor(100 * low) / 100)}–${formatDecimal(Math.ceil(100 * high) / 100)}`;
}

export function greedyQuality({ greedy, staticLowerBound, static: best = staticLowerBound }: OfflineCosts): string {
  if (greedy === best) return "Greedy's order is proven to be a best fixed order.";
  const percent = Math.ceil((1000 * (greedy - best)) / best) / 10;
  return `Greedy's order is proven to cost at most ${formatDecimal(percent, 1)}% more than the best fixed order.`;
}

function offlineRows({ offline }: Comparison): [name: string, cost: number, isFixed: boolean][] {
  const isBracketed = offline.dynamic === undefined;
  const rows: [string, number | undefined, boolean][] = [
    ['greedy fixed order', offline.greedy, true],
    offline.static === undefined
      ? ['fixed order lower bound', offline.staticLowerBound, true]
      : ['optimal fixed order', offline.static, true],
    ['dynamic optimum', offline.dynamic, false],
    ['dynamic upper bound', isBracketed ? offline.dynamicUpperBound : undefined, false],
    ['dynamic lower bound', isBracketed ? offline.dynamicLowerBound : undefined, false],
    ['OFF*', offline.offStar, false],
  ];
  return rows.flatMap(([name, cost, isFixed]) => (cost === undefined ? [] : [[name, cost, isFixed]]));
}

function hasDynamicRatios(offline: OfflineCosts): boolean {
  return offline.dynamicLowerBound !== undefined;
}

/** Gives every row a cell for each column. */
function filled<Cell>(head: string[], rows: Cell[][]): (Cell | string)[][] {
  return rows.map((row) => head.map((_, column) => row[column] ?? ''));
}

function dynamicNotes({ dynamicLowerBound: lower, dynamicUpperBound: upper }: OfflineCosts): string[] {
  if (lower === undefined || upper === undefined) return [];
  const ratio = 'The dynamic ratio is the total over the cost of the best solution that may reorder';
  if (lower === upper) return [`${ratio}.`];
  const advice = lower < 0.6 * upper ? ' A higher --bound-effort may narrow that.' : '';
  return [`${ratio}, which lies between a proven bound and a solution that was run.${advice}`];
}

/** The cheapest first, under the comparison's objective. */
export function rankedResults({ results, objective = 'total' }: Comparison): PolicyResult[] {
  return results.toSorted((a, b) => a[objective] - b[objective]);
}

export function comparisonTable(comparison: Comparison): TextTable {
  const mean = (cost: number): string => formatDecimal(cost / comparison.requests);
  const policies = rankedResults(comparison).map(
    ({ policy, access, reorder, total, ratio, dynamicRatio, requestsPerSecond }) => [
      policy,
      mean(access),
      mean(reorder),
      mean(total),
      formatDecimal(ratio.low),
      ratio.low === ratio.high ? 'exact' : formatRange(ratio),
      ...(dynamicRatio ? [formatRange(dynamicRatio)] : []),
      formatRate(requestsPerSecond),
    ],
  );
  const offline = offlineRows(comparison).map(([name, cost, isFixed]) => [
    name,
    isFixed ? mean(cost) : '',
    '',
    mean(cost),
  ]);
  const dynamic = hasDynamicRatios(comparison.offline) ? ['dynamic ratio'] : [];
  const head = ['policy', 'access', 'reorder', 'total', 'ratio', 'certified', ...dynamic, 'requests/s'];
  return { head, rows: filled(head, [...policies, ...offline]), textColumns: 1 };
}

export function comparisonScope({ items, requests, warmup, maxRequestSize }: Comparison): string {
  const after = warmup > 0 ? `, after a warm-up of ${formatCount(warmup)}` : '';
  return `${formatCount(items)} items; ${formatCount(requests)} requests of up to ${formatCount(maxRequestSize)} items${after}`;
}

function describeAuto({ shown, switches, candidates }: AutoStatus): string {
  const names = candidates.map(({ name }) => name).join(', ');
  return `of ${names} it ends on ${shown}, after ${switches.length} ${switches.length === 1 ? 'switch' : 'switches'}`;
}

export function comparisonNotes({ offline, results, leftOut, objective = 'total' }: Comparison): string[] {
  const isLoose = offline.staticLowerBound < 0.8 * offline.greedy;
  return [
    offline.static === undefined
      ? `Costs are means for one request. The ratio is the ${objective} over greedy's cost; that to the best fixed order lies in the certified range.`
      : `Costs are means for one request. The ratio is the ${objective} over the cost of the best fixed order.`,
    greedyQuality(offline) +
      (offline.static === undefined && isLoose ? ' A higher --bound-effort may narrow that.' : ''),
    ...dynamicNotes(offline),
    ...results.flatMap(({ policy, note }) => (note ? [`${policy}: ${note}.`] : [])),
    ...results.flatMap(({ policy, auto }) => (auto ? [`${policy}: ${describeAuto(auto)}.`] : [])),
    ...leftOutNotes(leftOut),
  ];
}

export function comparisonText(comparison: Comparison | PageComparison): ComparisonText {
  if ('page' in comparison) return servedText(comparison);
  return { scope: comparisonScope(comparison), table: comparisonTable(comparison), notes: comparisonNotes(comparison) };
}

/** A comparison's totals as CSV. No label in it can become a spreadsheet's formula. */
export function comparisonCsv(comparison: Comparison | PageComparison): string {
  if ('page' in comparison) return servedCsv(comparison);
  const { requests, results } = comparison;
  const head = [
    'policy',
    'requests',
    'access',
    'reorder',
    'total',
    'ratio_low',
    'ratio_high',
    'requests_per_second',
    'top_item',
  ];
  if (hasDynamicRatios(comparison.offline)) head.push('dynamic_ratio_low', 'dynamic_ratio_high');
  const policies = results.map(({ policy, access, reorder, total, ratio, dynamicRatio, requestsPerSecond, top }) => [
    policy,
    requests,
    access,
    reorder,
    total,
    ratio.low,
    ratio.high,
    Math.round(requestsPerSecond),
    printable(top[0]),
    ...(dynamicRatio ? [dynamicRatio.low, dynamicRatio.high] : []),
  ]);
  const offline = offlineRows(comparison).map(([name, cost, isFixed]) => [
    name,
    requests,
    isFixed ? cost : '',
    isFixed ? 0 : '',
    cost,
  ]);
  return toCsv([head, ...filled(head, [...policies, ...offline])]);
}

function formatEstimate(estimate: Estimate | null): string {
  if (!estimate) return '';
  return formatDecimal(estimate.mean) + (estimate.margin === null ? '' : ` ± ${formatDecimal(estimate.margin)}`);
}

export function policyLabel(row: SummaryRow): string {
  const settings = PARAMETER_NAMES.flatMap((name) =>
    row[name] ? `${name === 'divisor' ? 'c' : name} = ${row[name]}` : [],
  );
  const auto = [row.objective === 'access' ? 'for access' : [], row.candidates ? `over ${row.candidates}` : []].flat();
  return [[row.policy, ...auto].join(' '), ...settings].join(', ');
}

export function sweepTable(summary: readonly SummaryRow[]): TextTable {
  return {
    head: ['policy', 'input', 'n', 'r', 'requests', 'seeds', 'cost', 'ratio'],
    rows: summary.map((row) => [
      policyLabel(row),
      row.input,
      ...[row.n, row.r, row.requests, row.seeds].map(formatCount),
      formatEstimate(row.cost),
      formatEstimate(row.ratio),
    ]),
    textColumns: 2,
  };
}

export const SWEEP_NOTES = [
  'Cost is access plus reorder for one request. ± gives the 95% confidence interval over seeds.',
  "The ratio is to an offline solution that was run: the adversary's own, or greedy's fixed order. Workloads are synthetic.",
];
