// Puts `page` and three baselines before simulated visitors, each of whom wants one basket of a file.
//   node examples/epsilon-greedy.mjs FILE...
// It prints the share of visitors who saw an item that they wanted, as a geometric mean over the files and two seeds.
import { readFileSync } from 'node:fs';
import { Engine } from 'mssc';
import { readTrace } from 'mssc/readers';

const PAGE_SIZE = 20;
const PATIENCE = 0.9;
const EPSILON = 0.1;
const MOST_BASKETS = 40_000;

/** Numbers from 0 to 1, by Park and Miller's generator. */
function seeded(seed) {
  let state = 1_000_003 * seed;
  return () => {
    state = (48_271 * state) % 2_147_483_647;
    return state / 2_147_483_647;
  };
}

/** Sorts by click rate, and gives each place on the page to a random item with the chance EPSILON. */
class EpsilonGreedy {
  #random = seeded(99);

  constructor(order) {
    // Until an item has been seen often, its rate leans on its place in the initial order.
    this.ranked = order.map((item, place) => ({ item, clicks: 1 / (place + 5), looks: 20 }));
  }

  top(size) {
    const page = new Set();
    for (let next = 0; page.size < Math.min(size, this.ranked.length); ) {
      page.add(this.ranked[this.#random() < EPSILON ? Math.floor(this.#random() * this.ranked.length) : next++].item);
    }
    return page;
  }

  visit(shown, clicked) {
    const lastClick = Math.max(0, shown.indexOf(clicked.at(-1)));
    for (const [place, item] of shown.entries()) {
      const [entry] = this.ranked.splice(
        this.ranked.findIndex((one) => one.item === item),
        1,
      );
      entry.looks += (shown.length / (shown.length + 2)) ** Math.max(0, place - lastClick);
      entry.clicks += Number(clicked.includes(item));
      const worse = this.ranked.findIndex(({ clicks, looks }) => clicks * entry.looks < entry.clicks * looks);
      this.ranked.splice(worse < 0 ? this.ranked.length : worse, 0, entry);
    }
  }
}

const LISTS = {
  'order left as it is': (order) => new Engine(order.length, { order, policy: 'fixed' }),
  'auto on the clicks': (order) => new Engine(order.length, { order, policy: 'auto', objective: 'access' }),
  'ε-greedy': (order) => new EpsilonGreedy(order),
  page: (order) => new Engine(order.length, { order, policy: 'page' }),
};

function shareServed(list, baskets, random) {
  let served = 0;
  for (const wanted of baskets) {
    const shown = [...list.top(PAGE_SIZE)];
    let seen = 1;
    while (random() < PATIENCE) seen++;
    const clicked = shown.slice(0, seen).filter((item) => wanted.includes(item));
    list.visit(shown, clicked);
    served += Math.sign(clicked.length);
  }
  return served / baskets.length;
}

/** A cold order is shuffled, and a warm one is sorted by the counts in the past baskets. */
function startsOf(items, past, random) {
  const counts = new Map();
  for (const item of past.flat()) counts.set(item, (counts.get(item) ?? 0) + 1);
  const draws = new Map(items.map((item) => [item, random()]));
  const cold = items.toSorted((a, b) => draws.get(a) - draws.get(b));
  return { cold, warm: cold.toSorted((a, b) => (counts.get(b) ?? 0) - (counts.get(a) ?? 0)) };
}

const shares = { cold: {}, warm: {} };
for (const name of process.argv.slice(2)) {
  const { items, offsets } = await readTrace(readFileSync(name), { name });
  const baskets = Array.from(offsets.subarray(1, MOST_BASKETS + 1), (end, t) => [...items.subarray(offsets[t], end)]);
  const past = baskets.splice(0, Math.floor(baskets.length / 5));
  const listed = [...new Set([past, baskets].flat(2))];
  for (const seed of [1, 2]) {
    for (const [start, order] of Object.entries(startsOf(listed, past, seeded(seed)))) {
      for (const [list, make] of Object.entries(LISTS)) {
        shares[start][list] ??= [];
        shares[start][list].push(shareServed(make(order), baskets, seeded(10 + seed)));
      }
    }
  }
}

for (const [start, byList] of Object.entries(shares)) {
  for (const [list, values] of Object.entries(byList)) {
    const mean = values.reduce((product, value) => product * value ** (1 / values.length), 1);
    console.log(`${start}  ${list.padEnd(20)}${(100 * mean).toFixed(1).padStart(5)}%`);
  }
}
