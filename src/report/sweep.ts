import { ADVERSARIES, type AdversaryName } from '../adversaries/table.js';
import { checkChoice, checkOptions } from '../core/checks.js';
import { formatCount, formatTick } from '../core/text.js';
import type { SummaryRow } from '../sweep/summary.js';
import * as Plot from '../vendor/plot.js';
import { Page } from './page.js';
import { COLOURS } from './style.js';
import { policyLabel, SWEEP_NOTES, sweepTable } from './sweep-table.js';

export interface SweepReportOptions {
  /** By default whichever takes more values. `tight` ties n to r, so there it is r. */
  x?: 'n' | 'r';
  /** By default the ratio, if every row has one. */
  y?: 'cost' | 'ratio';
}

function distinct<T>(rows: readonly SummaryRow[], readValue: (row: SummaryRow) => T): T[] {
  return [...new Set(rows.map(readValue))];
}

function spansDecades(values: number[]): boolean {
  return values.some((value) => value >= 30 * values.reduce((least, other) => Math.min(least, other)));
}

/** One input's chart, with a line for each policy and each value of the axis that is not drawn. */
function chart(page: Page, rows: SummaryRow[], options: SweepReportOptions): HTMLElement {
  const [{ input }] = rows;
  const isAdversary = ADVERSARIES.includes(input as AdversaryName);
  const isTight = input === 'tight';
  const { x = isTight || distinct(rows, ({ r }) => r).length > distinct(rows, ({ n }) => n).length ? 'r' : 'n' } =
    options;
  const { y = rows.every(({ ratio }) => ratio) ? 'ratio' : 'cost' } = options;
  const other = x === 'n' ? 'r' : 'n';
  // An adversary's own number of requests follows n and r. Only where one point has several do they make new lines.
  const pointOf = (row: SummaryRow): string => [policyLabel(row), row.n, row.r].join();
  const splitsByRequests =
    distinct(rows, pointOf).length < rows.length || (!isAdversary && distinct(rows, (row) => row.requests).length > 1);
  const splitsByOther = !isTight && distinct(rows, (row) => row[other]).length > 1;
  const seriesOf = (row: SummaryRow): string =>
    policyLabel(row) +
    (splitsByOther ? `, ${other} = ${formatCount(row[other])}` : '') +
    (splitsByRequests ? `, ${formatCount(row.requests)} requests` : '');
  const series = distinct(rows, seriesOf);
  const colourOf = (index: number): string => COLOURS[index % COLOURS.length];
  const points = rows
    .toSorted((a, b) => a[x] - b[x])
    .flatMap((row) => {
      const estimate = row[y];
      if (!estimate) return [];
      const { mean, margin } = estimate;
      const index = series.indexOf(seriesOf(row));
      return [
        {
          x: row[x],
          y: mean,
          low: mean - (margin ?? 0),
          high: mean + (margin ?? 0),
          index,
          colour: colourOf(index),
        },
      ];
    });
  const bound =
    isTight && y === 'ratio' && x === 'r'
      ? distinct(rows, ({ r }) => r)
          .sort((a, b) => a - b)
          .map((r) => ({ x: r, y: (r * r) / 3 }))
      : [];
  const xs = distinct(rows, (row) => row[x]);
  // A logarithmic scale has no place for an interval that reaches 0.
  const isLogY = spansDecades(points.map((point) => point.y)) && spansDecades(xs) && points.every(({ low }) => low > 0);
  const plot = page.widePlot((width) => ({
    height: Math.max(280, 0.48 * width),
    marginLeft: 48,
    marginTop: 28,
    marginBottom: 40,
    x: {
      type: spansDecades(xs) ? 'log' : 'linear',
      ticks: xs.length <= width / 35 ? xs : undefined,
      tickFormat: formatTick,
      label: x,
      labelAnchor: 'center',
      labelArrow: false,
      inset: 10,
    },
    y: {
      type: isLogY ? 'log' : 'linear',
      zero: !isLogY,
      nice: true,
      grid: true,
      label: y === 'cost' ? 'cost of a request' : 'ratio',
      labelArrow: false,
    },
    color: { type: 'identity' },
    marks: [
      Plot.line(bound, { x: 'x', y: 'y', stroke: COLOURS[6], strokeDasharray: '5 4' }),
      Plot.ruleX(points, { x: 'x', y1: 'low', y2: 'high', stroke: 'colour' }),
      Plot.line(points, { x: 'x', y: 'y', z: 'index', stroke: 'colour', strokeWidth: 2 }),
      Plot.dot(points, { x: 'x', y: 'y', fill: 'colour', r: 3.5 }),
    ],
  }));
  const lead = `${y === 'cost' ? 'The cost of a request' : 'The ratio to the offline solution'} against ${x}.`;
  const legend = page.legend(series.map((label, i) => [label, colourOf(i)]));
  return page.section(
    input,
    bound.length > 0 ? `${lead} The dashed line is r²/3, the bound of Theorem 14.` : lead,
    legend,
    plot,
  );
}

/** One self-contained HTML page, with a chart for each input and the summary's table. */
export function sweepReport(summary: readonly SummaryRow[], options: SweepReportOptions = {}): string {
  checkOptions(options, ['x', 'y']);
  if (options.x !== undefined) checkChoice('x axis', options.x, ['n', 'r']);
  if (options.y !== undefined) checkChoice('y axis', options.y, ['cost', 'ratio']);
  const page = new Page('Simulation sweep');
  const charts = distinct(summary, ({ input }) => input).map((input) =>
    chart(
      page,
      summary.filter((row) => row.input === input),
      options,
    ),
  );
  return page.html(
    `${formatCount(summary.reduce((runs, { seeds }) => runs + seeds, 0))} runs`,
    ...charts,
    page.section('All results', 'Means over the seeds.', page.table(sweepTable(summary)), page.notes(SWEEP_NOTES)),
  );
}
