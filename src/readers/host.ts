import type { Blocks } from './bytes/blocks.js';
import type { Helpers } from './scan/ahead.js';

/** What a host may do faster than the readers can by themselves. None of it changes a result. */
export interface Host {
  helpers?: Helpers;
  /** It is done with each batch when it asks for the next. */
  borrowsBatches?: boolean;
  gunzip?(blocks: Blocks): Blocks;
  isAscii?(bytes: Uint8Array): boolean;
  isUtf8?(bytes: Uint8Array): boolean;
}
