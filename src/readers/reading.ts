import type { ReadOptions } from './options.js';
import { emptyInfo, type ReadInfo } from './outcome.js';
import { Gathering } from './requests/gathering.js';
import type { Signs } from './requests/signs.js';
import type { Scanner } from './scan/scanner.js';
import { Vocabulary } from './scan/vocabulary.js';
import { tidierFor } from './values/labels.js';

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
