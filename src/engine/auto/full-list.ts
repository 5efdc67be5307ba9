// What keeps a full Ranker learning under auto. docs/auto.md gives the reasons. A store's journals are replayed by this
// rule, so any change to it needs a new version of their records.
import type { KernelList } from '../../kernel/list.js';
import { descriptorOf } from '../../kernel/policies.js';
import type { AutoRunner } from './auto-runner.js';

/** The recent keys gather at the shown list's rear, where each eviction must step over them. */
const MOST_RECENT = 64;
/** In requests: how far the last key of the top tenth may be ahead of a new one, and how far it is after a fading. */
const LONGEST_LEAD = 20;
const FADED_LEAD = 15;

/** The keys of so many places at the front of DLM's list are dropped only after the others. */
export function recentPlaces(maxKeys: number): number {
  return Math.min(Math.ceil(maxKeys / 4), MOST_RECENT);
}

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

/** Shortens the past of each list that goes by counts or heat. Nothing moves, so nothing is charged. */
export function fade(runner: AutoRunner): void {
  const now = runner.tally.nearest.requests + 1;
  for (const member of runner.members) {
    const { list } = member;
    const next = faded(list, now);
    if (next === list) continue;
    member.replaceLists([next]);
    runner.followReferee();
    list.release();
  }
}
