// The operations that both structures have, for code that need not know which it holds.
import { ABSENT, HEADER_BYTES, List } from './list';
import { StampList } from './stamp-list';
import { TreeList } from './tree-list';

const TRIAL_HEADER = memory.data(<i32>HEADER_BYTES, 64);

function layOut(header: usize, isTree: bool, capacity: u32): usize {
  return isTree ? changetype<TreeList>(header).layOut(capacity) : changetype<StampList>(header).layOut(capacity);
}

export function bytesFor(isTree: bool, capacity: u32): usize {
  return layOut(TRIAL_HEADER, isTree, capacity) - TRIAL_HEADER;
}

/** Makes an empty list in a block of `bytesFor` bytes, which need not be zeroed. */
export function create(list: List, isTree: bool, capacity: u32, policy: u32, parameter: u32): void {
  list.policy = policy;
  list.parameter = parameter;
  list.isTree = isTree;
  list.capacity = capacity;
  list.size = 0;
  list.idLimit = 0;
  list.records = changetype<usize>(list) + HEADER_BYTES;
  layOut(changetype<usize>(list), isTree, capacity);
  if (isTree) changetype<TreeList>(list).restart();
  else changetype<StampList>(list).restart();
}

export function has(list: List, item: u32): bool {
  return item < list.idLimit && list.record(item).place !== ABSENT;
}

export function positionOf(list: List, item: u32): u32 {
  if (list.isTree) return changetype<TreeList>(list).positionOf(item);
  return changetype<StampList>(list).positionOfSlot(list.record(item).place);
}

export function append(list: List, item: u32, value: i64): void {
  while (list.idLimit <= item) list.record(list.idLimit++).place = ABSENT;
  if (list.isTree) changetype<TreeList>(list).append(item);
  else changetype<StampList>(list).append(item);
  list.record(item).bound = list.size + 1;
  list.record(item).value = value;
  list.size++;
}

export function remove(list: List, item: u32): void {
  if (list.isTree) changetype<TreeList>(list).remove(item);
  else changetype<StampList>(list).remove(item);
  list.record(item).place = ABSENT;
  list.size--;
}

/** Writes the ids of the `count` items from `position` on to `out`. */
export function read(list: List, position: u32, count: u32, out: usize): void {
  if (!list.isTree) changetype<StampList>(list).read(position, count, out);
  else for (let i: u32 = 0; i < count; i++) store<u32>(out + (i << 2), changetype<TreeList>(list).itemAt(position + i));
}
