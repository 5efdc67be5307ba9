// Carries requests across the boundary, through the arena's window.
import { windowEnd } from '../core/batch.js';
import type { Tally } from '../core/tally.js';
import type { Batch, Cost, CostArrays } from '../core/types.js';
import type { PolicyEntry } from '../wasm/boundary.js';
import { Detail, LOOK_AHEAD_FROM } from '../wasm/kernel-layout.generated.js';
import { WINDOW_ITEMS } from './arena.js';
import type { KernelList } from './list.js';
import { descriptorOf } from './policies.js';

export function serveOne(list: KernelList, request: ArrayLike<number>, detail: number, tally: Tally): Cost {
  const { length } = request;
  if (length > list.readyFor) list.reserve(length);
  const { words, floats, itemsAt, offsetsAt, sumsAt } = list.arena;
  for (let i = 0; i < length; i++) words[itemsAt + i] = request[i];
  words[offsetsAt] = 0;
  words[offsetsAt + 1] = length;
  const served = list.entry(list.address, 1, detail);
  const access = floats[sumsAt];
  const reorder = floats[sumsAt + 1];
  tally.add(served, access, reorder);
  return { access, reorder };
}

/** DLM on one to four ids, which go as arguments and so skip the window. */
export function serveFew({ arena, address }: KernelList, request: ArrayLike<number>, tally: Tally): Cost {
  const last = request.length - 1;
  const result =
    last === 0
      ? arena.kernel.serveDlmOne(address, request[0])
      : arena.kernel.serveDlmFour(address, request[0], request[1], request[last - 1], request[last]);
  const access = Math.abs(result);
  const reorder = result > 0 ? result - 1 : arena.floats[arena.sumsAt + 1];
  tally.add(1, access, reorder);
  return { access, reorder };
}

/** Tells a list under page of a visit that showed at least one item. Its swaps are not counted. */
export function visitOne(list: KernelList, shown: ArrayLike<number>, clicked: ArrayLike<number>, tally: Tally): void {
  const length = shown.length + clicked.length;
  if (length > list.readyFor) list.reserve(length);
  const { kernel, words, itemsAt } = list.arena;
  for (let i = 0; i < shown.length; i++) words[itemsAt + i] = shown[i];
  for (let i = 0; i < clicked.length; i++) words[itemsAt + shown.length + i] = clicked[i];
  const access = kernel.visit(list.address, shown.length, clicked.length);
  if (access > 0) tally.add(1, access, 0);
}

/** The length of a batch's longest request, or more than any may have if an offset or an id is wrong. */
export function scanBatch({ arena, size: n }: KernelList, { items, offsets }: Batch): number {
  const { kernel, words, windowRequests } = arena;
  const count = offsets.length - 1;
  const last = offsets[count];
  if (!(last <= items.length)) return Infinity;
  let longest = 0;
  for (let t = 0; t < count; t += windowRequests) {
    const end = Math.min(t + windowRequests, count);
    words.set(offsets.subarray(t, end + 1), arena.offsetsAt);
    longest = Math.max(longest, kernel.longestRequest(end - t) >>> 0);
  }
  for (let at = offsets[0]; at < last; at += WINDOW_ITEMS) {
    const end = Math.min(at + WINDOW_ITEMS, last);
    words.set(items.subarray(at, end), arena.itemsAt);
    if (kernel.highestItem(end - at) >>> 0 >= n) return Infinity;
  }
  return longest;
}

/** A quicker loop than the policy's own, for a window whose requests all have `size` ids. It needs no offsets. */
function entryForAllOfSize({ kind, need, arena }: KernelList, size: number): PolicyEntry | undefined {
  if (size === 1 && descriptorOf(kind).isMtfOnSingles) return arena.kernel.serveSingles;
  return size === 2 && kind === 'dlm' && need === 1 ? arena.kernel.servePairs : undefined;
}

/** Serves a checked batch, for whose `longest` request the list has reserved room. */
export function serveMany(
  list: KernelList,
  { items, offsets }: Batch,
  longest: number,
  tally: Tally,
  costs: CostArrays,
): Cost {
  const { words, floats, itemsAt, offsetsAt, accessAt, reorderAt, sumsAt, windowRequests } = list.arena;
  const evenEntry = entryForAllOfSize(list, longest);
  const detail = costs.access || costs.reorder ? Detail.Costs : Detail.Sums;
  const sum = { access: 0, reorder: 0 };
  for (let t = 0, end = 0; t + 1 < offsets.length; t = end) {
    end = windowEnd(offsets, t, windowRequests, WINDOW_ITEMS);
    const isEven = evenEntry && offsets[end] - offsets[t] === longest * (end - t);
    if (!isEven) words.set(offsets.subarray(t, end + 1), offsetsAt);
    words.set(items.subarray(offsets[t], offsets[end]), itemsAt);
    tally.add((isEven ? evenEntry : list.entry)(list.address, end - t, detail), floats[sumsAt], floats[sumsAt + 1]);
    sum.access += floats[sumsAt];
    sum.reorder += floats[sumsAt + 1];
    costs.access?.set(floats.subarray(accessAt, accessAt + end - t), t);
    costs.reorder?.set(floats.subarray(reorderAt, reorderAt + end - t), t);
  }
  return sum;
}

export interface SortedRequest {
  /** Each item once, front-most first. */
  request: number[];
  access: number;
}

/** For a policy class: the request of the ids from `start` up to `end`, of which there is at least one. */
export function sortRequest(list: KernelList, items: ArrayLike<number>, start: number, end: number): SortedRequest {
  if (end - start > list.readyFor) list.reserve(end - start);
  const { kernel, words, itemsAt, keysAt } = list.arena;
  for (let at = start; at < end; at++) words[itemsAt + at - start] = items[at];
  const request: number[] = new Array(kernel.sortRequest(list.address, end - start));
  for (let i = 0; i < request.length; i++) request[i] = words[2 * (keysAt + i)] | 0;
  return { request, access: words[2 * keysAt + 1] | 0 };
}

const REQUESTS_AHEAD = 16;
const MOST_IDS_AHEAD = 256;

/** For a policy class on a long list: before request t, now and then lets the cache misses of the next ones overlap. */
export function lookAhead(list: KernelList, { items, offsets }: Batch, t: number): void {
  if (t % REQUESTS_AHEAD !== 0 || list.capacity < LOOK_AHEAD_FROM) return;
  const { kernel, words, itemsAt } = list.arena;
  const start = offsets[t];
  const count = Math.min(offsets[Math.min(t + REQUESTS_AHEAD, offsets.length - 1)] - start, MOST_IDS_AHEAD);
  for (let i = 0; i < count; i++) words[itemsAt + i] = items[start + i];
  kernel.expect(list.address, count);
}
