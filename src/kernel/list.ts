import { isId } from '../core/checks.js';
import type { Move } from '../core/types.js';
import { type Arena, WINDOW_ITEMS } from './arena.js';
import { acquireBlock, type Block, releaseBlock } from './blocks.js';
import { KERNEL_POLICIES, type ListKind, movesPerItem, needsTree, type PolicyName } from './policies.js';

/** A handle on one list in the kernel, with room for the ids below `capacity`. It checks no arguments. */
export class KernelList {
  size = 0;
  /** The longest request that `reserve` has made room for. */
  readyFor = 0;
  readonly arena: Arena;
  readonly address: number;
  readonly #block: Block;
  readonly #movesPerItem: number;

  constructor(
    kind: ListKind,
    parameter: number,
    readonly capacity: number,
  ) {
    this.#block = acquireBlock(this, needsTree(kind), capacity);
    this.#movesPerItem = movesPerItem(kind, capacity);
    this.arena = this.#block.arena;
    // Signed, as the kernel takes it, so that V8 keeps it a small integer.
    this.address = this.#block.address | 0;
    const code = KERNEL_POLICIES.indexOf(kind as PolicyName);
    this.arena.kernel.create(this.address, needsTree(kind), capacity, code, parameter);
  }

  release(): void {
    releaseBlock(this.#block);
  }

  /** Makes room to serve a request of `length` ids. After this, serving it cannot fail. */
  reserve(length: number): void {
    this.arena.reserve(length, Math.max(length, Math.min(length, this.capacity) * this.#movesPerItem));
    this.readyFor = Math.max(this.readyFor, length);
  }

  /** Appends the `count` ids from `first` up. */
  appendRange(first: number, count: number): void {
    const { kernel, words, itemsAt } = this.arena;
    for (let done = 0; done < count; done += WINDOW_ITEMS) {
      const length = Math.min(WINDOW_ITEMS, count - done);
      for (let i = 0; i < length; i++) words[itemsAt + i] = first + done + i;
      kernel.appendItems(this.address, length, 0);
    }
    this.size += count;
  }

  append(items: Uint32Array, values?: BigInt64Array): void {
    const { kernel, words, longs, itemsAt, keysAt } = this.arena;
    for (let done = 0; done < items.length; done += WINDOW_ITEMS) {
      const end = Math.min(done + WINDOW_ITEMS, items.length);
      words.set(items.subarray(done, end), itemsAt);
      if (values) longs.set(values.subarray(done, end), keysAt);
      kernel.appendItems(this.address, end - done, values ? 1 : 0);
    }
    this.size += items.length;
  }

  /** The `count` items behind the first `offset`. With `values`, fills that with their values too. */
  read(offset: number, count: number, values?: BigInt64Array): Uint32Array {
    const { kernel, words, longs, itemsAt, keysAt } = this.arena;
    const items = new Uint32Array(count);
    for (let done = 0; done < count; done += WINDOW_ITEMS) {
      const length = Math.min(WINDOW_ITEMS, count - done);
      kernel.readItems(this.address, offset + done + 1, length, values ? 1 : 0);
      for (let i = 0; i < length; i++) items[done + i] = words[itemsAt + i];
      values?.set(longs.subarray(keysAt, keysAt + length), done);
    }
    return items;
  }

  /** As `read`, but looks each item up in `table`. It spares a short page the array in between. */
  lookUp<T>(offset: number, count: number, table: readonly T[]): T[] {
    const { kernel, words, itemsAt } = this.arena;
    const found: T[] = new Array(count);
    for (let done = 0; done < count; done += WINDOW_ITEMS) {
      const length = Math.min(WINDOW_ITEMS, count - done);
      kernel.readItems(this.address, offset + done + 1, length, 0);
      for (let i = 0; i < length; i++) found[done + i] = table[words[itemsAt + i]];
    }
    return found;
  }

  remove(item: number): void {
    this.arena.kernel.remove(this.address, item);
    this.size--;
  }

  has(item: unknown): boolean {
    return isId(item, this.capacity) && this.arena.kernel.has(this.address, item) !== 0;
  }

  position(item: number): number {
    return this.arena.kernel.positionOf(this.address, item);
  }

  itemAt(position: number): number {
    this.arena.kernel.readItems(this.address, position, 1, 0);
    return this.arena.words[this.arena.itemsAt];
  }

  /** Where the item's value stands in the arena's `longs` and `floats`. */
  valueIndex(item: number): number {
    return this.arena.kernel.valueAddress(this.address, item) >>> 3;
  }

  get randomState(): Uint32Array {
    const at = this.arena.kernel.randomStateAddress(this.address) >>> 2;
    return this.arena.words.slice(at, at + 4);
  }

  set randomState(state: Uint32Array) {
    this.arena.words.set(state, this.arena.kernel.randomStateAddress(this.address) >>> 2);
  }

  randomBelow(bound: number): number {
    return this.arena.kernel.randomBelow(this.address, bound);
  }

  /** Only for lists on the B-tree. */
  move(item: number, to: number): void {
    this.arena.kernel.move(this.address, item, to);
  }

  /** The inversions between the list before and after `moves`, which have been made. */
  inversions(moves: readonly Move[]): number {
    this.arena.reserve(0, moves.length);
    const { kernel, words } = this.arena;
    let at = this.arena.journalAt;
    for (const { item, from, to } of moves) {
      words[at++] = item;
      words[at++] = from;
      words[at++] = to;
    }
    return kernel.journalInversions(this.address, moves.length);
  }

  /** The moves of the step just served. */
  journal(): Move[] {
    const { kernel, words, journalAt } = this.arena;
    const moves: Move[] = [];
    for (let at = journalAt, left = kernel.journalLength(); left > 0; at += 3, left--) {
      moves.push({ item: words[at], from: words[at + 1], to: words[at + 2] });
    }
    return moves;
  }
}
