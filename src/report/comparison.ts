import type { Comparison, PageComparison, PolicyResult } from '../compare/index.js';
import { formatDecimal, formatRate, formatTick, printable } from '../core/text.js';
import type { AutoStatus } from '../engine/auto/status.js';
import * as Plot from '../vendor/plot.js';
import { candidateTable, switchTable } from './auto-tables.js';
import { Page } from './page.js';
import { PANEL, shorten, topItemsSection } from './panels.js';
import { servedReport } from './served.js';
import { COLOURS, MUTED } from './style.js';
import { comparisonNotes, comparisonScope, comparisonTable, greedyQuality, rankedResults } from './tables.js';

function finding({ requests, offline, objective = 'total' }: Comparison, ranked: PolicyResult[]): string {
  const mean = (cost: number): string => formatDecimal(cost / requests);
  const [cheapest] = ranked;
  const nearest = ranked.reduce((best, result) => (result.access < best.access ? result : best));
  const access = nearest === cheapest ? '' : ` On access alone ${nearest.policy} is best, at ${mean(nearest.access)}.`;
  return (
    `${cheapest.policy} has the lowest ${objective} cost here, ${mean(cheapest[objective])} a request.${access} ` +
    `A fixed order chosen with hindsight pays ${mean(offline.static ?? offline.greedy)}. ${greedyQuality(offline)}`
  );
}

function costBars(page: Page, { requests, offline, objective = 'total' }: Comparison, results: PolicyResult[]): Node[] {
  const ranked = results.map((result) => ({ ...result, total: result[objective] }));
  // One very dear policy would squeeze all the other bars into slivers, so it is cut off, and marked.
  const median = ranked[(ranked.length - 1) >> 1].total;
  const longest = Math.max(offline.greedy, ...ranked.map(({ total }) => Math.min(total, 3 * median))) / requests;
  const bars = ranked.map(({ access, total }, row) => ({
    row,
    access: Math.min(access / requests, longest),
    total: Math.min(total / requests, longest),
    label: (total / requests > longest ? '» ' : '') + formatRate(total / requests),
  }));
  const chart = page.widePlot((width) => ({
    height: 44 + 24 * ranked.length,
    marginLeft: 104,
    marginRight: 52,
    marginTop: 4,
    marginBottom: 38,
    ariaLabel: `Mean ${objective} cost of each policy`,
    x: { grid: true, ticks: width / 110, label: 'mean cost of a request', labelAnchor: 'center', labelArrow: false },
    y: {
      type: 'band',
      padding: 0.25,
      label: null,
      tickSize: 0,
      tickFormat: (row: number) => printable(shorten(ranked[row].policy, 16)),
    },
    marks: [
      Plot.barX(bars, { x1: 0, x2: 'access', y: 'row', fill: COLOURS[0] }),
      Plot.barX(bars, { x1: 'access', x2: 'total', y: 'row', fill: COLOURS[1] }),
      Plot.text(bars, { x: 'total', y: 'row', text: 'label', textAnchor: 'start', dx: 5 }),
      Plot.ruleX([offline.greedy / requests], { stroke: COLOURS[6], strokeWidth: 1.5 }),
    ],
  }));
  return [
    page.legend([
      ['access', COLOURS[0]],
      ...(objective === 'total' ? [['reorder', COLOURS[1]] as [string, string]] : []),
      ['greedy fixed order', COLOURS[6]],
    ]),
    chart,
  ];
}

