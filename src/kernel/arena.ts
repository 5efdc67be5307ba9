import { growMemory, instantiate, type KernelExports } from '../wasm/boundary.js';
import { STATIC_BYTES } from './module.js';

/** The ids that cross the boundary in one call, unless a single request is longer. */
export const WINDOW_ITEMS = 16384;

const CACHE_LINE = 64;
/** What an arena's memory may grow by, for the workspaces of long requests. */
const HEADROOM = 2 ** 24;

/** An id has 4 bytes. A move has 12, and two sort keys of 8. */
export function workspaceBytes(items: number, moves: number): number {
  return 4 * items + 28 * moves;
}

/** Rounds up by at most an eighth, so that freed blocks come in few sizes and find a new owner. */
export function blockSize(bytes: number): number {
  const step = Math.max(CACHE_LINE, 2 ** (Math.floor(Math.log2(bytes)) - 3));
  return Math.ceil(bytes / step) * step;
}

/** One instance of the kernel: its memory, handed out in blocks, and the window through which data crosses. */
export class Arena {
  readonly kernel: KernelExports;
  readonly windowRequests: number;

  // Views of the whole memory. Growth replaces them, so read them anew after any call that allocates.
  words!: Uint32Array;
  floats!: Float64Array;
  longs!: BigInt64Array;

  // Indexes into `words`.
  readonly offsetsAt: number;
  itemsAt = 0;
  journalAt = 0;
  // Indexes into `floats` and `longs`.
  readonly accessAt: number;
  readonly reorderAt: number;
  readonly sumsAt: number;
  keysAt = 0;

  /** The first address never handed out. */
  end: number;
  readonly #freeBySize = new Map<number, number[]>();
  readonly #mostBytes: number;
  #itemRoom = 0;
  #moveRoom = 0;
  #workspaceBytes = 0;

  /** `room` is the bytes that can be handed out before the memory has to grow, and `mostRoom` those with it. */
  constructor(
    readonly module: WebAssembly.Module,
    room: number,
    mostRoom: number,
  ) {
    const own = STATIC_BYTES + workspaceBytes(WINDOW_ITEMS, WINDOW_ITEMS);
    this.#mostBytes = Math.min(own + mostRoom + HEADROOM, 2 ** 32);
    const kernel = instantiate<KernelExports>(module, own + room, this.#mostBytes);
    this.kernel = kernel;
    this.windowRequests = kernel.WINDOW_REQUESTS.value;
    this.offsetsAt = kernel.OFFSETS.value >>> 2;
    this.accessAt = kernel.ACCESS.value >>> 3;
    this.reorderAt = kernel.REORDER.value >>> 3;
    this.sumsAt = kernel.SUMS.value >>> 3;
    this.end = Math.ceil(kernel.firstFreeAddress() / CACHE_LINE) * CACHE_LINE;
    this.reserve(WINDOW_ITEMS, WINDOW_ITEMS);
  }

  hasFree(size: number): boolean {
    return Boolean(this.#freeBySize.get(size)?.length);
  }

  /** `size` is a multiple of the cache line. The block is not zeroed. */
  allocate(size: number): number {
    const reused = this.#freeBySize.get(size)?.pop();
    if (reused !== undefined) return reused;
    const { memory } = this.kernel;
    // A line to spare, since the kernel's merge reads one key past the end.
    growMemory(memory, this.end + size + CACHE_LINE);
    if (this.words?.buffer !== memory.buffer) {
      this.words = new Uint32Array(memory.buffer);
      this.floats = new Float64Array(memory.buffer);
      this.longs = new BigInt64Array(memory.buffer);
    }
    this.end += size;
    return this.end - size;
  }

  free(address: number, size: number): void {
    const free = this.#freeBySize.get(size);
    if (free) free.push(address);
    else this.#freeBySize.set(size, [address]);
  }

  /** Makes the workspace fit `items` ids and `moves` moves, and loses its contents. False if the arena is too small. */
  reserve(items: number, moves: number): boolean {
    return (items <= this.#itemRoom && moves <= this.#moveRoom) || this.#replaceWorkspace(items, moves);
  }

  #replaceWorkspace(items: number, moves: number): boolean {
    const roomFor = (need: number, room: number): number => (need > room ? blockSize(Math.max(need, 2 * room)) : room);
    const itemRoom = roomFor(items, this.#itemRoom);
    const moveRoom = roomFor(moves, this.#moveRoom);
    const bytes = workspaceBytes(itemRoom, moveRoom);
    if (this.end + bytes + CACHE_LINE > this.#mostBytes) return false;
    const start = this.allocate(bytes);
    if (this.#workspaceBytes) this.free(4 * this.itemsAt, this.#workspaceBytes);
    const keys = start + 4 * itemRoom;
    const journal = keys + 16 * moveRoom;
    this.kernel.setWorkspace(start, keys, keys + 8 * moveRoom, journal);
    this.itemsAt = start >>> 2;
    this.keysAt = keys >>> 3;
    this.journalAt = journal >>> 2;
    this.#itemRoom = itemRoom;
    this.#moveRoom = moveRoom;
    this.#workspaceBytes = bytes;
    return true;
  }
}
