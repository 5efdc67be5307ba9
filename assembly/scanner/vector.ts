/** Reads and writes go by whole words and vectors, so they may pass the end of their data by this much. */
const PADDING: usize = 128;

/** Bytes that can grow, and then move. @shared */
@unmanaged
export class Vector {
  start: usize;
  size: usize;
  room: usize;

  /** Where `bytes` more can be written. */
  @inline
  reserve(bytes: usize): usize {
    if (this.size + bytes + PADDING > this.room) this.grow(this.size + bytes + PADDING);
    return this.start + this.size;
  }

  /** Adds `bytes`, for the caller to write. */
  @inline
  extend(bytes: usize): usize {
    const at = this.reserve(bytes);
    this.size += bytes;
    return at;
  }

  /** Empties it, and gives room for `bytes`. */
  @inline
  reset(bytes: usize): usize {
    this.size = 0;
    return this.extend(bytes);
  }

  private grow(least: usize): void {
    this.room = max(least, 2 * this.room);
    const start = heap.alloc(this.room);
    memory.copy(start, this.start, this.size);
    this.start = start;
  }
}
