// The policy page, as docs/page.md gives it.
import { PlainAttention } from './page-attention.js';
import type { PlainList } from './plain-list.js';

interface Item {
  clicks: number;
  looks: number;
  streak: number;
  scoredAt: number;
  standing: number;
}

type Factors = Record<'order' | 'chance' | 'streak', number>;

function shareOfOrder({ standing }: Item, { order, chance }: Factors): number {
  return (order * standing) / (order * standing + chance);
}

function weightOf(item: Item, factors: Factors): number {
  return 10 + 100 * item.standing + 50 * shareOfOrder(item, factors);
}

function rateOf(item: Item, factors: Factors): number {
  const hoped = 1.5 * factors.order * item.standing + 2.5 * factors.chance;
  const expected = factors.order * item.standing + factors.chance;
  const room = Math.max(0, 1 - expected);
  const guess = expected + (hoped - expected) * (room * room * room);
  const weight = weightOf(item, factors);
  return (item.clicks + weight * guess) / (item.looks + weight);
}

export class PlainPage {
  readonly #items = new Map<number, Item>();
  readonly #order = { clicks: 0, looks: 0 };
  readonly #chance = { clicks: 0, looks: 0 };
  readonly #streak = { clicks: 0, looks: 0 };
  readonly #attention = new PlainAttention();
  #visits = 0;
  #served = 0;
  #swept = 0;
  #threshold = 0;
  #trials = 0;
  #newcomers = 0;

  constructor(private readonly list: PlainList) {
    for (const [i, z] of list.items.entries()) this.join(z, i + 1);
  }

  #factors(): Factors {
    return {
      order: (this.#order.clicks + 2) / (this.#order.looks + 3),
      chance: (this.#chance.clicks + 0.5) / (this.#chance.looks + 250),
      streak: Math.min(0.05, Math.max(0, (this.#streak.clicks + 0.1) / (this.#streak.looks + 10))),
    };
  }

  #score(z: number | undefined): number {
    return z === undefined ? Infinity : (this.list.reals.get(z) as number);
  }

  /** Gives an item a new score, and puts it behind all others with at least as much. */
  #setScore(z: number, score: number): void {
    const { list } = this;
    if (score === this.#score(z)) return;
    list.reals.set(z, score);
    const to = 1 + list.items.filter((other) => other !== z && this.#score(other) >= score).length;
    if (to !== list.position(z)) list.move(z, to);
  }

  #update(z: number, click: number, look: number, factors: Factors): number {
    const item = this.#items.get(z) as Item;
    const kept = 1 - Math.max(click, look) * (1 / 800);
    const credit = (this.#served - item.scoredAt) * 0.035 * (1 / this.list.items.length + item.standing / 16);
    item.clicks = item.clicks * kept + credit + click;
    item.looks = item.looks * kept + look;
    item.streak *= 0.97;
    item.scoredAt = this.#served;
    return rateOf(item, factors) + factors.streak * Math.max(0, item.streak);
  }

  #learn(z: number, click: number, look: number, factors: Factors): void {
    const item = this.#items.get(z) as Item;
    if (item.clicks < 4) {
      const byOrder = click * shareOfOrder(item, factors);
      this.#order.clicks += byOrder;
      this.#order.looks += look * item.standing;
      this.#chance.clicks += click - byOrder;
      this.#chance.looks += look;
    }
    const rate = rateOf(item, factors);
    const surprise = click - look * rate;
    this.#streak.clicks += (item.streak / (rate + 0.02)) * surprise;
    this.#streak.looks += (item.streak / (rate + 0.02)) * item.streak * look;
    item.streak += surprise;
  }

  /** The item stands at `position` already, behind all that have a score. */
  join(z: number, position: number): void {
    const item = { clicks: 0, looks: 0, streak: 0, scoredAt: this.#served, standing: 1 / (position + 4) };
    if (this.#served > 0) this.#newcomers++;
    if (this.#trials >= 1) {
      this.#trials--;
      const missing = Math.max(0, this.#threshold - rateOf(item, this.#factors()));
      item.clicks = missing * weightOf(item, this.#factors()) + 0.5;
    }
    this.#items.set(z, item);
    this.list.reals.set(z, Math.min(rateOf(item, this.#factors()), this.#score(this.list.items[position - 2])));
  }

  /** `request` has each item once, front-most first. */
  serve(request: number[]): void {
    for (const z of request) this.#setScore(z, Math.max(this.#score(z), this.#update(z, 1, 0, this.#factors())));
  }

  /** `shown` has each item once, and at least one. */
  visit(shown: number[], clicked: number[]): void {
    const { items } = this.list;
    this.#visits++;
    this.#attention.count(
      shown.map((z) => this.#score(z)),
      shown.map((z) => clicked.includes(z)),
    );
    if (clicked.length > 0) {
      this.#served++;
      this.#trials = Math.min(20, this.#trials + 1 / 8);
      for (const evidence of [this.#order, this.#chance, this.#streak]) {
        evidence.clicks *= 0.99975;
        evidence.looks *= 0.99975;
      }
    }
    const factors = this.#factors();
    const rescore = (z: number, click = 0, look = 0): void => this.#setScore(z, this.#update(z, click, look, factors));
    const refresh = (z: number): void => {
      // An item that stands high enough to be shown earns no credit for waiting.
      if (this.#score(z) > this.#threshold) (this.#items.get(z) as Item).scoredAt = this.#served;
      rescore(z);
    };
    for (let left = Math.min(this.#newcomers, items.length); left > 0; left--) refresh(items[items.length - left]);
    this.#newcomers = 0;

    const places = clicked.map((z) => shown.indexOf(z));
    const goesOn = shown.length / (shown.length + 2);
    let seen = 1;
    for (const [i, z] of shown.entries()) {
      if (i > Math.max(0, ...places)) seen *= goesOn;
      if (i > 0) seen *= this.#attention.correctionAt(i - 1, goesOn);
      const worth = i > Math.min(...places) ? 1 / 4 : 1;
      const click = clicked.includes(z) ? worth : 0;
      this.#learn(z, click, seen * worth, factors);
      rescore(z, click, seen * worth);
    }
    this.#threshold = this.#score(shown.at(-1));

    if (this.#swept >= items.length) this.#swept = 0;
    const next = items.slice(this.#swept, this.#swept + 4);
    for (const z of next) refresh(z);
    this.#swept += next.length;
    if (this.#visits > 10 && this.#visits <= 500 && items.length <= 100) this.#giveFirstLook(next, shown);
    this.#exchange(items.filter((z) => shown.includes(z)));
  }

  #giveFirstLook(swept: number[], shown: number[]): void {
    const worst = Math.min(...shown.map((z) => this.#score(z)));
    const unseen = swept.find((z) => (this.#items.get(z) as Item).looks < 1 && this.#score(z) < worst);
    if (unseen !== undefined) this.#setScore(unseen, worst * 1.0001);
  }

  /** `page` has the shown items in the list's order. */
  #exchange(page: number[]): void {
    const scores = page.map((z) => this.#score(z));
    for (const p of this.#attention.exchanges(scores, this.#served)) {
      this.#setScore(page[p], scores[p + 1]);
      this.#setScore(page[p + 1], scores[p]);
    }
  }
}
