import { describe } from '../core/text.js';
import type { ReadOptions } from './options.js';
import { emptyInfo, type ReadInfo, TraceError } from './outcome.js';
import type { Noticed } from './requests/noticed.js';
import { PendingRequests } from './requests/pending.js';
import type { Scanner } from './scan/scanner.js';
import { StringTable } from './scan/string-table.js';
import { Vocabulary } from './scan/vocabulary.js';
import { tidierFor } from './values/labels.js';

/** What every form works with. It lasts over all the files of a trace. */
export interface Reading {
  options: ReadOptions;
  scanner: Scanner;
  vocabulary: Vocabulary;
  pending: PendingRequests;
  info: ReadInfo;
  noticed: Noticed;
}

export function startReading(options: ReadOptions, scanner: Scanner): Reading {
  const vocabulary = new Vocabulary(new StringTable(scanner), Boolean(options.ignoreCase), tidierFor(options));
  for (const key of options.initial ?? []) {
    if (!vocabulary.give(key)) throw new TraceError(`the initial list has ${describe(key)} twice`);
  }
  for (const label of options.ignore ?? []) vocabulary.ignore(label);
  const noticed = { conditions: new Map(), shortRows: 0, foreignFiles: [] };
  return {
    options,
    scanner,
    vocabulary,
    pending: new PendingRequests(options, scanner, noticed),
    info: emptyInfo(),
    noticed,
  };
}
