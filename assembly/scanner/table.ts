import { NOT_DECIMAL, smallDecimal } from './digits';
import { Stop } from './progress';

/** A label this short is told by its entry alone, so looking it up is one cache miss. */
export const SHORT_BYTES: u32 = 12;
const ID_BITS: u64 = 25;

@unmanaged
class Entry {
  key: u64;
  /** The label's tag, and below that its id. 0 for an empty entry. */
  rest: u64;

  @inline
  get id(): u32 {
    return <u32>(this.rest & ((1 << ID_BITS) - 1));
  }
}

class Label {
  /** What the first eight bytes leave out of a short label. */
  @inline
  static tail(start: usize, length: u32): u64 {
    return <u64>(load<u32>(start + length - 4) & -(<u32>(length > 8)));
  }

  @inline
  static tag(start: usize, length: u32): u64 {
    return (Label.tail(start, length) << 7) | min<u32>(length, 127);
  }
}

/** @shared */
export const MAX_LABEL_BYTES: u32 = 65536;
/** @shared */
const MAX_STRINGS: u32 = 20_000_000;

const ENTRY_SHIFT: usize = 4;
const FIRST_BITS: u32 = 10;
/** The largest block that the allocator gives. */
const MOST_BITS: u32 = 25;
const FIRST_DIRECT_BITS: u32 = 10;
/** Eight digits are below 2^27. */
const MOST_DIRECT_BITS: u32 = 27;
const GOLDEN: u64 = 0x9e3779b97f4a7c15;

/** Numbers byte strings in order of first sight. It may read a few bytes on either side of one. */
@unmanaged
export class Table {
  entries: usize;
  bits: u32;
  count: u32;
  /** The entries in use. */
  hashed: u32;
  hasLongLabels: bool;
  /** Random, so that no file can be built to collide. The ids do not depend on it. */
  seed: u64;
  /** Where each string starts in `text`, and after the last one where it ends. */
  starts: usize;
  startsRoom: u32;
  text: usize;
  textRoom: usize;
  /** By value: a decimal string's id + 1, or 0. New decimals below `directLimit` go here, and not into `entries`. */
  direct: usize;
  directLimit: u32;
  /** How many of the strings are decimals: in all, and by their bits. */
  decimals: u32;
  decimalsByBits: usize;

  /** The allocator never reuses memory, so every block starts as zeros. */
  static create(seed: u32): Table {
    const table = changetype<Table>(heap.alloc(offsetof<Table>()));
    table.seed = <u64>seed * GOLDEN;
    table.textRoom = 4096;
    table.text = heap.alloc(table.textRoom);
    table.startsRoom = 1 << FIRST_BITS;
    table.starts = heap.alloc(table.startsRoom << 2);
    table.decimalsByBits = heap.alloc(4 * (MOST_DIRECT_BITS + 1));
    table.resize(FIRST_BITS);
    return table;
  }

  @inline
  entryAt(index: u32): Entry {
    return changetype<Entry>(this.entries + ((<usize>(index & ((1 << this.bits) - 1))) << ENTRY_SHIFT));
  }

  @inline
  home(key: u64): u32 {
    return <u32>(key >> <u64>(64 - this.bits));
  }

  @inline
  keyOf(start: usize, length: u32): u64 {
    const head = load<u64>(start) << (<u64>(64 - 8 * min<u32>(length, 8)));
    const bytes = length <= SHORT_BYTES ? head + Label.tail(start, length) * (this.seed | 1) : this.hash(start, length);
    // Each step can be undone, so different short labels of one tag keep different keys.
    const mixed = (bytes ^ (bytes >> 32) ^ this.seed) * GOLDEN;
    return (mixed ^ (mixed >> 32)) * GOLDEN;
  }

  private hash(start: usize, length: u32): u64 {
    const last = start + length - 8;
    let hash = this.seed;
    for (let at = start; at < last; at += 8) {
      hash = (hash ^ load<u64>(at)) * GOLDEN;
      hash ^= hash >> 29;
    }
    return hash ^ load<u64>(last);
  }

  /** The id of a decimal in the direct table, or -1. */
  @inline
  directId(value: u32): i32 {
    return value < this.directLimit ? load<i32>(this.direct + (value << 2)) - 1 : -1;
  }

  /** Forgets every string, and keeps the memory. */
  clear(): void {
    memory.fill(this.entries, 0, (<usize>1) << (this.bits + <u32>ENTRY_SHIFT));
    memory.fill(this.direct, 0, this.directLimit << 2);
    this.count = this.hashed = this.decimals = 0;
    memory.fill(this.decimalsByBits, 0, 4 * (MOST_DIRECT_BITS + 1));
  }

  hasRoomFor(strings: u32): bool {
    return this.count + strings <= MAX_STRINGS;
  }

  startOf(id: u32): usize {
    return this.text + load<u32>(this.starts + (id << 2));
  }

