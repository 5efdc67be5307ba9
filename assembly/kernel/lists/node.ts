// A node of the B-tree. Its arrays stand apart, so that vectors can search and shift them:
//
//     0 header | 16 children, or a leaf's item ids | 160 keys | 448 counts | 576
//
// A leaf ends after its keys, or after its ids where the list is not sorted. Children and keys have four spare
// places, so that a shift can run over the end.

export const FANOUT: u32 = 32;
export const CHILDREN: usize = 16;
export const KEYS: usize = 160;
export const COUNTS: usize = 448;
export const INNER_BYTES: usize = 576;

/** What the unused keys and counts hold, so that a search needs no length. */
export const NO_KEY: i64 = -1;
export const NO_COUNT: u32 = 1 << 30;

/** 32 zeros and then 32 ones. */
const RAMP = memory.data(4 * 64, 64);
for (let at: usize = 128; at < 256; at += 4) store<u32>(RAMP + at, 1);

@unmanaged
export class Node {
  /** 0 for the root. */
  parent: Node;
  /** Its place among its parent's children. */
  index: u32;
  length: u32;

  @inline
  get address(): usize {
    return changetype<usize>(this);
  }

  @inline
  child(index: u32): u32 {
    return load<u32>(this.address + (index << 2), CHILDREN);
  }

  @inline
  setChild(index: u32, child: u32): void {
    store<u32>(this.address + (index << 2), child, CHILDREN);
  }

  /** In a leaf, the item's key. Above, a key that none in the child is below, and none in a later child is above. */
  @inline
  key(index: u32): i64 {
    return load<i64>(this.address + (index << 3), KEYS);
  }

  @inline
  setKey(index: u32, key: i64): void {
    store<i64>(this.address + (index << 3), key, KEYS);
  }

  /** The items under the children before this one. */
  @inline
  count(index: u32): u32 {
    return load<u32>(this.address + (index << 2), COUNTS);
  }

  @inline
  setCount(index: u32, count: u32): void {
    store<u32>(this.address + (index << 2), count, COUNTS);
  }
}

/** A bit for each of 16 ids that equals `wanted`. */
function matches(at: usize, wanted: v128): u32 {
  const low = i16x8.narrow_i32x4_s(i32x4.eq(v128.load(at), wanted), i32x4.eq(v128.load(at, 16), wanted));
  const high = i16x8.narrow_i32x4_s(i32x4.eq(v128.load(at, 32), wanted), i32x4.eq(v128.load(at, 48), wanted));
  return i8x16.bitmask(i8x16.narrow_i16x8_s(low, high));
}

/** Where a leaf has the item. Stale ids stand only behind the true one. */
export function indexOfItem(leaf: Node, item: u32): u32 {
  if (ASC_FEATURE_SIMD) {
    const wanted = i32x4.splat(item);
    return ctz(
      inline.always(matches(leaf.address + CHILDREN, wanted)) |
        (inline.always(matches(leaf.address + CHILDREN + 64, wanted)) << 16),
    );
  }
  let index: u32 = 0;
  while (leaf.child(index) !== item) index++;
  return index;
}

class Search {
  @inline
  static key(node: Node, index: u32, key: i64): u32 {
    return <u32>(node.key(index) >= key);
  }

  @inline
  static count(node: Node, index: u32, ahead: u32): u32 {
    return <u32>(node.count(index) <= ahead);
  }
}

/** How many of the first 31 keys are at least `key`: three probes, and then seven, without a branch. */
export function keysFrom(node: Node, key: i64): u32 {
  const first = (Search.key(node, 7, key) + Search.key(node, 15, key) + Search.key(node, 23, key)) << 3;
  const part = changetype<Node>(node.address + (first << 3));
  const four =
    Search.key(part, 0, key) + Search.key(part, 1, key) + Search.key(part, 2, key) + Search.key(part, 3, key);
  return first + four + Search.key(part, 4, key) + Search.key(part, 5, key) + Search.key(part, 6, key);
}

