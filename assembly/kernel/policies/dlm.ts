// Algorithm 2 of the paper. Lines 1 to 4 are `serveShort` or `serveLong`; lines 5 and 6 are `findDue` and `fetchDue`.
import { Journal } from '../journal';
import { Keys, sortKeys } from '../keys';
import { MENTIONED, Record } from '../lists/list';
import { StampList } from '../lists/stamp-list';
import { lookAhead, strideFor } from '../look-ahead';
import { reduce } from '../need';
import { ACCESS, Detail, OFFSETS, REORDER, SUMS, Workspace } from '../window';

/**
 * Budgets count in units of 1/lcm(1..28), so ℓ/s is exact for every s up to 28. With a divisor c the unit is 1/c.
 * @shared
 */
const UNITS: i64 = 80313433200;
/** UNITS / s, which spares a short request the division. */
const SHARES = memory.data<i64>([0, UNITS, UNITS / 2, UNITS / 3, UNITS / 4]);

/** Lines 1 to 4 return ℓ, with this bit set when no budget can have reached its item's position. */
const NONE_DUE: u32 = 1 << 31;

class Step {
  /** Orders records by slot, and still tells which record it was. */
  @inline
  private static frontKey(record: Record): u64 {
    return ((<u64>record.place) << 32) | changetype<usize>(record);
  }

  /** Fetches x and returns ℓ. */
  @inline
  private static fetchFront(list: StampList, frontKey: u64): u32 {
    return list.fetchInline(changetype<Record>(<usize>frontKey), <u32>(frontKey >> 32));
  }

  /**
   * Negative if the item cannot be due. It needs no query: the item stands behind both ℓ and its bound. That is kept as
   * its bound, or the budget from one costly request would raise an alarm at each cheap one after it.
   */
  @inline
  private static excess(record: Record, budget: i64, access: u32, boundUnit: i64): i64 {
    const bound = max(record.bound, access + 1);
    record.bound = bound;
    return budget - <i64>bound * boundUnit;
  }

  @inline
  private static result(access: u32, excess: i64): u32 {
    return access | (<u32>(excess >> 32) & NONE_DUE);
  }

  /**
   * One to four ids, without a branch. The last id fills the spare places, and repeats do no harm: all four
   * budgets are read before any is written.
   */
  @inline
  static serveShort(list: StampList, start: usize, end: usize, boundUnit: i64): u32 {
    const last = end - 4;
    const a = list.record(load<u32>(start));
    const b = list.record(load<u32>(min(start + 4, last)));
    const c = list.record(load<u32>(min(start + 8, last)));
    return Step.serveFour(list, a, b, c, list.record(load<u32>(last)), boundUnit);
  }

  @inline
  static serveFour(list: StampList, a: Record, b: Record, c: Record, d: Record, boundUnit: i64): u32 {
    const size =
      <u32>(b !== a) + (<u32>(c !== a) & <u32>(c !== b)) + (<u32>(d !== a) & <u32>(d !== b) & <u32>(d !== c)) + 1;
    const share = list.parameter === 0 ? load<i64>(size << 3, SHARES) : 1;
    const front = max(max(Step.frontKey(a), Step.frontKey(b)), max(Step.frontKey(c), Step.frontKey(d)));
    const access = Step.fetchFront(list, front);

    const increment = <i64>access * share;
    // x is raised with the rest, which brings its budget to 0.
    changetype<Record>(<usize>front).value = -increment;
    const budgetA = a.value + increment;
    const budgetB = b.value + increment;
    const budgetC = c.value + increment;
    const budgetD = d.value + increment;
    a.value = budgetA;
    b.value = budgetB;
    c.value = budgetC;
    d.value = budgetD;
    const excessAB = Step.excess(a, budgetA, access, boundUnit) & Step.excess(b, budgetB, access, boundUnit);
    const excessCD = Step.excess(c, budgetC, access, boundUnit) & Step.excess(d, budgetD, access, boundUnit);
    changetype<Record>(<usize>front).bound = 0;
    return Step.result(access, excessAB & excessCD);
  }

