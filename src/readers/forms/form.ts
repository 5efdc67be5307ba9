import type { Batch } from '../../core/types.js';
import type { ReadOptions } from '../options.js';
import { emptyInfo, type ReadInfo } from '../outcome.js';
import type { Scanner } from '../scan/scanner.js';
import { Vocabulary } from '../scan/vocabulary.js';
import { Gathering } from './gathering.js';
import { tidierFor } from './labels.js';

/** What the forms notice as they read, and the requests alone would not show. */
export interface Signs {
  /** Values that --where left out, though they differ from a wanted one only in case or in how a number is written. */
  nearMisses: Map<string, Set<string>>;
  /** The first cell that --where could not compare. */
  incomparable?: string;
  /** The line of the first quoted cell that holds what look like rows. */
  swallowedAt?: number;
  shortRows: number;
  /** A later file began with the key that the first did. */
  restartedKey?: string;
  /** The file is a single JSON record with records inside it. */
  isOneRecord?: boolean;
}

/** What every form works with. It lasts over all the files of a trace. */
export interface Reading {
  options: ReadOptions;
  scanner: Scanner;
  vocabulary: Vocabulary;
  gathering: Gathering;
  info: ReadInfo;
  signs: Signs;
}

export function startReading(options: ReadOptions, scanner: Scanner): Reading {
  const vocabulary = new Vocabulary(scanner, options.ignoreCase ? 'fold' : 'watch', tidierFor(options));
  const signs = { nearMisses: new Map(), shortRows: 0 };
  return { options, scanner, vocabulary, gathering: new Gathering(options, scanner, signs), info: emptyInfo(), signs };
}

/** Turns one form of UTF-8 text into batches of spellings. Requests that must be held go to the gathering instead. */
export interface FormReader {
  /** The line that reading has reached. */
  readonly line: number;
  push(block: Uint8Array): Iterable<Batch>;
  end(): Iterable<Batch>;
}
