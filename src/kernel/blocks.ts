// Where a list lives. Hosts run out of instances long before memory, so small lists share them.
// A WebAssembly memory never shrinks, so a large list has its own, which goes when the list does.
import { Arena, blockSize, workspaceBytes } from './arena.js';
import { kernelModule } from './module.js';

const LARGEST_SHARED_BLOCK = 2 ** 21;
const FIRST_SHARED_BYTES = 2 ** 22;
const SHARED_ARENA_BYTES = 2 ** 25;
/** An arena is given up, and its lists move out, once they use less than this share of it. */
const SPARSE = 1 / 8;

export interface Tenant {
  /** Moves to a new block, and releases the old one. */
  rehouse(): void;
  release(): void;
}

export interface Block {
  readonly arena: Arena;
  readonly address: number;
  readonly size: number;
  readonly house?: House;
}

/** An arena that lists share. Once it is full only they refer to it, so it is collected with them even in a busy loop. */
class House {
  readonly arena = new Arena(kernelModule(), FIRST_SHARED_BYTES, SHARED_ARENA_BYTES);
  readonly tenants = new Set<Tenant>();
  /** Some hosts have no FinalizationRegistry. There, only dispose() frees a shared block. */
  readonly abandoned =
    typeof FinalizationRegistry === 'undefined' ? undefined : new FinalizationRegistry<Tenant>((one) => one.release());
  used = 0;
  isClosing = false;

  get isSparse(): boolean {
    return this.arena.end > FIRST_SHARED_BYTES && this.used < SPARSE * this.arena.end;
  }
}

/** The houses that may have room. */
const open = new Set<House>();

function houseFor(size: number): House {
  for (const house of open) {
    const { arena, used } = house;
    if (arena.module === kernelModule() && (arena.hasFree(size) || arena.end + size <= SHARED_ARENA_BYTES))
      return house;
    if (arena.module !== kernelModule() || arena.end - used < LARGEST_SHARED_BLOCK) open.delete(house);
  }
  const house = new House();
  open.add(house);
  return house;
}

export function bytesFor(structure: number, capacity: number): number {
  return houseFor(0).arena.kernel.bytesFor(structure, capacity) >>> 0;
}

/** `workspace` is the ids and the moves that the list must have room for, where an arena's usual room is too little. */
export function acquireBlock(tenant: Tenant, bytes: number, workspace?: [items: number, moves: number]): Block {
  if (bytes > LARGEST_SHARED_BLOCK || workspace) {
    // Twice what is asked for, and twice that again for the next workspace, so that a list seldom moves for this.
    const arena = new Arena(kernelModule(), bytes, bytes + (workspace ? 4 * workspaceBytes(...workspace) : 0));
    return { arena, address: arena.allocate(bytes), size: bytes };
  }
  const size = blockSize(bytes);
  const house = houseFor(size);
  const block = { arena: house.arena, address: house.arena.allocate(size), size, house };
  house.tenants.add(tenant);
  house.used += size;
  return block;
}

export function releaseBlock(tenant: Tenant, { address, size, house }: Block): void {
  if (!house?.tenants.delete(tenant)) return;
  house.arena.free(address, size);
  house.used -= size;
  if (house.isClosing) return;
  open.add(house);
  // One empty house stays, or a loop that makes and drops a list would make an instance each time.
  const isSurplus = house.used === 0 && [...open].some((other) => other !== house && other.used === 0);
  if (!house.isSparse && !isSurplus) return;
  house.isClosing = true;
  open.delete(house);
  try {
    for (const other of house.tenants) other.rehouse();
  } catch {
    // With no memory to move to, they stay.
  }
}
