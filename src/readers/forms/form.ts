import type { Batch } from '../../core/types.js';
import type { ReadOptions } from '../options.js';
import type { ReadInfo } from '../outcome.js';
import type { Scanner } from '../scan/scanner.js';
import type { Vocabulary } from '../scan/vocabulary.js';

/** What every form works with. */
export interface Reading {
  options: ReadOptions;
  scanner: Scanner;
  vocabulary: Vocabulary;
  info: ReadInfo;
}

/** Turns one form of UTF-8 text into batches of spellings. */
export interface FormReader {
  /** The line that reading has reached. */
  readonly line: number;
  push(block: Uint8Array): Iterable<Batch>;
  end(): Iterable<Batch>;
}
