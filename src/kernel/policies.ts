// The one description of each policy in the kernel. Options, flags, sweep axes and snapshots all follow from it.
import { MAX_ITEMS } from '../core/checks.js';
import { type Structure, UNITS } from '../wasm/kernel-layout.generated.js';

/** The settings that policies have. A sweep varies each along its `axis`. */
export const PARAMETERS = {
  divisor: { axis: 'divisors', summary: 'raise budgets by ℓ/divisor instead of ℓ/s' },
  reach: { axis: 'reaches', summary: 'fetch the items up to position reach·ℓ' },
  memory: { axis: 'memories', summary: 'about how many requests a favourite is remembered for' },
} as const;

export type ParameterName = keyof typeof PARAMETERS;
export const PARAMETER_NAMES = Object.keys(PARAMETERS) as ParameterName[];

export interface Descriptor {
  /** For the command's help. */
  summary: string;
  /**
   * `Stamps` moves items only to the front, a `Tree` anywhere, and a `Sorted` tree keeps them in order of value.
   * `Scored` is a sorted tree with the statistics of page.
   */
  structure: keyof typeof Structure;
  /** What an item's value is: a `count` by default. A `budget` is a fraction, and the rest are doubles. */
  value?: 'budget' | 'count' | 'time' | 'score' | 'real';
  /** A default of 0 stands for none. */
  parameter?: { name: ParameterName; default: number };
  /** The policy whose list this one keeps unseen, and follows. */
  target?: string;
  /** Whether it serves a request of one item as Move-To-Front does, and leaves that item the value 0. */
  isMtfOnSingles?: boolean;
  /** Whether it learns from what a visit showed. Such a policy is not made for whole sets. */
  isToldVisits?: boolean;
  isRandomised?: boolean;
  /** Whether the policy was made for mssc, rather than taken from the literature. */
  isOwn?: boolean;
  /** Where it is below MAX_ITEMS. */
  maxItems?: number;
  /** The most moves that one requested item can cause, where that is more than 1. */
  movesPerItem?(capacity: number): number;
}

const TABLE = {
  dlm: {
    summary: 'the front-most item to the front; the others save up for their turn',
    structure: 'Stamps',
    value: 'budget',
    isMtfOnSingles: true,
    parameter: { name: 'divisor', default: 0 },
  },
  'mtf-first': {
    summary: 'the front-most item to the front',
    structure: 'Stamps',
    isMtfOnSingles: true,
  },
  'mtf-last': {
    summary: 'the rear-most item to the front',
    structure: 'Stamps',
    isMtfOnSingles: true,
  },
  'mtf-all': {
    summary: 'all the items to the front',
    structure: 'Stamps',
    isMtfOnSingles: true,
  },
  'mtf-random': {
    summary: 'a random item to the front',
    structure: 'Stamps',
    isRandomised: true,
  },
  'mtf-relative': {
    summary: 'the items within reach of the access cost to the front',
    structure: 'Stamps',
    isMtfOnSingles: true,
    parameter: { name: 'reach', default: 2 },
  },
  'mtf-count': {
    summary: 'the most often requested item to the front',
    structure: 'Stamps',
  },
  mae: {
    summary: 'all the items forward by the same distance',
    structure: 'Tree',
  },
  lma: {
    summary: 'budgets over chunks of doubling length (a reconstruction)',
    structure: 'Tree',
    isRandomised: true,
    // A fetch also moves an item of each chunk.
    movesPerItem: (capacity) => 32 - Math.clz32(capacity),
  },
  frequency: {
    summary: 'sorted by how often an item was requested',
    structure: 'Sorted',
  },
  'frequency-first': {
    summary: 'sorted by how often an item served a request',
    structure: 'Sorted',
  },
  fixed: {
    summary: 'never moves',
    structure: 'Stamps',
  },
  heat: {
    summary: 'sorted by a heat that requests raise and time cools; for free reordering',
    structure: 'Sorted',
    value: 'time',
    parameter: { name: 'memory', default: 1000 },
    isOwn: true,
  },
  'lazy-heat': {
    summary: "follows heat's order once a move would have paid; for paid reordering",
    structure: 'Tree',
    parameter: { name: 'memory', default: 20_000 },
    target: 'heat',
    isOwn: true,
    maxItems: 40_000_000,
  },
  page: {
    summary: 'sorted by an optimistic click rate; for a page that is told only the clicks on what it showed',
    structure: 'Scored',
    value: 'score',
    isToldVisits: true,
    isOwn: true,
    maxItems: 40_000_000,
  },
} satisfies Record<string, Descriptor>;

export type KernelPolicy = keyof typeof TABLE;
export const KERNEL_POLICIES = Object.keys(TABLE) as KernelPolicy[];

/** `custom` is a list that the host moves itself. */
export type ListKind = KernelPolicy | 'custom';

const CUSTOM: Descriptor = { summary: 'a policy class', structure: 'Tree', value: 'real' };

export function descriptorOf(kind: ListKind): Descriptor {
  return kind === 'custom' ? CUSTOM : TABLE[kind];
}

export function maxItemsOf(kind: ListKind): number {
  return descriptorOf(kind).maxItems ?? MAX_ITEMS;
}

export function ownersOf(parameter: ParameterName): KernelPolicy[] {
  return KERNEL_POLICIES.filter((name) => descriptorOf(name).parameter?.name === parameter);
}

/** Whether the list has the statistics of page-stats.ts. */
export function hasStats(kind: ListKind): boolean {
  return descriptorOf(kind).structure === 'Scored';
}

export function hasRealValues(kind: ListKind): boolean {
  const { value } = descriptorOf(kind);
  return value === 'time' || value === 'score' || value === 'real';
}

export function checkExact(kind: ListKind): void {
  if (hasRealValues(kind)) throw new TypeError("This policy's values are floating point: read them with budget()");
}

/** What an item's stored value is divided by to give its budget. */
export function valueDenominator(kind: ListKind, parameter: number): bigint {
  if (descriptorOf(kind).value !== 'budget') return 1n;
  return parameter === 0 ? UNITS : BigInt(parameter);
}
