// How the policy page scores an item. docs/page.md explains the rule, and src/reference/page.ts is its plain twin.
// A store replays its journals by this rule, so not a bit of any result may change without a new version of the rules.
import { Evidence, ItemStats, ScoredList } from '../lists/scored-list';

/** About how many looks an item's rate rests on. */
const MEMORY: f64 = 800;
/** What is left of a streak after its item has been scored once more. */
const STREAK_FADE: f64 = 0.97;
/** An item with fewer clicks is unproven. What happens to those teaches the list what to expect of the untried. */
const PROVEN_CLICKS: f64 = 4;
/** For each served visit, so many clicks are given away as credit, which is about what exploring costs. */
const CREDIT: f64 = 0.035;
/** What is left of the list's evidence after a served visit. */
const EVIDENCE_FADE: f64 = 0.99975;
/** The guess for an untried item is above its expected rate, since a find goes on paying. */
const ORDER_OPTIMISM: f64 = 1.5;
const CHANCE_OPTIMISM: f64 = 2.5;

/** The factors that the list has learnt, as `readFactors` last found them. */
let orderFactor: f64 = 0;
let chanceFactor: f64 = 0;
let streakFactor: f64 = 0;
let evenShare: f64 = 0;
let isFirstRule = false;

/** The numbers added to the evidence are what a list believes before it has any. */
export function readFactors(list: ScoredList): void {
  orderFactor = (list.byOrder.clicks + 2) / (list.byOrder.looks + 3);
  chanceFactor = (list.byChance.clicks + 0.5) / (list.byChance.looks + 250);
  streakFactor = min(0.05, max(0, (list.byStreak.clicks + 0.1) / (list.byStreak.looks + 10)));
  isFirstRule = list.isFirstRule;
  evenShare = 1 / <f64>list.size;
}

function fade(evidence: Evidence): void {
  evidence.clicks *= EVIDENCE_FADE;
  evidence.looks *= EVIDENCE_FADE;
}

export function countServedVisit(list: ScoredList): void {
  list.stats.served += 1;
  fade(list.byOrder);
  fade(list.byChance);
  fade(list.byStreak);
}

/** What the list expects of an item before its own clicks, as `readGuess` last found it: so many clicks in so many looks. */
let guessClicks: f64 = 0;
let guessLooks: f64 = 0;
/** How much of that guess rests on the initial order, from 0 to 1. The rest is chance. */
let shareOfOrder: f64 = 0;

/** Call it before the functions below. The guess counts most at the front, and where the initial order has proved right. */
export function readGuess(item: ItemStats): void {
  const byOrder = orderFactor * item.standing;
  shareOfOrder = byOrder / (byOrder + chanceFactor);
  guessLooks = 10 + 100 * item.standing + 50 * shareOfOrder;
  const hoped = ORDER_OPTIMISM * orderFactor * item.standing + CHANCE_OPTIMISM * chanceFactor;
  // Where untried items are clicked often anyway, optimism would put them above even the best of the tried.
  const expected = byOrder + chanceFactor;
  const room = expected < 1 ? 1 - expected : 0;
  guessClicks = guessLooks * (isFirstRule ? hoped : expected + (hoped - expected) * (room * room * room));
}

/** The clicks that give an item with no looks at least this rate. */
export function clicksFor(rate: f64): f64 {
  return rate * guessLooks;
}

export function clickRate(item: ItemStats): f64 {
  return (item.clicks + guessClicks) / (item.looks + guessLooks);
}

/** Adds a look at an item, and its click, to the list's evidence and to the item's streak. */
export function learnFrom(list: ScoredList, item: ItemStats, click: f64, look: f64): void {
  if (item.clicks < PROVEN_CLICKS) {
    list.byOrder.looks += look * item.standing;
    list.byChance.looks += look;
    if (click > 0) {
      // The two explanations share a click by how likely each made it.
      const byOrder = click * shareOfOrder;
      list.byOrder.clicks += byOrder;
      list.byChance.clicks += click - byOrder;
    }
  }
  // Least squares of the surprise on the streak before it. A popular item's clicks vary more, and so count less.
  const rate = inline.always(clickRate(item));
  const surprise = click - look * rate;
  const weighted = item.streak / (rate + 0.02);
  list.byStreak.clicks += weighted * surprise;
  list.byStreak.looks += weighted * item.streak * look;
  item.streak += surprise;
}

/** Adds a click, a look and the credit that is due to an item. Returns its score, as the bits that the tree sorts by. */
export function newScore(list: ScoredList, item: ItemStats, click: f64, look: f64): i64 {
  const kept = 1 - (click > look ? click : look) * (1 / MEMORY);
  const credit = (list.stats.served - item.scoredAt) * CREDIT * (evenShare + item.standing * 0.0625);
  item.clicks = item.clicks * kept + credit + click;
  item.looks = item.looks * kept + look;
  item.streak *= STREAK_FADE;
  item.scoredAt = list.stats.served;
  // Half the sum is the streak where that is positive, and else 0, without a branch that would be a toss-up.
  return reinterpret<i64>(inline.always(clickRate(item)) + streakFactor * (0.5 * (item.streak + abs(item.streak))));
}
