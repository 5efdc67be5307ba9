// Which columns hold the requests and the items. Each reading gets points for its columns' names and for their values.
// A telling name gives more than any one statistic takes away.
import { FEW, MANY_ROWS, MOST, SOME_ROWS, shareOf } from '../detect/sample.js';
import type { ReadOptions, Remedy } from '../options.js';
import { insideList, splitList } from '../values/labels.js';
import { type Topic, topicOf } from '../values/names.js';
import { isNumber } from '../values/numbers.js';
import { holdsTimes, separatorOf } from './columns.js';
import { type Column, filledShare, type Profile, valuesAt } from './profile.js';

const KEY_POINTS: Partial<Record<Topic, number>> = {
  order: 6,
  session: 5,
  party: 2,
  title: 1,
  product: -3,
  time: -5,
  detail: -3,
};
const ITEM_POINTS: Partial<Record<Topic, number>> = {
  product: 6,
  page: 3,
  title: 2,
  order: -3,
  session: -2,
  party: -3,
  time: -6,
  detail: -3,
};
/** Categories, ratings and quantities have about so many values. */
const FEW_VALUES = 10;
/** Two readings that are closer than this are about as likely. */
const EVEN_WITHIN = 1;
/** With fewer points, too little speaks for a reading. */
const CLEAR_FROM = 4;
/** A reading that trails the best by more is not worth a line. */
const OFFERED_WITHIN = 6;
const MOST_OFFERED = 6;

interface Candidate {
  remedy: ReadOptions;
  points: number;
  /** Candidates that give the same requests but for their labels, as a product's code and its name do, are no rivals. */
  kind: string;
}

interface Statistics {
  distinct: number;
  repeats: number;
  isFew: boolean;
  /** Small whole numbers, as ratings, quantities and ranks are. */
  isScale: boolean;
  /** The share of the repeated values that stand right below their like. */
  adjacency: number;
}

function statisticsOf(values: string[]): Statistics {
  const distinct = new Set(values).size;
  const repeats = values.length - distinct;
  const isTelling = values.length >= MANY_ROWS;
  const isFew = isTelling && distinct <= FEW_VALUES;
  return {
    distinct,
    repeats,
    isFew,
    isScale:
      isTelling &&
      repeats > 0 &&
      values.every((value) => /^-?\d\d?(\.0)?$/.test(value)) &&
      (isFew || shareOf(values, (value) => Number(value) <= FEW_VALUES) > MOST),
    // The 1 is for chance, by which a single repeat may be adjacent.
    adjacency: distinct > 1 ? values.filter((value, i) => value === values[i - 1]).length / (repeats + 1) : 0,
  };
}

/** Items are many, they recur, and they do so in no order. */
function itemPoints(name: string, values: string[]): number {
  const { distinct, repeats, isFew, isScale, adjacency } = statisticsOf(values);
  const isAmount = shareOf(values, (value) => /^\D?[-+]?\d+[.,]\d*[1-9]\d*$|^\D?\d+[.,]00$/.test(value)) > FEW;
  const faults = [isFew, isScale, distinct === 1, isAmount, isAmount, values.length >= MANY_ROWS && repeats === 0];
  return (
    (ITEM_POINTS[holdsTimes(name, values) ? 'time' : (topicOf(name) as Topic)] ?? 0) +
    Math.min(2, Math.log10(distinct)) / 2 +
    Number(!values.every(isNumber)) / 2 -
    2 * faults.filter(Boolean).length -
    2 * adjacency
  );
}

/** A request's rows stand together, and differ in their items. Of two such columns the finer one is the order. */
function keyPoints(topic: Topic | undefined, keys: string[], items: string[]): number {
  const filled = keys.filter(Boolean);
  const { distinct, repeats, isFew, isScale, adjacency } = statisticsOf(filled);
  const pairs = new Set(keys.flatMap((key, row) => (key ? `${key}\n${items[row]}` : []))).size;
  // A buyer's address is the same in all the rows of an order.
  const hasOneItemEach = repeats >= SOME_ROWS && pairs - distinct < FEW * repeats;
  const faults = [
    repeats === 0,
    isFew && adjacency < MOST,
    isScale && adjacency < MOST,
    distinct === 1,
    distinct === 1,
  ];
  return (
    (KEY_POINTS[topic as Topic] ?? 0) +
    adjacency * (4 + (2 * distinct) / filled.length) -
    2 * faults.filter(Boolean).length -
    4 * Number(hasOneItemEach) -
    4 * (1 - filled.length / keys.length)
  );
}

