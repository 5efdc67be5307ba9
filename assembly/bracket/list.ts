// The list of a play. Its front is an array, where an item can go anywhere. Behind that an item can only go to the head
// of the rear, so the rear is slots under a Fenwick tree, in which a higher slot is nearer the front.
import { front, m, n, order, place, rear, Words } from './memory';

let frontLength: u32 = 0;
let lastSlot: u32 = 0;

function count(slot: u32, change: u32): void {
  for (; slot <= n + m; slot += slot & -slot) Words.set(rear, slot, Words.get(rear, slot) + change);
}

function headRear(item: u32): void {
  count(++lastSlot, 1);
  Words.set(place, item, ~lastSlot);
}

/** An item's `place` is its position in the front, or the complement of its slot. So a lower place is nearer the front. */
export class List {
  static reset(length: u32): void {
    frontLength = length;
    lastSlot = n - length;
    for (let i: u32 = 0; i < n; i++) Words.set(place, Words.get(order, i), i < length ? i + 1 : ~(n - i));
    memory.copy(front + 4, order, length << 2);
    for (let slot: u32 = 1; slot <= n + m && length < n; slot++) {
      Words.set(rear, slot, min(slot, lastSlot) - min(slot & (slot - 1), lastSlot));
    }
  }

  @inline static get frontLength(): u32 {
    return frontLength;
  }

  static positionOf(item: u32): u32 {
    const own = Words.get(place, item);
    if (own <= frontLength) return own;
    let position = n + 1;
    for (let slot = ~own; slot > 0; slot &= slot - 1) position -= Words.get(rear, slot);
    return position;
  }

  /** `to` is before `from`, and at most the head of the rear. */
  static move(item: u32, from: u32, to: u32): void {
    if (from > frontLength) {
      count(~Words.get(place, item), -1);
      headRear(to > frontLength ? item : Words.get(front, frontLength));
      if (to > frontLength) return;
    }
    for (let position = min(from, frontLength); position > to; position--) {
      const passed = Words.get(front, position - 1);
      Words.set(front, position, passed);
      Words.set(place, passed, position);
    }
    Words.set(front, to, item);
    Words.set(place, item, to);
  }
}
