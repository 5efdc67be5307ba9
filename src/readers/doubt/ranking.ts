// Which columns hold the requests and the items. Each reading gets points for its columns' names and for their values.
import { FEW, isRectangular, MANY_ROWS, MOST, SOME_ROWS, shareOf } from '../detect/sample.js';
import type { ReadOptions, Remedy } from '../options.js';
import { endsInMark, insideList, splitList } from '../values/labels.js';
import { topicOf } from '../values/names.js';
import { isNumber } from '../values/numbers.js';
import { holdsTimes, onlyRises, separatorOf } from './columns.js';
import { type Column, filledShare, type Profile, valuesAt } from './profile.js';
import { ITEM_SIGNS, itemPoints, KEY_SIGNS, keyPoints, weigh } from './signs.js';

/** What each sign adds to a column whose cells are lists. */
const LIST_SIGNS = {
  recurs: 1,
  isListLike: 5,
  hasRowForEachOrder: 5,
  marksClicks: 2,
  isEmpty: -4,
  hasFixedFields: -10,
};
/** What a key must beat: each row as a request of its own. */
const ROW_POINTS = 1.5;
/** An order names an item twice in fewer of its rows than this. */
const RARE = 0.02;
/** Two readings that are closer than this are about as likely. */
const EVEN_WITHIN = 1;
/** With fewer points, too little speaks for a reading. */
const CLEAR_FROM = 4;
/** A reading that trails the best by more is not worth a line. */
const OFFERED_WITHIN = 6;
const MOST_OFFERED = 6;
/** Of two columns that are alike, the earlier one wins. */
const TIE_BREAK = 0.001;

interface Candidate {
  remedy: ReadOptions;
  points: number;
  /** Candidates that give the same requests but for their labels, as a product's code and its name do, are no rivals. */
  kind: string;
}

/** Whether these numbers go with the values of a finer column, as an object's size goes with its id. */
function describes(profile: Profile, column: Column, finer: Column): boolean {
  const values = [...column.cells.values()];
  const keys = valuesAt(profile, finer, column.cells.keys());
  const distinct = new Set(keys).size;
  const repeats = keys.length - distinct;
  if (repeats < SOME_ROWS || distinct <= new Set(values).size || !values.every(isNumber)) return false;
  return new Set(keys.map((key, row) => `${key}\n${values[row]}`)).size - distinct < FEW * repeats;
}

/** Each key is judged on the rows that have the item, since an event log has rows of other kinds too. */
function withKeys(profile: Profile, item: Column): Candidate[] {
  const { columns, records } = profile;
  const items = [...item.cells.values()];
  const owners = records ? valuesAt(profile, records, item.cells.keys()) : [];
  // Where a record lists its items, it is as good as an order.
  const isListed = new Set(owners).size < owners.length;
  const ungrouped: Candidate = {
    remedy: { request: undefined },
    points: isListed ? keyPoints('order', owners, items) + KEY_SIGNS.standsBeforeItem : ROW_POINTS,
    kind: String(isListed ? new Set(owners).size : items.length),
  };
  const grouped = columns.flatMap((key, place) => {
    const keys = valuesAt(profile, key, item.cells.keys());
    if (key === item || !keys.some(Boolean)) return [];
    const topic = holdsTimes(key.name, keys.filter(Boolean)) ? 'time' : topicOf(key.name);
    const byPlace = weigh(KEY_SIGNS, { standsBeforeItem: place < columns.indexOf(item) }) - place * TIE_BREAK;
    // A few nameless rows can repeat a value by chance, and then only the place counts.
    const points = byPlace + (key.name || keys.length >= SOME_ROWS ? keyPoints(topic, keys, items) : ROW_POINTS);
    const remedy = { request: key.ref, ...(key.fillsDown && { fillDown: [key.ref] }) };
    return { remedy, points, kind: String(new Set(keys).size) };
  });
  return [ungrouped, ...grouped];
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
  const points =
    itemPoints(name, parts) +
    weigh(LIST_SIGNS, {
      recurs: 1 - new Set(parts).size / parts.length,
      isListLike,
      hasRowForEachOrder,
      marksClicks: parts.every(endsInMark),
      isEmpty: 1 - cells.size / rows,
      // Such as "8 3", a rank and a click's number.
      hasFixedFields:
        isRectangular(lists.map(({ length }) => length)) && shareOf(parts, (part) => /^\d\d?$/.test(part)) > MOST,
    });
  return [{ remedy: { item: ref, split }, points, kind: `list ${ref}` }];
}

function byPoints(a: { points: number }, b: { points: number }): number {
  return b.points - a.points;
}

function likeliestItems(profile: Profile, columns: Column[]): { item: Column; points: number }[] {
  const best = columns
    .map((item, place) => {
      const isEmpty = 1 - filledShare(profile, item);
      const points = itemPoints(item.name, [...item.cells.values()]) + weigh(ITEM_SIGNS, { isEmpty });
      return { item, points: points - place * TIE_BREAK };
    })
    .sort(byPoints)
    .slice(0, MOST_OFFERED);
  return best.map(({ item, points }) => {
    const describesAnother = !topicOf(item.name) && best.some((other) => describes(profile, item, other.item));
    return { item, points: points + weigh(ITEM_SIGNS, { describesAnother }) };
  });
}

/**
 * A run in an unknown rising column may as well be one second of a trace as one order. So a row for each request comes next, or
 * even first: where an item comes twice in a run, or where spaces separate several columns.
 */
function weighClock(profile: Profile, sorted: Candidate[]): void {
  const [best] = sorted;
  const { columns } = profile;
  const [key, item] = [best?.remedy.request, best?.remedy.item].map((ref) => columns.find((one) => one.ref === ref));
  const ungrouped = sorted.find(({ remedy }) => !remedy.request && remedy.item === item?.ref);
  if (!key || !item || !ungrouped || topicOf(key.name) || key.cells.size < MANY_ROWS) return;
  if (!onlyRises([...key.cells.values()])) return;
  const pairs = new Set(Array.from(key.cells, ([row, value]) => `${value}\n${item.cells.get(row)}`));
  const hasOtherClock = columns.some((one) => one !== key && holdsTimes(one.name, [...one.cells.values()]));
  const repeatsItems = pairs.size < (1 - RARE) * key.cells.size;
  const isClock = !hasOtherClock && (repeatsItems || (profile.isSpaced && columns.length > 2));
  ungrouped.points = best.points + (isClock ? TIE_BREAK : -TIE_BREAK) / 2;
  sorted.sort(byPoints);
}

/** Readings of the columns, the likeliest first. */
export function readingsOf(profile: Profile, { request }: ReadOptions): Remedy[] {
  const columns = profile.columns.filter(({ cells }) => cells.size > 0);
  const pairs = likeliestItems(profile, columns).flatMap(({ item, points }) =>
    (request ? [{ remedy: {}, points: CLEAR_FROM, kind: '' }] : withKeys(profile, item)).map((key) => ({
      remedy: { ...key.remedy, item: item.ref },
      points: points + key.points,
      kind: `${key.kind} ${topicOf(item.name) === 'product' ? 'product' : item.ref}`,
    })),
  );
  const sorted = [...columns.flatMap((column) => asLists(profile, column)), ...pairs].sort(byPoints);
  weighClock(profile, sorted);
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