/** Each key is judged on the rows that have the item, since an event log has rows of other kinds too. */
function withKeys(profile: Profile, item: Column): Candidate[] {
  const { columns, records } = profile;
  const items = [...item.cells.values()];
  return [...(records ? [records] : []), ...columns].flatMap((key) => {
    const keys = valuesAt(profile, key, item.cells.keys());
    if (key === item || !keys.some(Boolean)) return [];
    // Where a record lists its items, it is as good as an order.
    const isList = key === records && new Set(keys).size < keys.length;
    const topic = isList ? 'order' : holdsTimes(key.name, keys.filter(Boolean)) ? 'time' : topicOf(key.name);
    // Keys mostly stand first. A few nameless rows can repeat a value by chance, and then only that counts.
    const place = Number(columns.indexOf(key) < columns.indexOf(item)) / 2 - columns.indexOf(key) / 1000;
    const points = place + (key.name || records || keys.length >= SOME_ROWS ? keyPoints(topic, keys, items) : 0);
    const remedy = { request: key.ref || undefined, ...(key.fillsDown && { fillDown: [key.ref] }) };
    return { remedy, points, kind: String(new Set(keys).size) };
  });
}

/** Where a column holds lists, each row is a request already. A list's parts recur in other lists, and a name's do not. */
function asLists({ columns, rows }: Profile, { name, ref, cells }: Column): Candidate[] {
  const values = [...cells.values()];
  const split = !holdsTimes(name, values) && separatorOf(values);
  if (!split) return [];
  const lists = [...new Set(values)].map((list) => splitList(list, split));
  const isListLike =
    new Set(lists.map(({ length }) => length)).size > 2 ||
    new Set(lists.flat()).size <= lists.length ||
    shareOf(values, insideList) > MOST;
  const hasRowForEachOrder = columns.some(
    (one) => topicOf(one.name) === 'order' && new Set(one.cells.values()).size === rows,
  );
  const parts = values.flatMap((list) => splitList(list, split));
  const recurring = 1 - new Set(parts).size / parts.length;
  const points =
    itemPoints(name, parts) +
    recurring +
    5 * Number(isListLike) +
    5 * Number(hasRowForEachOrder) -
    4 * (1 - cells.size / rows);
  return [{ remedy: { item: ref, split }, points, kind: `list ${ref}` }];
}

/** Readings of the columns, the likeliest first. */
export function readingsOf(profile: Profile, { request }: ReadOptions): Remedy[] {
  const columns = profile.columns.filter(({ cells }) => cells.size > 0);
  const pointsOf = (item: Column, place: number): number =>
    itemPoints(item.name, [...item.cells.values()]) - 2 * (1 - filledShare(profile, item)) - place / 1000;
  const items = columns
    .map((item, place) => ({ item, points: pointsOf(item, place) }))
    .sort((a, b) => b.points - a.points);
  const pairs = items.slice(0, MOST_OFFERED).flatMap(({ item, points }) =>
    (request ? [{ remedy: {}, points: CLEAR_FROM, kind: '' }] : withKeys(profile, item)).map((key) => ({
      remedy: { ...key.remedy, item: item.ref },
      points: points + key.points,
      kind: `${key.kind} ${topicOf(item.name) === 'product' ? 'product' : item.ref}`,
    })),
  );
  const sorted = [...columns.flatMap((column) => asLists(profile, column)), ...pairs].sort(
    (a, b) => b.points - a.points,
  );
  const [best] = sorted;
  const isClear =
    sorted.every(({ kind, points }) => kind === best.kind || points <= best.points - EVEN_WITHIN) &&
    best?.points >= CLEAR_FROM;
  return sorted
    .filter(({ points }) => points >= best.points - OFFERED_WITHIN)
    .slice(0, MOST_OFFERED)
    .map(({ remedy }) => ({
      ...(!profile.records && { format: undefined }),
      ...remedy,
      ...(!isClear && { isGuess: true }),
    }));
}
