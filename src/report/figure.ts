// A chart with all its lines on one pair of axes, and its legend inside. Lines differ in dash and marker as well as in
// colour, so they can be told apart in grey.
import { formatTick, printable } from '../core/text.js';
import { parseHTML } from '../vendor/linkedom.js';
import * as Plot from '../vendor/plot.js';
import type { Axis, Chart, Point, Series } from './chart.js';
import { COLOURS } from './style.js';

const SVG = 'http://www.w3.org/2000/svg';
/** In a column of 3.4 inches, the text is then 7.5 points high. */
const COLUMN_WIDTH = 360;
const COLUMN_INCHES = 3.4;
const FONT_SIZE = 11;
const LINE_HEIGHT = 15;
/** No font is at hand to measure text with, so this allows for a wide one. */
const CHARACTER_WIDTH = 6.4;
const KEY_WIDTH = 34;
const MARGIN = 6;

const DASHES = ['none', '6 3', '1.5 2.5', '8 2.5 1.5 2.5'];
const SYMBOLS = ['circle', 'square', 'triangle', 'diamond', 'star', 'cross', 'wye'] as const;
const MOST_MARKERS = 20;
const MARKERS_ON_A_CURVE = 6;

interface Look {
  stroke: string;
  strokeDasharray: string;
  symbol?: (typeof SYMBOLS)[number];
  fill?: string;
}

const YARDSTICK_LOOKS: Look[] = ['3 3', '10 4'].map((strokeDasharray) => ({ stroke: '#666666', strokeDasharray }));

function lookAt(index: number): Look {
  const stroke = COLOURS[index % COLOURS.length];
  const fill = index % 2 === 0 ? stroke : '#ffffff';
  return { stroke, fill, strokeDasharray: DASHES[index % DASHES.length], symbol: SYMBOLS[index % SYMBOLS.length] };
}

function marksOf(points: Point[], marked: Point[], { stroke, strokeDasharray, symbol, fill }: Look): Plot.Markish[] {
  const uncertain = points.filter(({ margin }) => margin !== undefined);
  const low = ({ y, margin = 0 }: Point): number => y - margin;
  const high = ({ y, margin = 0 }: Point): number => y + margin;
  return [
    Plot.ruleX(uncertain, { x: 'x', y1: low, y2: high, stroke, marker: 'tick' }),
    Plot.line(points, { x: 'x', y: 'y', stroke, strokeDasharray, strokeWidth: 1.4, strokeLinecap: 'butt' }),
    symbol && Plot.dot(marked, { x: 'x', y: 'y', stroke, fill, symbol, r: 3, strokeWidth: 1 }),
  ];
}

/** A curve of many points gets a few markers, which start later for each line, so that they hide no other's. */
function markedPoints({ points }: Series, index: number, lines: number): Point[] {
  if (points.length <= MOST_MARKERS) return points;
  const step = Math.ceil(points.length / MARKERS_ON_A_CURVE);
  return points.filter((_, i) => i % step === Math.floor((step * (index + 0.5)) / lines));
}

/** 1, 2 and 5 in each decade, or only some of the decades, from just below the values to just above them. */
function logTicks(values: number[]): number[] {
  const least = values.reduce((a, b) => Math.min(a, b));
  const most = values.reduce((a, b) => Math.max(a, b));
  const steps = most / least > 300 ? [1] : [1, 2, 5];
  const all = Array.from({ length: 30 }, (_, i) => steps.map((step) => Number(`${step}e${i - 10}`))).flat();
  return all.filter((_, i) => all[i + 1] > least && (i === 0 || all[i - 1] <= most));
}

function scaleOf(axis: Axis, values: number[], room: number, isUpright: boolean): Plot.ScaleOptions {
  const { scale, domain, label } = axis;
  const ticks = axis.ticks && axis.ticks.length <= room / 40 ? axis.ticks : undefined;
  const common = {
    label: scale === 'log' ? `${label} (log scale)` : label,
    labelAnchor: 'center',
    labelArrow: 'none',
    grid: isUpright,
    inset: ticks ? 10 : 0,
  } as const;
  if (scale !== 'log' || values.length === 0) {
    const tickFormat = scale === 'share' ? '.0%' : formatTick;
    return {
      ...common,
      domain,
      zero: isUpright,
      nice: isUpright,
      ticks: ticks ?? Math.round(room / (isUpright ? 45 : 60)),
      tickFormat,
    };
  }
  const shown = ticks ?? logTicks(values);
  return { ...common, type: 'log', domain: [shown[0], shown.at(-1)], ticks: shown, tickFormat: formatTick };
}

/** Breaks a text at spaces where it can, and anywhere where it must. */
function wrapped(text: string, room: number): string[] {
  const most = Math.floor(room / CHARACTER_WIDTH);
  return printable(text).match(new RegExp(`\\S.{0,${most - 1}}(?= |$)|\\S{1,${most}}`, 'gu')) ?? [];
}

/** An SVG element that is filled from the top down. */
class Sheet {
  readonly svg: Element;
  height = MARGIN;

