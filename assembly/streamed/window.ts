// Where the host put things. The window holds some requests, whose first offset stands for the start of `items`.
export declare const n: u32;
export declare const offsets: usize;
export declare const items: usize;
export declare const records: usize;

/** A record with lanes fills one cache line, which is four SIMD vectors. @shared */
export const LINE_WORDS: u32 = 16;
export const LINE_BYTES: u32 = 4 * LINE_WORDS;

/** How many requests' cache misses are made to overlap. */
const LOOK_AHEAD: u32 = 64;
/** What is loaded goes here, or the compiler would leave the loads out. */
const SINK = memory.data(4, 4);

export class Window {
  /** Where the ids of request `t` start. */
  @inline static start(t: u32): usize {
    return items + ((load<u32>(offsets + (t << 2)) - load<u32>(offsets)) << 2);
  }

  /** The line of the item whose id stands at `at`. */
  @inline static line(at: usize): usize {
    return records + load<u32>(at) * LINE_BYTES;
  }

  /** WebAssembly has no prefetch, so now and then this loads the records of the coming requests. */
  @inline static lookAhead(t: u32, requests: u32, recordBytes: u32): void {
    if (t % LOOK_AHEAD !== 0) return;
    let sum: u32 = 0;
    for (let at = Window.start(t), end = Window.start(min(t + LOOK_AHEAD, requests)); at < end; at += 4) {
      sum += load<u32>(records + load<u32>(at) * recordBytes);
    }
    store<u32>(SINK, sum);
  }
}
