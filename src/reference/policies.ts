// The plain twin of each policy in the kernel.
import type { Random } from '../core/random.js';
import type { KernelPolicy } from '../kernel/policies.js';
import { dlm } from './dlm.js';
import { heat, lazyHeat } from './heat.js';
import type { PlainPage } from './page.js';
import type { PlainList } from './plain-list.js';
import { Rational } from './rational.js';

export interface Context {
  list: PlainList;
  /** A second list of the same items, for a policy that follows one. */
  target: PlainList;
  /** Each item once, front-most first. */
  request: number[];
  /** The request's number, from 1. */
  t: number;
  access: number;
  /** The policy's one setting; 0 where there is none. */
  parameter: number;
  random: Random;
  page?: PlainPage;
}

const ONE = new Rational(1);

function toFront(list: PlainList, items: number[]): void {
  for (const item of items.toReversed()) list.move(item, 1);
}

function moveIfNeeded(list: PlainList, item: number, to: number): void {
  if (list.position(item) !== to) list.move(item, to);
}

function count(list: PlainList, item: number): bigint {
  return list.budget(item).numerator;
}

function promoteByCount(list: PlainList, items: number[]): void {
  for (const item of items) list.raise(item, ONE);
  for (const item of items) {
    let to = list.position(item);
    while (to > 1 && count(list, list.items[to - 2]) < count(list, item)) to--;
    moveIfNeeded(list, item, to);
  }
}

function lma({ list, request: [x, ...others], random }: Context): void {
  const chunk = (item: number): number => list.position(item).toString(2).length - 1;
  const fetch = (z: number): void => {
    for (let i = 0; i < chunk(z); i++) {
      moveIfNeeded(list, list.items[2 ** i + random.below(2 ** i) - 1], 2 ** (i + 1) - 1);
    }
    moveIfNeeded(list, z, 1);
    list.budgets.delete(z);
  };
  const due = (): number | undefined => others.findLast((z) => list.budget(z).isAtLeast(2 ** chunk(z)));

  const amount = new Rational(2 ** chunk(x));
  fetch(x);
  for (const item of others) list.raise(item, amount);
  for (let z = due(); z !== undefined; z = due()) fetch(z);
}

export const PLAIN_POLICIES: Record<KernelPolicy, (context: Context) => void> = {
  dlm: ({ list, request, parameter }) => dlm(list, request, parameter || undefined),
  'mtf-first': ({ list, request }) => toFront(list, request.slice(0, 1)),
  'mtf-last': ({ list, request }) => toFront(list, request.slice(-1)),
  'mtf-all': ({ list, request }) => toFront(list, request),
  'mtf-random': ({ list, request, random }) => toFront(list, [request[random.below(request.length)]]),
  'mtf-relative': ({ list, request, access, parameter }) => {
    const withinReach = request.filter((item) => list.position(item) <= parameter * access);
    toFront(list, withinReach);
  },
  'mtf-count': ({ list, request }) => {
    for (const item of request) list.raise(item, ONE);
    toFront(list, [request.reduce((best, item) => (count(list, item) > count(list, best) ? item : best))]);
  },
  mae: ({ list, request, access }) => {
    for (const item of request) moveIfNeeded(list, item, list.position(item) - (access - 1));
  },
  lma,
  frequency: ({ list, request }) => promoteByCount(list, request),
  'frequency-first': ({ list, request }) => promoteByCount(list, request.slice(0, 1)),
  fixed: () => {},
  heat: ({ list, request, t, parameter }) => heat(list, request, t, parameter),
  'lazy-heat': ({ list, target, request, t, parameter }) => lazyHeat(list, target, request, t, parameter),
  page: ({ page, request }) => page?.serve(request),
};
