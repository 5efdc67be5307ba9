import { HEADER_BYTES, List, RECORD_SHIFT, Structure } from './list';
import {
  COUNTS,
  childAt,
  countGain,
  countLoss,
  FANOUT,
  INNER_BYTES,
  indexOfItem,
  KEYS,
  keysFrom,
  NO_COUNT,
  NO_KEY,
  Node,
  openGap,
  shiftBack,
  takeOut,
} from './node';

/** How full appends, and so a rebuild, make each node. */
const FILL: u32 = 24;

/** The second result of `leafAt`: the items of that leaf which stand ahead. */
let aheadInLeaf: u32 = 0;

/**
 * A list that can move an item anywhere: a counted B-tree. A sorted one also keeps each item's value as its key,
 * highest first. Doubles from 0 up order as their bits do, so they are keys as well as counts are.
 *
 * Nodes split but never merge. When the pool runs out, the whole tree is rebuilt, at amortised O(1) a move.
 */
@unmanaged
export class TreeList extends List {
  root: Node;
  /** The levels above the leaves. */
  height: u32;
  leafBytes: usize;
  pool: usize;
  /** Leaves are taken from the pool's start and inner nodes from its end, where they share few pages. */
  unused: usize;
  unusedEnd: usize;
  end: usize;

  @inline
  get isSorted(): bool {
    return this.structure >= Structure.Sorted;
  }

  @inline
  leafOf(item: u32): Node {
    return changetype<Node>(this.record(item).place);
  }

  /** Lays the pool out behind this header, with twice the nodes that a rebuild takes, and returns where it ends. */
  layOut(capacity: u32): usize {
    this.leafBytes = this.isSorted ? COUNTS : KEYS;
    this.pool = changetype<usize>(this) + HEADER_BYTES + ((((<usize>capacity) << RECORD_SHIFT) + 63) & ~63);
    this.end = this.pool + this.leafBytes;
    if (capacity > FILL)
      this.end += <usize>(capacity / (FILL / 2)) * this.leafBytes + <usize>(capacity / 256 + 3) * INNER_BYTES;
    return this.end;
  }

  restart(): void {
    this.unused = this.pool;
    this.unusedEnd = this.end;
    this.boundsHold = true;
    this.root = this.newNode(true);
    this.height = 0;
  }

  private newNode(isLeaf: bool): Node {
    const node = changetype<Node>(isLeaf ? this.unused : this.unusedEnd - INNER_BYTES);
    if (isLeaf) this.unused += this.leafBytes;
    else this.unusedEnd -= INNER_BYTES;
    node.parent = changetype<Node>(0);
    node.length = 0;
    this.clearFrom(node, 0, isLeaf);
    return node;
  }

  private clearFrom(node: Node, index: u32, isLeaf: bool): void {
    if (this.isSorted) for (let i = index; i < FANOUT + 4; i++) node.setKey(i, NO_KEY);
    if (!isLeaf) for (let i = index; i < FANOUT; i++) node.setCount(i, NO_COUNT);
  }

  private adopt(parent: Node, index: u32, child: Node, ahead: u32, key: i64): void {
    parent.setChild(index, <u32>child.address);
    parent.setCount(index, ahead);
    parent.setKey(index, key);
    child.parent = parent;
    child.index = index;
  }

  @inline
  private put(leaf: Node, index: u32, item: u32): void {
    leaf.setChild(index, item);
    if (this.isSorted) leaf.setKey(index, this.record(item).value);
    this.record(item).place = <u32>leaf.address;
  }

  /** Gives all but the first `kept` entries of a node to a new sibling, which it returns. */
  private split(node: Node, isLeaf: bool, kept: u32): Node {
    if (node === this.root) {
      this.root = this.newNode(false);
      this.adopt(this.root, this.root.length++, node, 0, NO_KEY);
      this.height++;
    } else if (node.parent.length === FANOUT) {
      this.split(node.parent, false, kept);
    }

    const sibling = this.newNode(isLeaf);
    const ahead = isLeaf ? kept : node.count(kept);
    for (let i = kept; i < node.length; i++) {
      const index = sibling.length++;
      if (isLeaf) {
        sibling.setChild(index, node.child(i));
        if (this.isSorted) sibling.setKey(index, node.key(i));
        this.record(node.child(i)).place = <u32>sibling.address;
      } else {
        this.adopt(sibling, index, changetype<Node>(node.child(i)), node.count(i) - ahead, node.key(i));
      }
    }
    const boundary = this.isSorted ? node.key(kept - 1) : NO_KEY;
    node.length = kept;
    this.clearFrom(node, kept, isLeaf);
    // A search that comes this far must end in the last child.
    if (!isLeaf) node.setKey(kept - 1, NO_KEY);

    const parent = node.parent;
    for (let i = parent.length++; i > node.index + 1; i--) {
      this.adopt(parent, i, changetype<Node>(parent.child(i - 1)), parent.count(i - 1), parent.key(i - 1));
    }
    this.adopt(parent, node.index + 1, sibling, parent.count(node.index) + ahead, parent.key(node.index));
    parent.setKey(node.index, boundary);
    return sibling;
  }

  /** A split takes at most a leaf, a node on each level above, and a new root. */
  private canSplit(): bool {
    return this.unused + this.leafBytes + <usize>(this.height + 1) * INNER_BYTES <= this.unusedEnd;
  }

  /** After this, the caller must find its leaves again. */
  private makeRoomIn(leaf: Node): void {
    if (this.canSplit()) this.split(leaf, true, FANOUT / 2);
    else this.rebuild();
  }

