/** Why a scan stopped, or why a value has no number. @shared */
export enum Stop {
  /** It read all that is whole. */
  AtEnd = 0,
  /** At a row or a record that the host must look at, before the scan goes on. */
  Paused = 1,
  /** A row's quote, or a JSON record, is still open at the end. */
  Open = 2,
  NoValue = -1,
  LabelTooLong = -2,
  TooManyLabels = -3,
  NotALabel = -4,
  TextAfterQuote = -5,
  TooManyCells = -6,
  OpenString = -7,
  TooDeep = -8,
  NotJson = -9,
  Unexpected = -10,
  NotAList = -11,
}

/** What a scan leaves. Lines count from 0 at its start. @shared */
@unmanaged
export class Progress {
  stop: i32;
  /** The bytes and the lines before the row or the record at which it stopped. */
  bytes: u32;
  lines: u32;
  /** The same for how far it had looked into that one. */
  seenBytes: u32;
  seenLines: u32;
  /** What the next scan starts from. Its meaning is the form's. */
  state: i32;
  rows: u32;
  /** Lines without text, or JSON records without an item. */
  emptyRows: u32;
  /** Comments, or the rows of a title. */
  otherRows: u32;
  shortRows: u32;
  /** 1 + the line of the first row with a cell that holds what look like rows, or a JSON array of more than labels. */
  nestedAt: u32;
}

export const PROGRESS = memory.data(offsetof<Progress>(), 4);
export const progress = changetype<Progress>(PROGRESS);

export function beginScan(state: i32): void {
  memory.fill(PROGRESS, 0, offsetof<Progress>());
  progress.state = state;
}