/** The last child that has at most `ahead` items before it. */
export function childAt(node: Node, ahead: u32): u32 {
  const first = (Search.count(node, 8, ahead) + Search.count(node, 16, ahead) + Search.count(node, 24, ahead)) << 3;
  const part = changetype<Node>(node.address + (first << 2));
  const three = Search.count(part, 1, ahead) + Search.count(part, 2, ahead) + Search.count(part, 3, ahead);
  const two = Search.count(part, 4, ahead) + Search.count(part, 5, ahead);
  return first + three + two + Search.count(part, 6, ahead) + Search.count(part, 7, ahead);
}

class Counts {
  @inline
  static change(at: usize, ones: usize, isGain: bool): void {
    const counts = v128.load(at, COUNTS);
    v128.store(at, isGain ? i32x4.add(counts, v128.load(ones)) : i32x4.sub(counts, v128.load(ones)), COUNTS);
  }

  /** The later siblings of `node` have one item more or less before them. */
  @inline
  static changeBehind(node: Node, isGain: bool): void {
    const parent = node.parent;
    if (ASC_FEATURE_SIMD) {
      const ones = RAMP + 124 - (node.index << 2);
      for (let at: usize = 0; at < 128; at += 64) {
        Counts.change(parent.address + at, ones + at, isGain);
        Counts.change(parent.address + at + 16, ones + at + 16, isGain);
        Counts.change(parent.address + at + 32, ones + at + 32, isGain);
        Counts.change(parent.address + at + 48, ones + at + 48, isGain);
      }
    } else {
      for (let i = node.index + 1; i < parent.length; i++) parent.setCount(i, parent.count(i) + (isGain ? 1 : -1));
    }
  }
}

export function countGain(node: Node): void {
  Counts.changeBehind(node, true);
}

export function countLoss(node: Node): void {
  Counts.changeBehind(node, false);
}

/** Closes the gap at `index` of a leaf. */
export function takeOut(leaf: Node, index: u32, hasKeys: bool): void {
  for (const end = leaf.length--; index < end; index += ASC_FEATURE_SIMD ? 4 : 1) {
    if (ASC_FEATURE_SIMD) {
      const ids = leaf.address + (index << 2);
      const keys = leaf.address + (index << 3);
      v128.store(ids, v128.load(ids, CHILDREN + 4), CHILDREN);
      if (!hasKeys) continue;
      v128.store(keys, v128.load(keys, KEYS + 8), KEYS);
      v128.store(keys, v128.load(keys, KEYS + 24), KEYS + 16);
    } else {
      leaf.setChild(index, leaf.child(index + 1));
      if (hasKeys) leaf.setKey(index, leaf.key(index + 1));
    }
  }
}

/** Opens a gap at `index` of a leaf that is not full. */
export function openGap(leaf: Node, index: u32, hasKeys: bool): void {
  const end = leaf.length++;
  if (ASC_FEATURE_SIMD) {
    // In fours from the gap, the last four first.
    for (let at = index + ((end - index + 3) & ~3); at > index; ) {
      at -= 4;
      const ids = leaf.address + (at << 2);
      const keys = leaf.address + (at << 3);
      v128.store(ids, v128.load(ids, CHILDREN), CHILDREN + 4);
      if (!hasKeys) continue;
      v128.store(keys, v128.load(keys, KEYS + 16), KEYS + 24);
      v128.store(keys, v128.load(keys, KEYS), KEYS + 8);
    }
  } else {
    shiftBack(leaf, index, end, hasKeys);
  }
}

/** Moves the entries from `index` up to `end` back by one. */
export function shiftBack(leaf: Node, index: u32, end: u32, hasKeys: bool): void {
  for (; end > index; end--) {
    leaf.setChild(end, leaf.child(end - 1));
    if (hasKeys) leaf.setKey(end, leaf.key(end - 1));
  }
}