  constructor(
    private readonly document: Document,
    readonly width: number,
  ) {
    this.svg = this.#element('svg', { 'font-family': 'Helvetica, Arial, sans-serif', 'font-size': FONT_SIZE });
    this.svg.append(this.#element('rect', { width: '100%', height: '100%', fill: '#ffffff' }));
  }

  #element(tag: string, attributes: Record<string, string | number>): Element {
    const element = this.document.createElementNS(SVG, tag);
    for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
    return element;
  }

  /** Returns where the text ends. */
  #write(text: string, x: number, room: number, weight = 'normal'): number {
    let y = this.height;
    for (const line of wrapped(text, room)) {
      const element = this.#element('text', { x, y: y + FONT_SIZE, 'font-weight': weight });
      element.textContent = line;
      this.svg.append(element);
      y += LINE_HEIGHT;
    }
    return y;
  }

  paragraph(text: string, weight?: string): void {
    this.height = this.#write(text, MARGIN, this.width - 2 * MARGIN, weight);
  }

  /** Plot's own style sheet is left out, and its `currentColor` is spelt out, since not every converter knows them. */
  #draw(x: number, options: Plot.PlotOptions): void {
    const plot = Plot.plot({ document: this.document, ...options });
    plot.querySelector('style')?.remove();
    for (const element of plot.querySelectorAll('*')) {
      for (const name of ['stroke', 'fill'])
        if (element.getAttribute(name) === 'currentColor') element.setAttribute(name, '#000000');
    }
    const group = this.#element('g', { transform: `translate(${x},${this.height})`, 'text-anchor': 'middle' });
    group.append(...plot.childNodes);
    this.svg.append(group);
  }

  #legend(entries: [name: string, look: Look][]): void {
    const room = this.width - 2 * MARGIN;
    const widest = entries.reduce((most, [name]) => Math.max(most, name.length), 0) * CHARACTER_WIDTH;
    const columns = Math.max(1, Math.floor(room / (KEY_WIDTH + widest + MARGIN)));
    const ends = [0, 1].map((x) => ({ x, y: 0 }));
    for (const [i, [name, look]] of entries.entries()) {
      const x = MARGIN + (i % columns) * Math.floor(room / columns);
      const marks = marksOf(ends, [{ x: 0.5, y: 0 }], look);
      this.#draw(x, { width: KEY_WIDTH - MARGIN, height: LINE_HEIGHT, margin: 0, axis: null, marks });
      const end = this.#write(name, x + KEY_WIDTH, room / columns - KEY_WIDTH);
      if ((i + 1) % columns === 0 || i === entries.length - 1) this.height = Math.max(end, this.height + LINE_HEIGHT);
    }
  }

  chart({ x, y, series, yardsticks, notes = [] }: Chart): void {
    const others = yardsticks.filter((line) => !series.includes(line));
    const lines = [...series, ...others];
    const looks = [...series.map((_, i) => lookAt(i)), ...YARDSTICK_LOOKS];
    const points = lines.flatMap((line) => line.points);
    const xs = points.map((point) => point.x);
    const ys = points.flatMap(({ y, margin = 0 }) => [y - margin, y + margin]);
    const height = Math.max(240, Math.round(0.48 * this.width));
    // The first lines matter most, so they are drawn on top.
    const marks = lines.map((line, i) => marksOf(line.points, markedPoints(line, i, lines.length), looks[i])).reverse();
    this.#draw(0, {
      width: this.width,
      height,
      marginLeft: 56,
      marginRight: 18,
      marginTop: 10,
      marginBottom: 38,
      x: scaleOf(x, xs, this.width, false),
      y: scaleOf(y, ys, height, true),
      marks: [Plot.frame({ stroke: '#000000', strokeWidth: 0.6 }), ...marks],
    });
    this.height += height + MARGIN;
    this.#legend(lines.map(({ name }, i) => [name, looks[i]]));
    for (const note of notes) this.paragraph(note);
    this.height += MARGIN;
    this.svg.setAttribute('viewBox', `0 0 ${this.width} ${this.height}`);
  }
}

/** For a page, which gives it its title. */
export function drawFigure(document: Document, chart: Chart, width: number): Element {
  const sheet = new Sheet(document, width);
  sheet.chart(chart);
  return sheet.svg;
}

/** An SVG file that stands alone, as wide as a paper's column. Several charts stand below each other. */
export function figureFile(charts: readonly Chart[]): string {
  const sheet = new Sheet(parseHTML('<!doctype html><html></html>').document, COLUMN_WIDTH);
  for (const chart of charts) {
    sheet.paragraph(chart.title, 'bold');
    sheet.chart(chart);
  }
  const { svg, height } = sheet;
  svg.setAttribute('xmlns', SVG);
  svg.setAttribute('width', `${COLUMN_INCHES}in`);
  svg.setAttribute('height', `${((COLUMN_INCHES * height) / COLUMN_WIDTH).toFixed(3)}in`);
  return `<?xml version="1.0" encoding="UTF-8"?>\n${svg.outerHTML}\n`;
}
