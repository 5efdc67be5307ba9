// A sweep's summary, as the terminal and the HTML report both show it.
import { formatCount, formatDecimal } from '../core/text.js';
import { PARAMETER_NAMES } from '../kernel/policies.js';
import type { Estimate, SummaryRow } from '../sweep/summary.js';
import type { TextTable } from './text-table.js';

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