/** A dozen curves on one chart hide each other, so each policy gets a panel, on shared scales, beside a yardstick. */
function panels<Point extends object>(
  page: Page,
  ranked: PolicyResult[],
  pointsOf: (result: PolicyResult) => Point[],
  channels: { x: string; y: string },
  scales: Plot.PlotOptions,
  switchesOf: (result: PolicyResult) => number[] = () => [],
): Node[] {
  const yardstick = ranked.find(({ policy }) => policy === 'dlm') ?? ranked[0];
  const line = (result: PolicyResult, stroke: string): Plot.Markish => {
    const points = pointsOf(result);
    return (points.length > 1 ? Plot.line : Plot.dot)(points, { ...channels, stroke, strokeWidth: 1.5 });
  };
  const charts = ranked.map((result) => {
    const switches = Plot.ruleX(switchesOf(result), { stroke: COLOURS[1], ariaDescription: 'switches' });
    const chart = page.plot({
      ...PANEL,
      ...scales,
      marks: [switches, line(yardstick, MUTED), line(result, COLOURS[0])],
    });
    return page.element('div', page.element('h3', result.policy), chart);
  });
  return [
    page.legend([
      ['the policy', COLOURS[0]],
      [yardstick.policy, MUTED],
      ...(ranked.some((result) => switchesOf(result).length > 0)
        ? [['a switch of auto', COLOURS[1]] as [string, string]]
        : []),
    ]),
    page.element('div.panels', ...charts),
  ];
}

function autoSection(page: Page, auto: AutoStatus): HTMLElement {
  const lead = `What each candidate would have paid alone, and when the shown list changed. It ends on ${auto.shown}.`;
  const switches = auto.switches.length > 0 ? [page.table(switchTable(auto))] : [];
  return page.section("auto's choices", lead, page.table(candidateTable(auto)), page.element('p'), ...switches);
}

/** One self-contained HTML page. Its size depends on the number of policies, not on the trace. */
export function comparisonReport(comparison: Comparison | PageComparison, title = 'Policies compared'): string {
  if ('page' in comparison) return servedReport(comparison, title);
  const page = new Page(title);
  const { items, requests, warmup, objective = 'total' } = comparison;
  const ranked = rankedResults(comparison);
  const costs = ranked.flatMap(({ overTime }) => overTime.map(({ cost }) => cost));
  const [lowest, highest] = [Math.min(...costs), Math.max(...costs)];
  const decades = (from: number, to: number): number[] => {
    const all = [...Array(16).keys()].map((power) => 10 ** power).filter((value) => value >= from && value <= to);
    return all.filter((_, i) => i % Math.ceil(all.length / 4) === 0);
  };
  const costDomain = [10 ** Math.floor(Math.log10(lowest)), 10 ** Math.ceil(Math.log10(highest * 1.001))];
  return page.html(
    comparisonScope(comparison),
    page.element('p.finding', finding(comparison, ranked)),
    page.section(
      'Cost of each policy',
      'Access is the position of the first item that serves a request, and reorder the swaps made afterwards.',
      page.table(comparisonTable(comparison)),
      page.notes(comparisonNotes(comparison)),
    ),
    page.section(
      'Where the cost goes',
      'Where moving an item is free, as on a web page, only the access matters. » marks a bar that is cut off.',
      ...costBars(page, comparison, ranked),
    ),
    page.section(
      'Cost over time',
      `The mean ${objective} cost of a request, on a logarithmic scale, against the requests served.`,
      ...panels(
        page,
        ranked,
        ({ overTime }) => overTime,
        { x: 'request', y: 'cost' },
        {
          x: { domain: [warmup, warmup + requests], ticks: 3, tickFormat: formatTick, label: null },
          y: {
            type: 'log',
            domain: costDomain,
            ticks: decades(costDomain[0], costDomain[1]),
            tickFormat: formatTick,
            grid: true,
            label: null,
          },
        },
        ({ auto }) => auto?.switches.map(({ request }) => request).filter((request) => request > warmup) ?? [],
      ),
    ),
    ...ranked.flatMap(({ auto }) => (auto ? autoSection(page, auto) : [])),
    page.section(
      'Requests served within the top k',
      'The share of requests that found an item in the first k positions, against k. Higher is better.',
      ...panels(
        page,
        ranked,
        ({ withinTop }) => withinTop,
        { x: 'k', y: 'share' },
        {
          x: {
            type: 'log',
            domain: [1, Math.max(items, 2)],
            ticks: decades(1, items),
            tickFormat: formatTick,
            label: null,
          },
          y: { domain: [0, 1], ticks: [0, 0.5, 1], tickFormat: '.0%', grid: true, label: null },
        },
      ),
    ),
    topItemsSection(page, ranked),
  );
}
