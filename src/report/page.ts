// The parts of every report. Pages are built as DOM nodes, so a label can only ever be text, and hold no script.

import { printable } from '../core/text.js';
import { parseHTML } from '../vendor/linkedom.js';
import * as Plot from '../vendor/plot.js';
import { STYLE } from './style.js';
import type { TextTable } from './text-table.js';

const WIDE = 880;
const NARROW = 350;
/** On a phone, a wider table becomes a stack of blocks, one for each row, in which every figure has its own label. */
const MOST_NARROW_COLUMNS = 4;

export class Page {
  readonly document: Document = parseHTML('<!doctype html><html lang="en"><head></head><body></body></html>').document;

  constructor(private readonly title: string) {}

  /** `selector` is a tag, with a class behind a dot. */
  element(selector: string, ...children: (Node | string)[]): HTMLElement {
    const [tag, className] = selector.split('.');
    const element = this.document.createElement(tag);
    if (className) element.setAttribute('class', className);
    for (const child of children) element.append(typeof child === 'string' ? printable(child) : child);
    return element;
  }

  section(heading: string, lead: string, ...children: Node[]): HTMLElement {
    return this.element('section', this.element('h2', heading), this.element('p', lead), ...children);
  }

  table({ head, rows, textColumns }: TextTable): HTMLElement {
    const cell = (tag: string, text: string, column: number): HTMLElement => {
      const element = this.element(column < textColumns ? tag : `${tag}.figure`, text);
      element.setAttribute('data-label', head[column]);
      return element;
    };
    const line = (tag: string, cells: string[]): HTMLElement =>
      this.element('tr', ...cells.map((text, column) => cell(tag, text, column)));
    const body = this.element('tbody', ...rows.map((cells) => line('td', cells)));
    const table = head.length > MOST_NARROW_COLUMNS ? 'table.stacks' : 'table';
    return this.element('div.scroll', this.element(table, this.element('thead', line('th', head)), body));
  }

  notes(notes: readonly string[]): HTMLElement {
    return this.element('ul.notes', ...notes.map((note) => this.element('li', note)));
  }

  legend(entries: [label: string, colour: string][]): HTMLElement {
    const keys = entries.map(([label, colour]) => {
      const swatch = this.element('i');
      swatch.setAttribute('style', `background:${colour}`);
      return this.element('span', swatch, label);
    });
    return this.element('div.legend', ...keys);
  }

  plot(options: Plot.PlotOptions): Node {
    const svg = Plot.plot({ document: this.document, className: 'plot', ...options });
    // The page's own sheet does its job, once for all the charts.
    svg.querySelector('style')?.remove();
    return svg;
  }

  /** A full-width chart, drawn twice so that its text stays legible on a phone. */
  atBothWidths(draw: (width: number) => Node): HTMLElement {
    return this.element('div', this.element('div.wide', draw(WIDE)), this.element('div.narrow', draw(NARROW)));
  }

  html(subtitle: string, ...sections: Node[]): string {
    const main = this.element(
      'main',
      this.element('h1', this.title),
      this.element('p.subtitle', subtitle),
      ...sections,
    );
    // In a frame, the keyboard can scroll the page only if something in it takes the focus.
    main.setAttribute('tabindex', '0');
    // linkedom writes a title's text unescaped, so the text comes from an ordinary element.
    const title = this.element('span', this.title).innerHTML;
    return [
      '<!doctype html><html lang="en"><head><meta charset="utf-8">',
      '<meta name="viewport" content="width=device-width, initial-scale=1">',
      `<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">`,
      `<title>${title}</title><style>${STYLE}</style></head><body>${main.outerHTML}</body></html>\n`,
    ].join('\n');
  }
}
