/** The policies that the kernel implements, in the order of assembly/kernel/policies/codes.ts. */
export const KERNEL_POLICIES = [
  'dlm',
  'mtf-first',
  'mtf-last',
  'mtf-all',
  'mtf-random',
  'mtf-relative',
  'mtf-count',
  'mae',
  'lma',
  'frequency',
  'frequency-first',
  'fixed',
] as const;

export type PolicyName = (typeof KERNEL_POLICIES)[number];

/** `custom` is a list that the host moves itself. */
export type ListKind = PolicyName | 'custom';

/** lcm(1..28), as in assembly/kernel/policies/dlm.ts. */
const DLM_UNITS = 80313433200n;

/** Whether the policy inserts in mid-list, and so needs the B-tree. */
export function needsTree(kind: ListKind): boolean {
  return ['mae', 'lma', 'frequency', 'frequency-first', 'custom'].includes(kind);
}

export function isRandomised(kind: ListKind): boolean {
  return kind === 'mtf-random' || kind === 'lma';
}

/** What an item's stored value is divided by to give its budget. */
export function valueDenominator(kind: ListKind, parameter: number): bigint {
  if (kind !== 'dlm') return 1n;
  return parameter === 0 ? DLM_UNITS : BigInt(parameter);
}

/** The most moves that one requested item can cause: lma also moves an item of each chunk. */
export function movesPerItem(kind: ListKind, capacity: number): number {
  return kind === 'lma' ? 32 - Math.clz32(capacity) : 1;
}