  /** Any number of ids. An item is raised at its first mention, which clears its MENTIONED bit. */
  @inline
  static serveLong(list: StampList, start: usize, end: usize, boundUnit: i64): u32 {
    let front: u64 = 0;
    let size: u32 = 0;
    for (let at = start; at < end; at += 4) {
      const record = list.record(load<u32>(at));
      size += ~record.bound >> 31;
      record.bound |= MENTIONED;
      front = max(front, Step.frontKey(record));
    }
    const access = Step.fetchFront(list, front);
    changetype<Record>(<usize>front).value = 0;

    // Rounded up where s does not divide UNITS, so that no tie is missed.
    const increment = list.parameter === 0 ? <i64>((<u64>access * UNITS + size - 1) / size) : <i64>access;
    let excess: i64 = -1;
    for (let at = start; at < end; at += 4) {
      const record = list.record(load<u32>(at));
      const budget = record.value + select<i64>(increment, 0, record.bound & MENTIONED);
      record.value = budget;
      record.bound &= ~MENTIONED;
      excess &= Step.excess(record, budget, access, boundUnit);
    }
    changetype<Record>(<usize>front).bound = 0;
    return Step.result(access, excess);
  }
}

function unitOf(list: StampList): i64 {
  return list.parameter === 0 ? UNITS : <i64>list.parameter;
}

/**
 * Leaves the due items in `Keys`, by position, and returns their number. Only requested items can become due.
 * It queries them all, not just the suspects: that is no slower, and the fresh bounds spare later requests the call.
 */
function findDue(list: StampList, start: usize, end: usize): u32 {
  let due: u32 = 0;
  for (let at = start; at < end; at += 4) {
    const item = load<u32>(at);
    const record = list.record(item);
    const position = list.positionOfSlotInline(record.place);
    record.bound = position;
    Keys.set(due, position, item);
    due += <u32>(record.value >= <i64>position * unitOf(list));
  }
  if (due > 1) sortKeys(due);
  return due;
}

/**
 * Fetches the due items, rear-most first, and returns the inversions that this adds. Each fetch pushes the remaining
 * ones back, which can leave them no longer due; if they follow, they cross it again, and both crossings are free.
 */
function fetchDue(list: StampList, due: u32, detail: Detail): i64 {
  let fetched: u32 = 0;
  let inversions: i64 = 0;
  while (due-- > 0) {
    const record = list.record(Keys.low(due));
    const position = Keys.high(due) + fetched;
    if (record.value < <i64>position * unitOf(list)) continue;
    if (detail === Detail.Moves) Journal.note(Keys.low(due), position, 1);
    list.fetch(record);
    record.value = 0;
    inversions += <i64>position - 1 - 2 * <i64>fetched;
    fetched++;
  }
  return inversions;
}

/** Serves the window's `count` requests, and returns how many were not empty. */
export function serveDlm(list: StampList, count: u32, detail: Detail): u32 {
  // With a unit of 0, no bound rules an item out.
  const boundUnit = list.boundsHold ? unitOf(list) : 0;
  const base = Workspace.items - (load<u32>(OFFSETS) << 2);
  const looksAhead = strideFor(list) > 0 && count > 1;
  const stride = looksAhead ? strideFor(list) : count;
  Journal.length = 0;
  let accessSum: i64 = 0;
  let dueSum: i64 = 0;
  let served = count;
  let end = Workspace.items;

  for (let t: u32 = 0; t < count; ) {
    const stop = min(t + stride, count);
    if (looksAhead) lookAhead(list, end, base + (load<u32>(stop << 2, OFFSETS) << 2));
    for (; t < stop; t++) {
      let start = end;
      end = base + (load<u32>(t << 2, OFFSETS + 4) << 2);
      if (list.need > 1 && end > start) start = reduce(list, start, end);
      const length = <u32>((end - start) >> 2);
      list.makeRoom(length);

      let access: u32;
      if (length - 1 < 4) access = Step.serveShort(list, start, end, boundUnit);
      else if (length > 0) access = Step.serveLong(list, start, end, boundUnit);
      else {
        store<f64>(t << 3, 0, ACCESS);
        store<f64>(t << 3, 0, REORDER);
        served--;
        continue;
      }

      const isSettled = access & NONE_DUE;
      access &= ~NONE_DUE;
      accessSum += access;
      if (isSettled && detail === Detail.Sums) continue;

      if (detail === Detail.Moves) Journal.note(list.frontItem(), access, 1);
      const inversions = isSettled ? 0 : fetchDue(list, findDue(list, start, end), detail);
      dueSum += inversions;
      store<f64>(t << 3, <f64>(<i32>access), ACCESS);
      store<f64>(t << 3, <f64>(inversions + access - 1), REORDER);
    }
  }
  store<f64>(SUMS, <f64>accessSum);
  // Fetching x costs ℓ - 1.
  store<f64>(SUMS, <f64>(accessSum - served + dueSum), 8);
  return served;
}

