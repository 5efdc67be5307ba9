// A dozen curves on one chart hide each other, so in a report each gets a panel, on shared scales, beside the yardsticks.
import { formatTick } from '../core/text.js';
import * as Plot from '../vendor/plot.js';
import type { Axis, Chart, Series } from './chart.js';
import type { Page } from './page.js';
import { COLOURS, MUTED } from './style.js';

const PANEL = { width: 205, height: 135, marginLeft: 38, marginRight: 10, marginTop: 8, marginBottom: 22 };
const YARDSTICK_COLOURS = [MUTED, COLOURS[1]];
const MOST_DECADES = 4;

function decadesIn([from, to]: number[]): number[] {
  const all = [...Array(16).keys()].map((power) => 10 ** power).filter((value) => value >= from && value <= to);
  return all.filter((_, i) => i % Math.ceil(all.length / MOST_DECADES) === 0);
}

function scaleOf({ scale, domain }: Axis, values: number[]): Plot.ScaleOptions {
  const lowest = Math.min(...values);
  const highest = Math.max(...values);
  if (scale === 'linear') return { domain, ticks: 3, tickFormat: formatTick };
  if (scale === 'share')
    return { domain: domain ?? [0, Math.max(0.05, highest)], nice: true, ticks: 3, tickFormat: '.0%' };
  const decades = domain ?? [10 ** Math.floor(Math.log10(lowest)), 10 ** Math.ceil(Math.log10(highest * 1.001))];
  return { type: 'log', domain: decades, ticks: decadesIn(decades), tickFormat: formatTick };
}

function curve({ points }: Series, stroke: string): Plot.Markish {
  return (points.length > 1 ? Plot.line : Plot.dot)(points, { x: 'x', y: 'y', stroke, strokeWidth: 1.5 });
}

export function panelsSection(page: Page, chart: Chart): HTMLElement {
  const { title, lead, series, yardsticks } = chart;
  const points = [...series, ...yardsticks].flatMap((one) => one.points);
  const scaleFor = (axis: 'x' | 'y'): Plot.ScaleOptions => ({
    ...scaleOf(
      chart[axis],
      points.map((point) => point[axis]),
    ),
    grid: axis === 'y',
    label: null,
  });
  const panels = series.map((one) => {
    const marks = [
      Plot.ruleX(one.switches ?? [], { stroke: COLOURS[1], ariaDescription: 'switches' }),
      ...yardsticks.map((yardstick, i) => curve(yardstick, YARDSTICK_COLOURS[i])),
      curve(one, COLOURS[0]),
    ];
    const plot = page.plot({ ...PANEL, ariaLabel: title, x: scaleFor('x'), y: scaleFor('y'), marks });
    return page.element('div', page.element('h3', one.name), plot);
  });
  const keys: [string, string][] = yardsticks.map(({ name }, i) => [name, YARDSTICK_COLOURS[i]]);
  if (series.some(({ switches }) => switches?.length)) keys.push(['a switch of auto', COLOURS[1]]);
  const legend = page.legend([['the policy', COLOURS[0]], ...keys]);
  return page.section(title, lead, legend, page.element('div.panels', ...panels));
}
