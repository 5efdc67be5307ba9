/** A label of up to 8 bytes is told by its key alone, so looking it up is one cache miss. */
@unmanaged
class Entry {
  key: u64;
  /** 0 for an empty entry. */
  length: u32;
  id: u32;
}

const MAX_LABEL_BYTES: u32 = 65536;
const MAX_SPELLINGS: u32 = 20_000_000;
const LABEL_TOO_LONG: i32 = -1;
const TOO_MANY_LABELS: i32 = -2;

const ENTRY_SHIFT: usize = 4;
const FIRST_BITS: u32 = 10;
/** The largest block that the allocator gives. */
const MOST_BITS: u32 = 25;
const GOLDEN: u64 = 0x9e3779b97f4a7c15;

/** Numbers byte strings in order of first sight. It may read up to 7 bytes past the end of one. */
@unmanaged
export class Table {
  entries: usize;
  bits: u32;
  count: u32;
  /** Random, so that no file can be built to collide. The ids do not depend on it. */
  seed: u64;
  /** Where each string starts in `text`, and after the last one where it ends. */
  starts: usize;
  text: usize;
  textRoom: usize;

  static create(seed: u32): Table {
    const table = changetype<Table>(heap.alloc(offsetof<Table>()));
    table.count = 0;
    table.seed = <u64>seed * GOLDEN;
    table.textRoom = 4096;
    table.text = heap.alloc(table.textRoom);
    table.starts = heap.alloc(4);
    store<u32>(table.starts, 0);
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
    const bytes = length <= 8 ? load<u64>(start) << (<u64>(64 - 8 * length)) : this.hash(start, length);
    // Each step can be undone, so different short labels of one length keep different keys.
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

  startOf(id: u32): usize {
    return this.text + load<u32>(this.starts + (id << 2));
  }

  private isSame(id: u32, start: usize, length: u32): bool {
    const stored = this.startOf(id);
    const last = length - 8;
    for (let at: u32 = 0; at < last; at += 8) if (load<u64>(stored + at) !== load<u64>(start + at)) return false;
    return load<u64>(stored + last) === load<u64>(start + last);
  }

  /** The string's id, or a negative code. `length` is at least 1. */
  @inline
  intern(key: u64, start: usize, length: u32): i32 {
    let index = this.home(key);
    let entry = this.entryAt(index);
    while (entry.length !== 0) {
      if (entry.key === key && entry.length === length && (length <= 8 || this.isSame(entry.id, start, length))) {
        return entry.id;
      }
      entry = this.entryAt(++index);
    }
    return this.add(entry, key, start, length);
  }

  private add(entry: Entry, key: u64, start: usize, length: u32): i32 {
    if (length > MAX_LABEL_BYTES) return LABEL_TOO_LONG;
    if (this.count === MAX_SPELLINGS) return TOO_MANY_LABELS;
    const id = this.count++;
    const used = <usize>load<u32>(this.starts + (id << 2));
    while (used + length > this.textRoom) {
      this.textRoom <<= 1;
      this.text = heap.realloc(this.text, this.textRoom);
    }
    memory.copy(this.text + used, start, length);
    store<u32>(this.starts + (id << 2), used + length, 4);
    entry.key = key;
    entry.length = length;
    entry.id = id;
    // A small table stays sparser, since there a second probe costs more than the memory does.
    if (this.count >= 1 << (this.bits - (this.bits < 18 ? 3 : 1)) && this.bits < MOST_BITS) this.resize(this.bits + 1);
    return id;
  }

  private resize(bits: u32): void {
    const bytes = (<usize>1) << (bits + <u32>ENTRY_SHIFT);
    const old = this.entries;
    const oldEnd = bits === FIRST_BITS ? old : old + (bytes >> 1);
    this.bits = bits;
    this.starts = heap.realloc(this.starts, 4 * (bits === MOST_BITS ? MAX_SPELLINGS : (<u32>1) << (bits - 1)) + 4);
    this.entries = heap.alloc(bytes);
    memory.fill(this.entries, 0, bytes);
    for (let at = old; at < oldEnd; at += 1 << ENTRY_SHIFT) {
      const moved = changetype<Entry>(at);
      if (moved.length === 0) continue;
      let index = this.home(moved.key);
      while (this.entryAt(index).length !== 0) index++;
      const entry = this.entryAt(index);
      entry.key = moved.key;
      entry.length = moved.length;
      entry.id = moved.id;
    }
  }
}
