// Small charts and lists, one for each policy.
import type { Page } from './page.js';

export const PANEL = { width: 205, height: 135, marginLeft: 38, marginRight: 10, marginTop: 8, marginBottom: 22 };

export function shorten(text: string, length: number): string {
  return text.length > length ? `${text.slice(0, length - 1)}…` : text;
}

export function topItemsSection(page: Page, results: { policy: string; top: string[] }[]): HTMLElement {
  const lists = results.map(({ policy, top }) => {
    const items = top.slice(0, 5).map((name) => page.element('li', shorten(name, 80)));
    return page.element('div', page.element('h3', policy), page.element('ol', ...items));
  });
  return page.section('Final top items', 'The front of each list at the end.', page.element('div.panels', ...lists));
}
