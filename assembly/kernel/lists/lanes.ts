// Groups of sixteen counters, and one operation: add 1 to each counter of a group before a given one.
// Row i of each table is i ones and then zeros. Constant offsets fold into the load and store instructions.
const ONES_16 = memory.data(16 * 32, 64);
const ONES_32 = memory.data(16 * 64, 64);

for (let cell: usize = 0; cell < 256; cell++) {
  const one = <u32>((cell & 15) < cell >> 4);
  store<u16>(ONES_16 + (cell << 1), one);
  store<u32>(ONES_32 + (cell << 2), one);
}

export class Lanes {
  /** Adds 32 bytes. No counter overflows, so lanes of any width can be added as 64-bit words. */
  @inline
  private static add(counters: usize, ones: usize): void {
    if (ASC_FEATURE_SIMD) {
      v128.store(counters, i64x2.add(v128.load(counters), v128.load(ones)));
      v128.store(counters, i64x2.add(v128.load(counters, 16), v128.load(ones, 16)), 16);
    } else {
      store<u64>(counters, load<u64>(counters) + load<u64>(ones));
      store<u64>(counters, load<u64>(counters, 8) + load<u64>(ones, 8), 8);
      store<u64>(counters, load<u64>(counters, 16) + load<u64>(ones, 16), 16);
      store<u64>(counters, load<u64>(counters, 24) + load<u64>(ones, 24), 24);
    }
  }

  /** Returns the counter at `index`, which does not change. */
  @inline
  static raiseBefore16(level: usize, index: u32): u32 {
    const counter = level + (index << 1);
    const count = load<u16>(counter);
    Lanes.add(counter & ~31, ONES_16 + ((counter & 31) << 4));
    return count;
  }

  @inline
  static raiseBefore32(level: usize, index: u32, isWide: bool): u32 {
    const counter = level + (index << 2);
    const count = load<u32>(counter);
    const ones = ONES_32 + ((counter & 63) << 4);
    Lanes.add(counter & ~63, ones);
    if (isWide) Lanes.add((counter & ~63) + 32, ones + 32);
    return count;
  }
}