/** Serves a request of one item, and returns ℓ. No budget rises, so the reorder cost is ℓ - 1. */
export function serveDlmOne(list: StampList, item: u32): u32 {
  list.makeRoom(1);
  const record = list.record(item);
  record.value = 0;
  return list.fetchInline(record, record.place);
}

/** Serves up to four items, with repeats in the spare places. Returns ℓ; or -ℓ, with the reorder cost in SUMS. */
export function serveDlmFour(list: StampList, a: u32, b: u32, c: u32, d: u32): i32 {
  list.makeRoom(4);
  const boundUnit = list.boundsHold ? unitOf(list) : 0;
  const access = Step.serveFour(list, list.record(a), list.record(b), list.record(c), list.record(d), boundUnit);
  if (access & NONE_DUE) return access & ~NONE_DUE;
  const items = Workspace.items;
  store<u32>(items, a);
  store<u32>(items, b, 4);
  store<u32>(items, c, 8);
  store<u32>(items, d, 12);
  store<f64>(SUMS, <f64>(fetchDue(list, findDue(list, items, items + 16), Detail.Sums) + access - 1), 8);
  return -(<i32>access);
}

/** As `serveDlm`, for a window of two ids each. At most one item can be due, so it needs no sort. */
export function servePairs(list: StampList, count: u32, detail: Detail): u32 {
  const boundUnit = list.boundsHold ? unitOf(list) : 0;
  const stride = strideFor(list) > 0 ? 2 * strideFor(list) : count;
  const share: i64 = list.parameter === 0 ? UNITS / 2 : 1;
  const unit = unitOf(list);
  const items = Workspace.items;
  let accessSum: i64 = 0;
  let dueSum: i64 = 0;
  for (let t: u32 = 0; t < count; ) {
    const stop = min(t + stride, count);
    if (strideFor(list) > 0) lookAhead(list, items + (t << 3), items + (stop << 3));
    for (; t < stop; t++) {
      list.makeRoom(2);
      const a = list.record(load<u32>(items + (t << 3)));
      const b = list.record(load<u32>(items + (t << 3), 4));
      const x = select<Record>(a, b, a.place > b.place);
      const y = select<Record>(b, a, a.place > b.place);
      const access = list.fetchInline(x, x.place);
      const budget = y.value + <i64>access * share;
      y.value = budget;
      x.value = 0;
      accessSum += access;
      let inversions: i64 = 0;
      if (x !== y && budget >= <i64>max(y.bound, access + 1) * boundUnit) {
        const position = list.positionOfSlotInline(y.place);
        y.bound = position;
        if (budget >= <i64>position * unit) {
          list.fetch(y);
          y.value = 0;
          inversions = position - 1;
        }
      }
      dueSum += inversions;
      if (detail === Detail.Sums) continue;
      store<f64>(t << 3, <f64>(<i32>access), ACCESS);
      store<f64>(t << 3, <f64>(inversions + access - 1), REORDER);
    }
  }
  store<f64>(SUMS, <f64>accessSum);
  store<f64>(SUMS, <f64>(accessSum - count + dueSum), 8);
  return count;
}
