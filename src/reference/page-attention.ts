// How the policy page learns where visitors look, as docs/page.md gives it.

const PAIRS = 9;
const WIDEST_GAP = 5;

function noClicks() {
  return { visits: 0, upper: 0, lower: 0 };
}

export class PlainAttention {
  readonly #pairs = Array.from({ length: PAIRS }, () => ({ scores: [0, 0], plain: noClicks(), exchanged: noClicks() }));
  #sinceExchange = 0;
  #firstPair = 0;

  /** For each place of a visit: its item's score, and whether it was clicked. */
  count(scores: number[], isClicked: boolean[]): void {
    const pairs = this.#pairs.slice(0, scores.length - 1);
    const isExchanged = pairs.map((pair, p) => pair.scores[0] === scores[p] && pair.scores[1] === scores[p + 1]);
    for (const [p, pair] of pairs.entries()) {
      if (!isExchanged[p] && (isExchanged[p - 1] || isExchanged[p + 1])) continue;
      if (scores[p] > WIDEST_GAP * scores[p + 1]) continue;
      const clicks = isExchanged[p] ? pair.exchanged : pair.plain;
      clicks.visits++;
      clicks.upper += Number(isClicked[p]);
      clicks.lower += Number(isClicked[p + 1]);
      if (pair.exchanged.visits < 4096) continue;
      for (const counts of [pair.plain, pair.exchanged]) {
        for (const name of ['visits', 'upper', 'lower'] as const) counts[name] /= 2;
      }
    }
  }

  /** The chance of a look at place p + 1 over that at place p, as a multiple of what is assumed. */
  correctionAt(p: number, assumed: number): number {
    const { plain, exchanged } = this.#pairs[p] ?? {};
    if (!plain?.visits || !exchanged?.visits) return 1;
    const weight = exchanged.visits / plain.visits;
    const lower = exchanged.lower + plain.lower * weight + 10 * assumed;
    const upper = exchanged.upper + plain.upper * weight + 10;
    return Math.min(lower, upper) / (upper * assumed);
  }

  /** Of the shown items' scores, from the highest down: the places that are to exchange theirs with the next place's. */
  exchanges(scores: number[], served: number): number[] {
    if (served < 40 || ++this.#sinceExchange < 8 + Math.sqrt(served) / 4) return [];
    this.#sinceExchange = 0;
    this.#firstPair = 1 - this.#firstPair;
    const places = [...scores.slice(1, PAIRS + 1).keys()].filter(
      (p) => p % 2 === this.#firstPair && scores[p] <= WIDEST_GAP * scores[p + 1],
    );
    for (const p of places) this.#pairs[p].scores = scores.slice(p, p + 2);
    return places;
  }
}
