import { Lanes } from './lanes';
import { ABSENT, HEADER_BYTES, List, RECORD_SHIFT, Record } from './list';

// log2 of the slots under one counter, on each level of the tree.
const WORD: u32 = 6;
const LEVEL_1: u32 = 10;
const LEVEL_2: u32 = 14;
const LEVEL_3: u32 = 18;
const LEVEL_4: u32 = 22;
const LEVEL_5: u32 = 26;

/** Four slots an item measured no faster: compaction is cheap, and it refreshes the bounds. */
function slotsFor(capacity: u32): u32 {
  return (3 * capacity + 63) & ~63;
}

/** A level has whole groups of 16 counters, and is left out when one counter would cover all slots. */
function levelBytes(slots: u32, shift: u32, counterBytes: u32): usize {
  if (shift > WORD && slots <= 1 << shift) return 0;
  return (((slots - 1) >> (shift + 4)) + 1) * 16 * counterBytes;
}

/**
 * A list whose only move is to the front.
 *
 * A fetch gives the item the next unused slot, so a higher slot is nearer the front, and leaves a hole:
 *
 *     0 ... rear                              next ... slots
 *     unused | items and holes, rear to front | unused
 *
 * A position is the slots from the item up, less the holes among them. The holes are a bitset under a 16-ary
 * tree. Each counter holds the holes under its later siblings, so a query is one load a level.
 */
@unmanaged
export class StampList extends List {
  slots: u32;
  rear: u32;
  next: u32;
  itemAt: usize;
  holes: usize;
  /** While compacting: the new slot of the lowest item in each word of `holes`. */
  newSlots: usize;
  level0: usize;
  level1: usize;
  level2: usize;
  level3: usize;
  level4: usize;
  level5: usize;

  /** Lays the arrays out behind this header, and returns where they end. */
  layOut(capacity: u32): usize {
    const slots = slotsFor(capacity);
    this.slots = slots;
    this.itemAt = changetype<usize>(this) + HEADER_BYTES + ((((<usize>capacity) << RECORD_SHIFT) + 63) & ~63);
    this.level0 = this.itemAt + 4 * slots;
    this.level1 = this.level0 + ((levelBytes(slots, WORD, 2) + 63) & ~63);
    this.level2 = this.level1 + ((levelBytes(slots, LEVEL_1, 2) + 63) & ~63);
    this.level3 = this.level2 + levelBytes(slots, LEVEL_2, 4);
    this.level4 = this.level3 + levelBytes(slots, LEVEL_3, 4);
    this.level5 = this.level4 + levelBytes(slots, LEVEL_4, 4);
    this.holes = this.level5 + levelBytes(slots, LEVEL_5, 4);
    this.newSlots = this.holes + 8 * (slots >> WORD);
    return this.newSlots + 4 * (slots >> WORD);
  }

  /** Declares the items packed, with no holes. The spare quarter behind them keeps appends amortised O(1). */
  restart(): void {
    this.next = this.capacity + (this.capacity >> 2);
    this.rear = this.next - this.size;
    this.boundsHold = true;
    memory.fill(this.level0, 0, this.newSlots - this.level0);
  }

  @inline
  private holesInWordFrom(slot: u32): u32 {
    return <u32>popcnt(load<u64>(this.holes + ((slot >> WORD) << 3)) >> <u64>slot);
  }

  @inline
  private holesAboveWord(slot: u32): u32 {
    const slots = this.slots;
    let count = <u32>load<u16>(this.level0 + ((slot >> WORD) << 1));
    if (slots <= 1 << LEVEL_1) return count;
    count += <u32>load<u16>(this.level1 + ((slot >> LEVEL_1) << 1));
    if (slots <= 1 << LEVEL_2) return count;
    count += load<u32>(this.level2 + ((slot >> LEVEL_2) << 2));
    if (slots <= 1 << LEVEL_3) return count;
    count += load<u32>(this.level3 + ((slot >> LEVEL_3) << 2));
    if (slots <= 1 << LEVEL_4) return count;
    count += load<u32>(this.level4 + ((slot >> LEVEL_4) << 2));
    if (slots <= 1 << LEVEL_5) return count;
    return count + load<u32>(this.level5 + ((slot >> LEVEL_5) << 2));
  }

  /** Makes `slot` a hole, and returns the holes above it: the update passes the counters that a query reads. */
  @inline
  private punchHole(slot: u32): u32 {
    const slots = this.slots;
    const wordAt = this.holes + ((slot >> WORD) << 3);
    const word = load<u64>(wordAt);
    store<u64>(wordAt, word | ((<u64>1) << (<u64>slot)));
    let count = <u32>popcnt(word >> <u64>slot) + Lanes.raiseBefore16(this.level0, slot >> WORD);
    if (slots <= 1 << LEVEL_1) return count;
    count += Lanes.raiseBefore16(this.level1, slot >> LEVEL_1);
    if (slots <= 1 << LEVEL_2) return count;
    count += Lanes.raiseBefore32(this.level2, slot >> LEVEL_2, slots > 8 << LEVEL_2);
    if (slots <= 1 << LEVEL_3) return count;
    count += Lanes.raiseBefore32(this.level3, slot >> LEVEL_3, slots > 8 << LEVEL_3);
    if (slots <= 1 << LEVEL_4) return count;
    count += Lanes.raiseBefore32(this.level4, slot >> LEVEL_4, slots > 8 << LEVEL_4);
    if (slots <= 1 << LEVEL_5) return count;
    return count + Lanes.raiseBefore32(this.level5, slot >> LEVEL_5, slots > 8 << LEVEL_5);
  }

