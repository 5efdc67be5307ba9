// What the kernel relies on in a saved state. Each check throws a RangeError.
import { checkOrder } from '../core/checks.js';
import { ALL } from '../core/need.js';
import { arePossible } from '../kernel/page-stats.js';
import { descriptorOf, type ListKind, maxItemsOf } from '../kernel/policies.js';
import { parseLedger } from './auto/referee.js';
import { isPlainDlm, MAX_PARAMETER } from './options.js';
import type { ListState } from './state.js';

/** A value below this times 2^32 leaves room for an increment. The largest budget is 1.5 × 50 million × lcm(1..28). */
const HIGH_WORD_LIMIT = 3 << 29;

function checkValues({ values, totals }: ListState, kind: ListKind): void {
  const { structure, value } = descriptorOf(kind);
  if (value === 'real') return;
  const isSorted = structure === 'Sorted' || structure === 'Scored';
  // The high words tell the range, and spare a million bigints.
  const words = new Uint32Array(values.buffer);
  const isInFuture = value === 'time' && new Float64Array(values.buffer)[0] > Number(totals.requests) + 1;
  for (let i = 0; i < values.length; i++) {
    if (isInFuture || words[2 * i + 1] >= HIGH_WORD_LIMIT || (isSorted && i > 0 && values[i] > values[i - 1])) {
      throw new RangeError(`the budget at position ${i + 1} is impossible`);
    }
  }
}

function hasPossibleSettings({ kind, parameter, parts, order }: ListState): boolean {
  if (kind === 'auto') return parts.some(isPlainDlm) && parts.every((part) => part.kind !== 'auto');
  const { target = '', parameter: own } = descriptorOf(kind);
  const isInRange = parameter <= MAX_PARAMETER && (parameter > 0 || !own?.default) && order.length <= maxItemsOf(kind);
  return isInRange && parts.map((part) => part.kind).join() === target;
}

/** auto's members share its need. A target is told what its follower was, and so has none. */
function hasPossibleNeed({ kind, need, stats, parts }: ListState): boolean {
  const isInRange = need === undefined || (need > 1 && need <= ALL && !stats);
  return isInRange && parts.every((part) => part.need === (kind === 'auto' ? need : undefined));
}

/** Whether a text is empty, or the JSON of an array of ids. */
function areIds(json: string, n: number): boolean {
  if (json === '') return true;
  return /^\[(0|[1-9]\d*)(,(0|[1-9]\d*))*]$/.test(json) && JSON.parse(json).every((id: number) => id < n);
}

/** Its parts have been checked already. */
export function checkState(state: ListState): void {
  const { kind, order, parts, totals } = state;
  if (!hasPossibleSettings(state) || !hasPossibleNeed(state))
    throw new RangeError("its policy's settings are impossible");
  if (parts.some((part) => part.order.length !== order.length || part.totals.requests !== totals.requests)) {
    throw new RangeError('its lists disagree');
  }
  if (state.randomState.every((word) => word === 0)) throw new RangeError('its random generator has no state');
  checkOrder(order, order.length);
  if (state.stats && !arePossible(state.stats)) throw new RangeError('its click statistics are impossible');
  if (state.stats && !areIds(state.policyState, order.length)) throw new RangeError('its last clicks are impossible');
  if (kind === 'auto') parseLedger(state.policyState, parts.length, Number(totals.requests));
  else checkValues(state, kind);
}
