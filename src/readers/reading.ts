import { describe } from '../core/text.js';
import type { ReadOptions } from './options.js';
import { emptyInfo, type ReadInfo, TraceError } from './outcome.js';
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
  const vocabulary = new Vocabulary(scanner, Boolean(options.ignoreCase), tidierFor(options));
  for (const key of options.initial ?? []) {
    if (!vocabulary.give(key)) throw new TraceError(`the initial list has ${describe(key)} twice`);
  }
  for (const label of options.ignore ?? []) vocabulary.ignore(label);
  const signs = { nearMisses: new Map(), shortRows: 0, foreignFiles: [] };
  return { options, scanner, vocabulary, gathering: new Gathering(options, scanner, signs), info: emptyInfo(), signs };
}
