import { ABSENT, HEADER_BYTES, List, RECORD_SHIFT } from './list';

const FANOUT: u32 = 32;
/** How full a rebuild makes each node. */
const FILL: u32 = 24;
const NODE_BYTES: u32 = 8 + 8 * FANOUT;

/** Followed by FANOUT pairs of a child and the number of items under it. A leaf's children are item ids. */
@unmanaged
class Node {
  parent: Node;
  length: u32;

  @inline
  entry(index: u32): Entry {
    return changetype<Entry>(changetype<usize>(this) + 8 + (index << 3));
  }
}

@unmanaged
class Entry {
  child: usize;
  count: u32;

  @inline
  get node(): Node {
    return changetype<Node>(this.child);
  }

  @inline
  get following(): Entry {
    return changetype<Entry>(changetype<usize>(this) + 8);
  }
}

/**
 * A list that can move an item anywhere: a counted B-tree with parent links.
 * Nodes split but never merge. When the pool runs out, the whole tree is rebuilt, at amortised O(1) a move.
 */
@unmanaged
export class TreeList extends List {
  root: Node;
  /** The levels above the leaves. */
  height: u32;
  pool: usize;
  unused: usize;
  end: usize;

  /** Lays the pool out behind this header, and returns where it ends. */
  layOut(capacity: u32): usize {
    this.pool = changetype<usize>(this) + HEADER_BYTES + ((<usize>capacity) << RECORD_SHIFT);
    this.end = this.pool + (capacity / (FILL / 2) + (capacity > FILL ? 8 : 3)) * NODE_BYTES;
    return this.end;
  }

  restart(): void {
    this.unused = this.pool;
    this.root = this.newNode();
    this.height = 0;
  }

  private newNode(): Node {
    const node = changetype<Node>(this.unused);
    this.unused += NODE_BYTES;
    node.length = 0;
    return node;
  }

  /** Makes `child` the entry at `index` of a node on `level`, shifting the later ones. */
  private link(node: Node, level: u32, index: u32, child: usize, count: u32): void {
    for (let at = node.length++; at > index; at--) {
      store<u64>(changetype<usize>(node.entry(at)), load<u64>(changetype<usize>(node.entry(at - 1))));
    }
    node.entry(index).child = child;
    node.entry(index).count = count;
    if (level === 0) this.record(<u32>child).place = <u32>changetype<usize>(node);
    else changetype<Node>(child).parent = node;
  }

  positionOf(item: u32): u32 {
    let position: u32 = 1;
    let child = <usize>item;
    let node = changetype<Node>(this.record(item).place);
    for (let level: u32 = 0; level <= this.height; level++) {
      for (let entry = node.entry(0); entry.child !== child; entry = entry.following) position += entry.count;
      child = changetype<usize>(node);
      node = node.parent;
    }
    return position;
  }

  itemAt(position: u32): u32 {
    let node = this.root;
    for (let level = this.height; level > 0; level--) {
      let entry = node.entry(0);
      for (; position > entry.count; entry = entry.following) position -= entry.count;
      node = entry.node;
    }
    return <u32>node.entry(position - 1).child;
  }

  remove(item: u32): void {
    let node = changetype<Node>(this.record(item).place);
    let index: u32 = 0;
    while (node.entry(index).child !== item) index++;
    for (node.length--; index < node.length; index++) {
      store<u64>(changetype<usize>(node.entry(index)), load<u64>(changetype<usize>(node.entry(index + 1))));
    }
    for (let level = this.height; level > 0; level--) {
      let entry = node.parent.entry(0);
      while (entry.node !== node) entry = entry.following;
      entry.count--;
      node = node.parent;
    }
  }

  /** Gives the later half of the child at `index`, a node on `level`, to a new sibling. */
  private split(parent: Node, index: u32, level: u32): void {
    const full = parent.entry(index).node;
    const sibling = this.newNode();
    let count: u32 = 0;
    for (let at = FANOUT / 2; at < FANOUT; at++) {
      this.link(sibling, level, sibling.length, full.entry(at).child, full.entry(at).count);
      count += full.entry(at).count;
    }
    full.length = FANOUT / 2;
    parent.entry(index).count -= count;
    this.link(parent, level + 1, index + 1, changetype<usize>(sibling), count);
  }

  /** Puts an item among `others` items. Full nodes split on the way down, so a parent always has room. */
  private insert(item: u32, position: u32, others: u32): void {
    if (this.root.length === FANOUT) {
      const root = this.newNode();
      this.link(root, ++this.height, 0, changetype<usize>(this.root), others);
      this.root = root;
    }
    let node = this.root;
    let ahead = position - 1;
    for (let level = this.height; level > 0; level--) {
      let index: u32 = 0;
      while (ahead > node.entry(index).count) ahead -= node.entry(index++).count;
      if (node.entry(index).node.length === FANOUT) {
        this.split(node, index, level - 1);
        if (ahead > node.entry(index).count) ahead -= node.entry(index++).count;
      }
      node.entry(index).count++;
      node = node.entry(index).node;
    }
    this.link(node, 0, ahead, item, 1);
  }

  /** An insertion takes at most a node on each level and a new root. */
  private makeRoom(): void {
    if (this.unused + (this.height + 2) * NODE_BYTES > this.end) this.rebuild();
  }

  append(item: u32): void {
    this.makeRoom();
    this.insert(item, this.size + 1, this.size);
  }

  move(item: u32, to: u32): void {
    this.makeRoom();
    this.remove(item);
    this.insert(item, to, this.size - 1);
  }

  /** Writes into each item's bound how many items stand ahead of it. */
  private numberItems(node: Node, level: u32, ahead: u32): void {
    for (let index: u32 = 0; index < node.length; index++) {
      const entry = node.entry(index);
      if (level === 0) this.record(<u32>entry.child).bound = ahead;
      else this.numberItems(entry.node, level - 1, ahead);
      ahead += entry.count;
    }
  }

  private rebuild(): void {
    this.numberItems(this.root, this.height, 0);
    this.restart();
    for (let placed = FILL; placed < this.size; placed += FILL) this.newNode();
    for (let item: u32 = 0; item < this.idLimit; item++) {
      const record = this.record(item);
      if (record.place === ABSENT) continue;
      const leaf = changetype<Node>(this.pool + (record.bound / FILL) * NODE_BYTES);
      leaf.entry(record.bound % FILL).child = item;
      leaf.entry(record.bound % FILL).count = 1;
      leaf.length++;
      record.place = <u32>changetype<usize>(leaf);
    }
    for (let first = this.pool; this.unused - first > NODE_BYTES; ) {
      const end = this.unused;
      this.height++;
      this.root = this.newNode();
      for (; first < end; first += NODE_BYTES) {
        if (this.root.length === FILL) this.root = this.newNode();
        const child = changetype<Node>(first);
        let count: u32 = 0;
        for (let index: u32 = 0; index < child.length; index++) count += child.entry(index).count;
        this.link(this.root, this.height, this.root.length, first, count);
      }
    }
  }
}
