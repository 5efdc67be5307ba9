// How page learns where visitors look. Whatever stands first gets more looks, and so seems better than it is. So now and
// then neighbours on the page exchange their scores, until they are next scored. Over plain and exchanged pages weighed
// alike, the two items' own appeal cancels, and the clicks on the two places tell how attention falls between them.
import { Keys, sortKeys } from '../keys';
import { Clicks, PAIRS, ScoredList } from '../lists/scored-list';

/** A list with fewer served visits has too little to go by, and should not disturb a good order. */
const EXCHANGES_FROM: f64 = 40;
/** The visits from one exchange to the next, to which a quarter of the root of the served visits is added. */
const LEAST_PERIOD: f64 = 8;
/** Where one score is so many times the other, an exchange costs much, and the order is in no doubt. */
const WIDEST_GAP: f64 = 5;
/** What is assumed of attention counts as much as so many clicks. */
const ASSUMED_CLICKS: f64 = 10;
/** After so many exchanges of a pair its counts are halved, so that a new layout of the page is learnt. */
const MEMORY: f64 = 4096;

function scoreAt(list: ScoredList, place: u32): f64 {
  return list.scoreOf(Keys.low(place));
}

function halve(clicks: Clicks): void {
  clicks.visits *= 0.5;
  clicks.upper *= 0.5;
  clicks.lower *= 0.5;
}

/** Counts the clicks of a visit, whose `count` items are in `Keys`, for each pair of places. */
export function countPairs(list: ScoredList, count: u32): void {
  const pairs = min(count - 1, PAIRS);
  // A pair was shown exchanged if its items still have the scores that they were given. Bit p + 1 is for pair p.
  let exchanged: u32 = 0;
  for (let p: u32 = 0; p < pairs; p++) {
    const pair = list.pairAt(p);
    if (scoreAt(list, p) === pair.upperScore && scoreAt(list, p + 1) === pair.lowerScore) exchanged |= 2 << p;
  }
  for (let p: u32 = 0; p < pairs; p++) {
    const isExchanged = (exchanged & (2 << p)) !== 0;
    const isBesideOne = (exchanged & (5 << p)) !== 0;
    if ((isBesideOne && !isExchanged) || scoreAt(list, p) > WIDEST_GAP * scoreAt(list, p + 1)) continue;
    const pair = list.pairAt(p);
    const clicks = isExchanged ? pair.exchanged : pair.plain;
    clicks.visits += 1;
    clicks.upper += <f64>Keys.high(p);
    clicks.lower += <f64>Keys.high(p + 1);
    if (pair.exchanged.visits < MEMORY) continue;
    halve(pair.plain);
    halve(pair.exchanged);
  }
}

/** The chance of a look at place p + 1 over that at place p, as a multiple of what is assumed. */
export function correctionAt(list: ScoredList, p: u32, assumed: f64): f64 {
  if (p >= PAIRS) return 1;
  const plain = list.pairAt(p).plain;
  const exchanged = list.pairAt(p).exchanged;
  if (plain.visits === 0 || exchanged.visits === 0) return 1;
  const weight = exchanged.visits / plain.visits;
  const lower = exchanged.lower + plain.lower * weight + ASSUMED_CLICKS * assumed;
  const upper = exchanged.upper + plain.upper * weight + ASSUMED_CLICKS;
  return min(lower, upper) / (upper * assumed);
}

/** When it is time, exchanges the neighbours among the `count` items in `Keys`: by turns at the even and the odd places. */
export function exchangeIfDue(list: ScoredList, count: u32): void {
  const attention = list.attention;
  if (list.stats.served < EXCHANGES_FROM) return;
  attention.sinceExchange += 1;
  if (attention.sinceExchange < LEAST_PERIOD + 0.25 * sqrt(list.stats.served)) return;
  attention.sinceExchange = 0;
  attention.firstPair = attention.firstPair === 0 ? 1 : 0;
  for (let i: u32 = 0; i < count; i++) Keys.set(i, list.positionOf(Keys.low(i)), Keys.low(i));
  sortKeys(count);
  for (let p = <u32>attention.firstPair; p < min(count - 1, PAIRS); p += 2) {
    const higher = scoreAt(list, p);
    const lower = scoreAt(list, p + 1);
    if (higher > WIDEST_GAP * lower) continue;
    list.rescore(Keys.low(p), reinterpret<i64>(lower));
    list.rescore(Keys.low(p + 1), reinterpret<i64>(higher));
    list.pairAt(p).upperScore = higher;
    list.pairAt(p).lowerScore = lower;
  }
}
