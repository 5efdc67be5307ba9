// Where a list lives. Hosts run out of instances long before memory, so small lists share them.
// A WebAssembly memory never shrinks, so a large list has its own, which goes when the list does.
import { Arena, blockSize } from './arena.js';
import { kernelModule } from './module.js';

const LARGEST_SHARED_BLOCK = 2 ** 21;
const FIRST_SHARED_BYTES = 2 ** 22;
const SHARED_ARENA_BYTES = 2 ** 25;

export interface Block {
  readonly arena: Arena;
  readonly address: number;
  readonly size: number;
}

/** The shared arenas, with the blocks in use in each. */
const shared = new Map<Arena, number>();

// Some hosts have no FinalizationRegistry. There, only dispose() frees a shared block.
const abandoned = typeof FinalizationRegistry === 'undefined' ? undefined : new FinalizationRegistry(releaseBlock);

function sharedArenaFor(size: number): Arena {
  const module = kernelModule();
  for (const arena of shared.keys()) {
    if (arena.module === module && (arena.hasFree(size) || arena.end + size <= SHARED_ARENA_BYTES)) return arena;
  }
  const arena = new Arena(module, FIRST_SHARED_BYTES);
  shared.set(arena, 0);
  return arena;
}

export function bytesFor(structure: number, capacity: number): number {
  return sharedArenaFor(0).kernel.bytesFor(structure, capacity) >>> 0;
}

/** A block for a list, released by itself once `owner` has been collected. */
export function acquireBlock(owner: object, bytes: number): Block {
  if (bytes > LARGEST_SHARED_BLOCK) {
    const arena = new Arena(kernelModule(), bytes);
    return { arena, address: arena.allocate(bytes), size: bytes };
  }
  const size = blockSize(bytes);
  const arena = sharedArenaFor(size);
  const block = { arena, address: arena.allocate(size), size };
  shared.set(arena, (shared.get(arena) ?? 0) + 1);
  abandoned?.register(owner, block, block);
  return block;
}

export function releaseBlock(block: Block): void {
  const { arena, address, size } = block;
  const inUse = shared.get(arena);
  if (inUse === undefined) return;
  abandoned?.unregister(block);
  arena.free(address, size);
  // The last arena stays while it is small, or a loop that makes and drops one list would make an instance each time.
  if (inUse === 1 && (shared.size > 1 || arena.end > FIRST_SHARED_BYTES)) shared.delete(arena);
  else shared.set(arena, inUse - 1);
}
