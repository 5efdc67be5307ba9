// Lets new keys catch up in a full Ranker under auto. docs/auto.md gives the reasons. A store's journals are replayed by
// this rule, so any change to it needs a new entry in `Rules`.
import type { KernelList } from '../../kernel/list.js';
import { descriptorOf } from '../../kernel/policies.js';
import type { ListRunner } from '../list-runner.js';

/** In requests: how far the last key of the top tenth may be ahead of a new one, and how far it is after a fading. */
const LONGEST_LEAD = 20;
const FADED_LEAD = 15;

/** A heat list's time, as heat above that of an item that was never requested. */
function heatOf(time: number, now: number): number {
  return 1 / (now - time) - 1 / now;
}

/** A copy with smaller counts or heats in the same order, or the list itself if a new key can catch up as it is. */
function faded(list: KernelList, now: number): KernelList {
  const sorted = list.target ?? list;
  const { structure, value } = descriptorOf(sorted.kind);
  if (structure !== 'Sorted') return list;
  const item = sorted.itemAt(Math.ceil(sorted.size / 10));
  const lead =
    value === 'time' ? sorted.parameter * heatOf(sorted.realValue(item), now) : Number(sorted.integerValue(item));
  if (lead <= LONGEST_LEAD) return list;
  const share = FADED_LEAD / lead;
  return list.copy(list.capacity, (contents) => {
    const { values } = contents[contents.length - 1];
    const times = new Float64Array(values.buffer);
    for (let i = 0; i < values.length; i++) {
      if (value === 'time') times[i] = Math.max(0, now - 1 / (1 / now + share * heatOf(times[i], now)));
      else values[i] = BigInt(Math.ceil(share * Number(values[i])));
    }
  });
}

/** Shortens the past of a list that goes by counts or heat. Nothing moves, so nothing is charged. */
export function fade(runner: ListRunner, now: number): void {
  const { list } = runner;
  const next = faded(list, now);
  if (next === list) return;
  runner.replaceLists([next]);
  list.release();
}
