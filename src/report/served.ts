// The report on a comparison before simulated visitors.
import type { PageComparison, PageResult } from '../compare/index.js';
import { formatTick } from '../core/text.js';
import * as Plot from '../vendor/plot.js';
import { Page } from './page.js';
import { PANEL, topItemsSection } from './panels.js';
import { formatShare, rankedByShare, servedText, TOLD_BASKETS, UNCHANGED } from './served-tables.js';
import { COLOURS, MUTED } from './style.js';

function curve({ overTime }: PageResult, stroke: string): Plot.Markish {
  return (overTime.length > 1 ? Plot.line : Plot.dot)(overTime, { x: 'visitor', y: 'share', stroke, strokeWidth: 1.5 });
}

export function servedReport(comparison: PageComparison, title: string): string {
  const page = new Page(title);
  const { visitors, warmup, unchanged, toldBaskets } = comparison;
  const { scope, table, notes } = servedText(comparison);
  const ranked = rankedByShare(comparison);
  const shares = [...ranked, unchanged, toldBaskets].flatMap(({ overTime }) => overTime.map(({ share }) => share));
  const charts = ranked.map((result) => {
    const chart = page.plot({
      ...PANEL,
      ariaLabel: 'The share of visitors served over time',
      x: { domain: [warmup, warmup + visitors], ticks: 3, tickFormat: formatTick, label: null },
      y: { domain: [0, Math.max(0.05, ...shares)], nice: true, ticks: 3, tickFormat: '.0%', grid: true, label: null },
      marks: [curve(unchanged, MUTED), curve(toldBaskets, COLOURS[1]), curve(result, COLOURS[0])],
    });
    return page.element('div', page.element('h3', result.policy), chart);
  });
  const finding =
    `Of the policies that were told only clicks, ${ranked[0].policy} served the most of these simulated visitors: ` +
    `${formatShare(ranked[0].share)}. The order left as it is served ${formatShare(unchanged.share)}.`;
  return page.html(
    scope,
    page.element('p.finding', finding),
    page.section(
      'Visitors served',
      'The share who saw an item that they wanted.',
      page.table(table),
      page.notes(notes),
    ),
    page.section(
      'Served over time',
      'The share served, against the visitors so far. Higher is better.',
      page.legend([
        ['the policy', COLOURS[0]],
        [UNCHANGED, MUTED],
        [TOLD_BASKETS, COLOURS[1]],
      ]),
      page.element('div.panels', ...charts),
    ),
    topItemsSection(page, ranked),
  );
}
