import { ArgumentError } from './errors.js';
import { describe } from './text.js';

/** The most items in a list, and the most ids in one request. */
export const MAX_ITEMS = 50_000_000;

/** A number is out of range; anything else has the wrong type. */
function invalid(value: unknown, message: string): Error {
  return typeof value === 'number' ? new ArgumentError(message) : new TypeError(message);
}

export function checkInteger(name: string, value: unknown, least: number, most = Number.MAX_SAFE_INTEGER): number {
  if (Number.isInteger(value) && (value as number) >= least && (value as number) <= most) return value as number;
  const range = most === Number.MAX_SAFE_INTEGER ? `of at least ${least}` : `from ${least} to ${most}`;
  throw invalid(value, `${name} must be an integer ${range}, but is ${describe(value)}`);
}

export function isId(value: unknown, n: number): value is number {
  return typeof value === 'number' && value >>> 0 === value && value < n;
}

function badId(place: string, value: unknown, n: number): Error {
  const expected = n === 0 ? 'the list is empty' : `ids are integers from 0 to ${n - 1}`;
  return invalid(value, `${place} has the item ${describe(value)}, but ${expected}`);
}

export function checkId(item: unknown, n: number): number {
  if (!isId(item, n)) throw badId('The call', item, n);
  return item;
}

export function checkArray(name: string, value: unknown): asserts value is ArrayLike<unknown> {
  if (Array.isArray(value) || (ArrayBuffer.isView(value) && 'length' in value)) return;
  throw new TypeError(`${name} must be an array or a typed array, but is ${describe(value)}`);
}

/** Kept tiny, so that V8 inlines all of `serve`. */
export function checkRequest(request: ArrayLike<number>, n: number): void {
  if (!Array.isArray(request) || request.length > MAX_ITEMS) checkRequestType(request);
  for (let i = 0; i < request.length; i++) if (!isId(request[i], n)) refuseRequest(request, i, n);
}

function checkRequestType(request: ArrayLike<number>): void {
  checkArray('A request', request);
  checkInteger("A request's length", request.length, 0, MAX_ITEMS);
}

function refuseRequest(request: ArrayLike<number>, index: number, n: number): never {
  throw badId(`The request, at index ${index},`, request[index], n);
}

/** Up to this many clicks, searching what was shown for each is quicker than making a set of it. */
const FEW_CLICKS = 8;

/** Throws if a visit has too many items, or a click on one that it did not show. */
export function checkVisit<T>(shown: ArrayLike<T>, clicked: ArrayLike<T>): void {
  checkInteger("A visit's number of items and clicks", shown.length + clicked.length, 0, MAX_ITEMS);
  const set = clicked.length > FEW_CLICKS ? new Set(Array.from(shown)) : undefined;
  for (let i = 0; i < clicked.length; i++) {
    if (set ? set.has(clicked[i]) : (shown as T[]).includes(clicked[i])) continue;
    throw new ArgumentError(`The click at index ${i} is on ${describe(clicked[i])}, which was not shown`);
  }
}

export function checkShown(shown: ArrayLike<number>, n: number): void {
  checkArray('shown', shown);
  for (let i = 0; i < shown.length; i++) if (!isId(shown[i], n)) throw badId(`shown, at index ${i},`, shown[i], n);
}

/** Throws for the first fault of a batch, naming its request. */
export function checkBatch(
  items: ArrayLike<unknown>,
  offsets: ArrayLike<unknown>,
  n: number,
  name = 'the batch',
): void {
  let start = checkInteger('offsets[0], the start of request 0,', offsets[0], 0, items.length);
  for (let t = 0; t + 1 < offsets.length; t++) {
    const end = offsets[t + 1] as number;
    const limit = Math.min(items.length, start + MAX_ITEMS);
    if (!isId(end, limit + 1) || end < start) {
      checkInteger(`offsets[${t + 1}], the end of request ${t},`, end, start, limit);
    }
    for (; start < end; start++) if (!isId(items[start], n)) throw badId(`Request ${t} of ${name}`, items[start], n);
  }
}

export function checkOrder(order: ArrayLike<number>, n: number): void {
  checkArray('order', order);
  if (order.length !== n) throw new ArgumentError(`order must list all ${n} items, but has ${order.length}`);
  const seen = new Uint8Array(n);
  for (let i = 0; i < n; i++) {
    const item = order[i];
    if (!isId(item, n)) throw badId(`order, at index ${i},`, item, n);
    if (seen[item]) throw new ArgumentError(`order must be a permutation, but repeats the item ${item} at index ${i}`);
    seen[item] = 1;
  }
}

/** A misspelt option would otherwise change the results without a word. */
export function checkOptions(options: unknown, known: readonly string[], what = 'option'): void {
  if (typeof options !== 'object' || options === null) {
    throw new TypeError(`The options must be an object, but are ${describe(options)}`);
  }
  for (const name in options) checkChoice(what, name, known);
}

export function checkChoice<T extends string>(what: string, value: unknown, choices: readonly T[]): T {
  if (choices.includes(value as T)) return value as T;
  throw new ArgumentError(`Unknown ${what} ${describe(value)}: expected one of ${choices.join(', ')}`);
}

export function checkPage(k: number, offset: number): void {
  if (!isId(k, Infinity) && k !== Infinity) checkInteger('k', k, 0);
  if (offset !== 0) checkInteger('offset', offset, 0);
}
