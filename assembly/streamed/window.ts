// Where the host put things. The window holds some requests, whose first offset stands for the start of `items`.
export declare const n: u32;
export declare const offsets: usize;
export declare const items: usize;
export declare const records: usize;

/** A record with lanes fills one cache line, which is four SIMD vectors. @shared */
export const LINE_WORDS: u32 = 16;
export const LINE_BYTES: u32 = 4 * LINE_WORDS;

/** How many requests' cache misses are made to overlap. */
export const LOOK_AHEAD: u32 = 32;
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

  /** WebAssembly has no prefetch, so this loads the lines of the requests from `first` up to `end`. */
  static lookAhead(first: u32, end: u32): void {
    let sum: u32 = 0;
    for (let at = Window.start(first), stop = Window.start(end); at < stop; at += 4) sum += load<u32>(Window.line(at));
    store<u32>(SINK, sum);
  }
}