  /** The order waits in the records' bounds, which are then set to what always holds. */
  private rebuild(): void {
    this.copyOut(0, this.size, this.records + 4, 1 << RECORD_SHIFT);
    this.restart();
    let leaf = this.root;
    for (let i: u32 = 0; i < this.size; i++) leaf = this.push(leaf, this.record(i).bound);
    for (let i: u32 = 0; i < this.idLimit; i++) this.record(i).bound = 0;
  }

  /** Adds to the last leaf, and returns the leaf that is last then. No count changes, since nothing stands behind. */
  private push(last: Node, item: u32): Node {
    if (last.length >= FILL) last = this.split(last, true, FILL);
    this.put(last, last.length++, item);
    return last;
  }

  /** In a sorted list, the item's value must not be above the last one's. */
  append(item: u32): void {
    let last = this.root;
    for (let level = this.height; level > 0; level--) last = changetype<Node>(last.child(last.length - 1));
    if (last.length >= FILL && !this.canSplit()) {
      this.rebuild();
      last = this.leafAt(this.size);
    }
    this.push(last, item);
  }

  remove(item: u32): void {
    this.boundsHold = false;
    let node = this.leafOf(item);
    takeOut(node, indexOfItem(node, item), this.isSorted);
    for (; node !== this.root; node = node.parent) countLoss(node);
  }

  positionOf(item: u32): u32 {
    let node = this.leafOf(item);
    let position = inline.always(indexOfItem(node, item)) + 1;
    for (let level = this.height; level > 0; level--) {
      position += node.parent.count(node.index);
      node = node.parent;
    }
    return position;
  }

  /** The last leaf with at most `ahead` items before it. */
  private leafAt(ahead: u32): Node {
    let node = this.root;
    for (let level = this.height; level > 0; level--) {
      const index = childAt(node, ahead);
      ahead -= node.count(index);
      node = changetype<Node>(node.child(index));
    }
    aheadInLeaf = ahead;
    return node;
  }

  itemAt(position: u32): u32 {
    const leaf = this.leafAt(position - 1);
    return leaf.child(aheadInLeaf);
  }

  /** Writes the ids of the `count` items behind the first `ahead`, `step` bytes apart. */
  copyOut(ahead: u32, count: u32, out: usize, step: usize): void {
    for (const end = ahead + count; ahead < end; ) {
      const leaf = this.leafAt(ahead);
      for (let index = aheadInLeaf; index < leaf.length && ahead < end; index++, ahead++, out += step) {
        store<u32>(out, leaf.child(index));
      }
    }
  }

  /** Moves the item at `index` of `from` to just before what is now at `before` of `to`, which is not full. */
  private transfer(item: u32, from: Node, index: u32, to: Node, before: u32): void {
    if (from === to && before <= index) {
      shiftBack(to, before, index, this.isSorted);
    } else {
      inline.always(takeOut(from, index, this.isSorted));
      before -= <u32>(from === to);
      openGap(to, before, this.isSorted);
    }
    this.put(to, before, item);
    for (; from !== to; from = from.parent, to = to.parent) {
      inline.always(countLoss(from));
      inline.always(countGain(to));
    }
  }

  /** For a list that is not sorted. `from` is the item's position. */
  move(item: u32, from: u32, to: u32): void {
    const leaf = this.leafOf(item);
    const index = inline.always(indexOfItem(leaf, item));
    let target = leaf;
    if (from - to <= index) aheadInLeaf = index - (from - to);
    else target = this.leafAt(to - <u32>(to < from));
    if (target.length < FANOUT) {
      this.transfer(item, leaf, index, target, aheadInLeaf);
    } else {
      this.makeRoomIn(target);
      this.move(item, from, to);
    }
  }

  /** For a sorted list: raises the value of the item at `from`, which passes those with less. Returns its position. */
  promote(item: u32, from: u32, key: i64): u32 {
    const leaf = this.leafOf(item);
    const index = inline.always(indexOfItem(leaf, item));
    if (index > 0 && leaf.key(index - 1) >= key) {
      this.record(item).value = key;
      leaf.setKey(index, key);
      return from;
    }
    return inline.always(this.reinsert(item, leaf, index, key));
  }

  /** Moves the item at `index` of `leaf` to where its new key belongs. Returns its position, if it moved forward. */
  private reinsert(item: u32, leaf: Node, index: u32, key: i64): u32 {
    let target = this.root;
    let ahead: u32 = 0;
    for (let level = this.height; level > 0; level--) {
      const child = inline.always(keysFrom(target, key));
      ahead += target.count(child);
      target = changetype<Node>(target.child(child));
    }
    if (target.length === FANOUT) {
      this.makeRoomIn(target);
      return this.reinsert(item, this.leafOf(item), indexOfItem(this.leafOf(item), item), key);
    }
    const before = inline.always(keysFrom(target, key));
    this.record(item).value = key;
    this.transfer(item, leaf, index, target, before);
    return ahead + before + 1;
  }

  /** For a sorted list: changes an item's value either way. It then stands behind all others with at least as much. */
  rescore(item: u32, key: i64): void {
    const record = this.record(item);
    if (record.value === key) return;
    const leaf = this.leafOf(item);
    const index = inline.always(indexOfItem(leaf, item));
    const last = leaf.length - 1;
    const isInOrder =
      key > record.value ? index > 0 && leaf.key(index - 1) >= key : index < last && leaf.key(index + 1) < key;
    if (isInOrder) {
      record.value = key;
      leaf.setKey(index, key);
    } else {
      this.reinsert(item, leaf, index, key);
    }
  }
}