  private isSame(id: u32, start: usize, length: u32): bool {
    const stored = this.startOf(id);
    if (this.startOf(id + 1) - stored !== length) return false;
    const last = length - 8;
    for (let at: u32 = 0; at < last; at += 8) if (load<u64>(stored + at) !== load<u64>(start + at)) return false;
    return load<u64>(stored + last) === load<u64>(start + last);
  }

  /** The string's entry, or the free one where it would stand. `length` is at least 1. */
  @inline
  private find(key: u64, start: usize, length: u32): Entry {
    let index = this.home(key);
    let entry = this.entryAt(index);
    const tag = Label.tag(start, length);
    while (entry.rest !== 0) {
      const isLike = entry.key === key && entry.rest >> ID_BITS === tag;
      if (isLike && (length <= SHORT_BYTES || this.isSame(entry.id, start, length))) break;
      entry = this.entryAt(++index);
    }
    return entry;
  }

  /** The string's id, or a negative Stop. */
  @inline
  intern(key: u64, start: usize, length: u32): i32 {
    const entry = this.find(key, start, length);
    return entry.rest !== 0 ? entry.id : this.add(entry, key, start, length);
  }

  has(start: usize, length: u32): bool {
    return (
      this.find(this.keyOf(start, length), start, length).rest !== 0 || this.directId(smallDecimal(start, length)) >= 0
    );
  }

  private append(start: usize, length: u32): u32 {
    const id = this.count++;
    const used = <usize>load<u32>(this.starts + (id << 2));
    while (used + length + 8 > this.textRoom) {
      this.textRoom <<= 1;
      this.text = heap.realloc(this.text, this.textRoom);
    }
    for (let at: u32 = 0; at < length; at += 8) store<u64>(this.text + used + at, load<u64>(start + at));
    if (this.count === this.startsRoom) {
      this.startsRoom <<= 1;
      this.starts = heap.realloc(this.starts, this.startsRoom << 2);
    }
    store<u32>(this.starts + (id << 2), used + length, 4);
    return id;
  }

  /** Adds a decimal that the direct table covers and lacks. */
  addDirect(value: u32, start: usize, length: u32): u32 {
    const id = this.append(start, length);
    store<u32>(this.direct + (value << 2), id + 1);
    this.countDecimal(value);
    return id;
  }

  /** For a string that `entries` lacks, where `entry` is the free one. */
  private add(entry: Entry, key: u64, start: usize, length: u32): i32 {
    const value = smallDecimal(start, length);
    if (this.directId(value) >= 0) return this.directId(value);
    if (length > MAX_LABEL_BYTES) return Stop.LabelTooLong;
    if (this.count === MAX_STRINGS) return Stop.TooManyLabels;
    if (value < this.directLimit) return this.addDirect(value, start, length);
    const id = this.append(start, length);
    if (length > SHORT_BYTES) this.hasLongLabels = true;
    entry.key = key;
    entry.rest = (Label.tag(start, length) << ID_BITS) | id;
    if (value !== NOT_DECIMAL) this.countDecimal(value);
    // A small table stays sparser, since there a second probe costs more than the memory does.
    if (++this.hashed >= 1 << (this.bits - (this.bits < 18 ? 3 : 1)) && this.bits < MOST_BITS)
      this.resize(this.bits + 1);
    return id;
  }

  /** The direct table covers only a range of which a sixteenth is in use, so sparse or huge values cost nothing. */
  private countDecimal(value: u32): void {
    const own = this.decimalsByBits + (max<u32>(32 - clz(value), FIRST_DIRECT_BITS) << 2);
    store<u32>(own, load<u32>(own) + 1);
    if (++this.decimals % (1 << (FIRST_DIRECT_BITS - 4)) !== 0) return;
    for (let bits = FIRST_DIRECT_BITS, count: u32 = 0; bits <= MOST_DIRECT_BITS; bits++) {
      count += load<u32>(this.decimalsByBits + (bits << 2));
      const limit: u32 = 1 << bits;
      if (count << 4 >= limit && limit > this.directLimit) this.widenDirect(limit);
    }
  }

  private widenDirect(limit: u32): void {
    this.direct = heap.alloc(limit << 2);
    this.directLimit = limit;
    for (let id: u32 = 0; id < this.count; id++) {
      const value = smallDecimal(this.startOf(id), <u32>(this.startOf(id + 1) - this.startOf(id)));
      if (value < limit) store<u32>(this.direct + (value << 2), id + 1);
    }
  }

  private resize(bits: u32): void {
    const bytes = (<usize>1) << (bits + <u32>ENTRY_SHIFT);
    const old = this.entries;
    const oldEnd = bits === FIRST_BITS ? old : old + (bytes >> 1);
    this.bits = bits;
    this.entries = heap.alloc(bytes);
    // Writing first spares each page a second fault.
    memory.fill(this.entries, 0, bytes);
    for (let at = old; at < oldEnd; at += 1 << ENTRY_SHIFT) {
      const moved = changetype<Entry>(at);
      if (moved.rest === 0) continue;
      let index = this.home(moved.key);
      while (this.entryAt(index).rest !== 0) index++;
      const entry = this.entryAt(index);
      entry.key = moved.key;
      entry.rest = moved.rest;
    }
  }
}
