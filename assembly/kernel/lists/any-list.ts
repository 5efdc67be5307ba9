// The operations that every structure has, for code that need not know which it holds.
import { ABSENT, HEADER_BYTES, List, Structure } from './list';
import { ScoredList } from './scored-list';
import { StampList } from './stamp-list';
import { TreeList } from './tree-list';

const TRIAL_HEADER = memory.data(<i32>HEADER_BYTES, 64);

function layOut(list: List, structure: Structure, capacity: u32): usize {
  list.structure = structure;
  if (!list.isTree) return changetype<StampList>(list).layOut(capacity);
  const end = changetype<TreeList>(list).layOut(capacity);
  return structure === Structure.Scored ? changetype<usize>(changetype<ScoredList>(list).statsOf(capacity)) : end;
}

/** In whole cache lines. */
export function bytesFor(structure: Structure, capacity: u32): usize {
  return (layOut(changetype<List>(TRIAL_HEADER), structure, capacity) - TRIAL_HEADER + 63) & ~63;
}

/** Makes an empty list in a block of `bytesFor` bytes, which need not be zeroed. */
export function create(list: List, structure: Structure, capacity: u32, parameter: u32, need: u32, target: List): void {
  list.need = need;
  list.parameter = parameter;
  list.target = target;
  list.requests = 0;
  list.capacity = capacity;
  list.size = 0;
  list.idLimit = 0;
  list.records = changetype<usize>(list) + HEADER_BYTES;
  layOut(list, structure, capacity);
  if (list.isTree) changetype<TreeList>(list).restart();
  else changetype<StampList>(list).restart();
  if (structure === Structure.Scored) changetype<ScoredList>(list).clearStats();
}

export function requestsOf(list: List): f64 {
  return list.requests;
}

export function setRequests(list: List, requests: f64): void {
  list.requests = requests;
}

export function positionOf(list: List, item: u32): u32 {
  if (list.isTree) return changetype<TreeList>(list).positionOf(item);
  return changetype<StampList>(list).positionOfSlot(list.record(item).place);
}

export function append(list: List, item: u32, value: i64): void {
  while (list.idLimit <= item) list.record(list.idLimit++).place = ABSENT;
  list.record(item).value = value;
  if (list.isTree) changetype<TreeList>(list).append(item);
  else changetype<StampList>(list).append(item);
  list.record(item).bound = ++list.size;
}

export function remove(list: List, item: u32): void {
  if (list.isTree) changetype<TreeList>(list).remove(item);
  else changetype<StampList>(list).remove(item);
  list.record(item).place = ABSENT;
  list.size--;
}

/** Writes the ids of the `count` items from `position` on to `out`. */
export function read(list: List, position: u32, count: u32, out: usize): void {
  if (list.isTree) changetype<TreeList>(list).copyOut(position - 1, count, out, 4);
  else changetype<StampList>(list).read(position, count, out);
}