  /** The live slots from `slot` up, which is the position of an item there. */
  @inline
  positionOfSlotInline(slot: u32): u32 {
    return this.next - slot - this.holesAboveWord(slot) - this.holesInWordFrom(slot);
  }

  positionOfSlot(slot: u32): u32 {
    return this.positionOfSlotInline(slot);
  }

  /** Right after a fetch: the item that it moved. */
  frontItem(): u32 {
    return load<u32>(this.itemAt + ((this.next - 1) << 2));
  }

  /** Call before `count` fetches. It may renumber every slot. */
  @inline
  makeRoom(count: u32): void {
    if (this.next + count > this.slots && this.next + this.size > this.slots) this.compact();
  }

  /** Moves the item in `slot` to the front, and returns the position that it had. */
  @inline
  fetchInline(record: Record, slot: u32): u32 {
    const next = this.next;
    this.next = next + 1;
    record.place = next;
    record.bound = 0;
    store<u32>(this.itemAt + (next << 2), this.itemOf(record));
    return next - slot - this.punchHole(slot);
  }

  fetch(record: Record): u32 {
    return this.fetchInline(record, record.place);
  }

  append(item: u32): void {
    if (this.rear === 0) this.compact();
    this.record(item).place = --this.rear;
    store<u32>(this.itemAt + (this.rear << 2), item);
  }

  remove(item: u32): void {
    this.punchHole(this.record(item).place);
    this.boundsHold = false;
  }

  /** The highest slot with at least `position` live slots from it up. */
  private slotAt(position: u32): u32 {
    let low = this.rear;
    let high = this.next - position;
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (this.positionOfSlot(middle) >= position) low = middle;
      else high = middle - 1;
    }
    return low;
  }

  /** Writes the `count` items from `position` on. A run of holes is jumped by search, however long it is. */
  read(position: u32, count: u32, out: usize): void {
    let slot = position === 1 ? this.next - 1 : this.slotAt(position);
    const end = out + (count << 2);
    for (let at = out; at < end; ) {
      const items = this.itemAt + ((slot & ~63) << 2);
      let live = ~load<u64>(this.holes + ((slot >> WORD) << 3)) & (u64.MAX_VALUE >> <u64>~slot);
      slot = live === 0 && (slot & 63) === 63 ? this.slotAt(position + <u32>((at - out) >> 2)) : (slot & ~63) - 1;
      for (; live !== 0 && at < end; at += 4) {
        const highest = clz(live) ^ 63;
        live ^= (<u64>1) << highest;
        store<u32>(at, load<u32>(items + ((<usize>highest) << 2)));
      }
    }
  }

  /** Closes the holes. Both passes run through memory in order: no record is reached through `itemAt`. */
  compact(): void {
    const next = this.next;
    const holes = this.holes;
    const itemAt = this.itemAt;
    const firstWord = this.rear >> WORD;
    const lastWord = (next - 1) >> WORD;
    const packedNext = this.capacity + (this.capacity >> 2);
    const packedRear = packedNext - this.size;

    const newSlots = this.newSlots;
    const packed = itemAt + (this.rear << 2);
    let out = packed;
    store<u64>(holes + (firstWord << 3), load<u64>(holes + (firstWord << 3)) | ~(~(<u64>0) << (<u64>this.rear)));
    store<u64>(holes + (lastWord << 3), load<u64>(holes + (lastWord << 3)) | (~(<u64>1) << (<u64>(next - 1))));
    for (let word = firstWord; word <= lastWord; word++) {
      store<u32>(newSlots + (word << 2), packedRear + <u32>((out - packed) >> 2));
      const from = itemAt + (word << 8);
      for (let live = ~load<u64>(holes + (word << 3)); live !== 0; live &= live - 1) {
        store<u32>(out, load<u32>(from + ((<usize>ctz(live)) << 2)));
        out += 4;
      }
    }
    memory.copy(itemAt + (packedRear << 2), packed, out - packed);

    const end = changetype<usize>(this.record(this.idLimit));
    for (let at = this.records; at < end; at += 1 << RECORD_SHIFT) {
      const record = changetype<Record>(at);
      const slot = record.place;
      if (slot === ABSENT) continue;
      const liveBelow = ~load<u64>(holes + ((slot >> WORD) << 3)) & ~(~(<u64>0) << (<u64>slot));
      const newSlot = load<u32>(newSlots + ((slot >> WORD) << 2)) + <u32>popcnt(liveBelow);
      record.place = newSlot;
      record.bound = packedNext - newSlot;
    }
    this.restart();
  }
}
