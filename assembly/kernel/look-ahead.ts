import { StampList } from './lists/stamp-list';
import { Workspace } from './window';

/** Lists this long outgrow the second-level cache. */
export const LOOK_AHEAD_FROM: u32 = 1 << 15;
export const LOOK_AHEAD_REQUESTS: u32 = 64;

const SINK = memory.data(4, 4);

/**
 * WebAssembly has no prefetch. Plain passes over what the coming requests need let their cache misses overlap:
 * first the records, then the tree's words for the front-most of every four items.
 */
export function lookAhead(list: StampList, from: usize, to: usize): void {
  const slots = Workspace.spare;
  let slotsEnd = slots;
  for (let at = from; at + 16 <= to; at += 16) {
    const first = max(list.record(load<u32>(at)).place, list.record(load<u32>(at, 4)).place);
    store<u32>(slotsEnd, max(first, max(list.record(load<u32>(at, 8)).place, list.record(load<u32>(at, 12)).place)));
    slotsEnd += 4;
  }
  let sum: u32 = 0;
  for (let at = slots; at < slotsEnd; at += 4) sum += list.touch(load<u32>(at));
  store<u32>(SINK, sum);
}
