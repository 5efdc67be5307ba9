import { journaledMove } from '../journal';
import { Keys } from '../keys';
import { TreeList } from '../lists/tree-list';

/** Move-All-Equally: every requested item goes forward as far as the front-most one can. */
export function moveAllEqually(list: TreeList, size: u32): u64 {
  const distance = Keys.high(0) - 1;
  for (let i: u32 = 0; i < size; i++) journaledMove(list, Keys.low(i), Keys.high(i), Keys.high(i) - distance);
  return <u64>size * distance;
}
