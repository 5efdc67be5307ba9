export const LINE_FEED: u32 = 10;
export const CARRIAGE_RETURN: u32 = 13;

/** What a scan takes and leaves. The host reads these fields as consecutive 32-bit words. */
@unmanaged
export class Progress {
  /** In and out: the number of the first line not yet consumed, or of the line with the fault. */
  line: u32;
  /** 0, or a negative code. */
  fault: i32;
  /** Where the first byte not consumed is. */
  rest: usize;
  rows: u32;
  emptyRows: u32;
  comments: u32;
}

export const PROGRESS = memory.data(offsetof<Progress>(), 4);

export function beginScan(): Progress {
  const progress = changetype<Progress>(PROGRESS);
  progress.fault = 0;
  progress.rows = 0;
  progress.emptyRows = 0;
  progress.comments = 0;
  return progress;
}

export function isLineEnd(byte: u32): bool {
  return byte === LINE_FEED || byte === CARRIAGE_RETURN;
}

/** Space, tab, vertical tab, form feed, and two strays: NUL and the end-of-file mark of DOS. */
export function isBlank(byte: u32): bool {
  const blanks: u64 = (1 << 32) | (1 << 9) | (1 << 11) | (1 << 12) | (1 << 0) | (1 << 26);
  return byte <= 32 && ((blanks >> byte) & 1) !== 0;
}

/** Steps over the LF, CR or CRLF at `at`. */
export function afterLineEnd(at: usize): usize {
  return at + (load<u16>(at) === ((LINE_FEED << 8) | CARRIAGE_RETURN) ? 2 : 1);
}
