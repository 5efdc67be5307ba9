// The memory through which the host and the kernel talk. All lists of an instance share it.

/** The most requests that one call serves. */
export const WINDOW_REQUESTS: u32 = 2048;

/** In: where each request starts. The first offset stands for the start of `items`. */
export const OFFSETS = memory.data(4 * (WINDOW_REQUESTS + 4), 16);
/** Out: each request's costs, as f64. */
export const ACCESS = memory.data(8 * WINDOW_REQUESTS, 16);
export const REORDER = memory.data(8 * WINDOW_REQUESTS, 16);
/** Out: the call's access and reorder cost, as f64. A window's sums stay below 2^53. */
export const SUMS = memory.data(16, 16);

/** How much `serve` reports besides the sums. Each level includes the one before. @shared */
export enum Detail {
  Sums,
  Costs,
  Moves,
}

/** Arrays whose length follows the longest request, so the host places them. */
export class Workspace {
  /** u32 ids. */
  static items: usize = 0;
  /** u64 sort keys, or items' values on their way in or out. */
  static keys: usize = 0;
  /** As long as `keys`: the other half of a merge. */
  static spare: usize = 0;
  /** The moves of a step. */
  static journal: usize = 0;
}

export class Requests {
  /** Where the ids of the window's request `t` start. */
  @inline
  static start(t: u32): usize {
    return Workspace.items + ((load<u32>(t << 2, OFFSETS) - load<u32>(OFFSETS)) << 2);
  }
}

export function setWorkspace(items: usize, keys: usize, spare: usize, journal: usize): void {
  Workspace.items = items;
  Workspace.keys = keys;
  Workspace.spare = spare;
  Workspace.journal = journal;
}

/** The highest of the first `count` ids. */
export function highestItem(count: u32): u32 {
  let at = Workspace.items;
  const end = at + (count << 2);
  let highest: u32 = 0;
  if (ASC_FEATURE_SIMD) {
    let lanes = i32x4.splat(0);
    for (; at + 32 <= end; at += 32) lanes = i32x4.max_u(lanes, i32x4.max_u(v128.load(at), v128.load(at, 16)));
    highest = highestLane(lanes);
  }
  for (; at < end; at += 4) highest = max(highest, load<u32>(at));
  return highest;
}

/** The length of the longest of `count` requests, or the largest u32 if the offsets fall anywhere. */
export function longestRequest(count: u32): u32 {
  let at = OFFSETS;
  const end = at + (count << 2);
  let longest: u32 = 0;
  if (ASC_FEATURE_SIMD) {
    let lanes = i32x4.splat(0);
    for (; at + 16 <= end; at += 16) {
      const starts = v128.load(at);
      const ends = v128.load(at, 4);
      lanes = i32x4.max_u(lanes, v128.or(i32x4.sub(ends, starts), i32x4.lt_u(ends, starts)));
    }
    longest = highestLane(lanes);
  }
  for (; at < end; at += 4) {
    const start = load<u32>(at);
    longest = load<u32>(at, 4) < start ? u32.MAX_VALUE : max(longest, load<u32>(at, 4) - start);
  }
  return longest;
}

function highestLane(lanes: v128): u32 {
  const low = max(<u32>i32x4.extract_lane(lanes, 0), <u32>i32x4.extract_lane(lanes, 1));
  return max(low, max(<u32>i32x4.extract_lane(lanes, 2), <u32>i32x4.extract_lane(lanes, 3)));
}
