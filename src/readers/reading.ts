import { describe } from '../core/text.js';
import type { ReadOptions } from './options.js';
import { emptyInfo, type ReadInfo, TraceError } from './outcome.js';
import type { ReportHistory } from './reports/history.js';
import { PendingRequests } from './requests/pending.js';
import type { Scanner } from './scan/scanner.js';
import { StringTable } from './scan/string-table.js';
import { Vocabulary } from './scan/vocabulary.js';
import { tidierFor } from './values/labels.js';

/** What reading notices on its way, and the requests alone would not show. */
export interface Noticed {
  /** By a test of --where: the first cell that it could not compare, and values that differ from its own only in writing. */
  conditions: Map<string, { incomparable?: string; nearMisses: Set<string> }>;
  /** The line of the first quoted cell that holds what look like rows. */
  swallowedAt?: number;
  shortRows: number;
  /** The file is a single JSON record with records inside it. */
  isOneRecord?: boolean;
  reports?: ReportHistory;
  /** XML files beside test reports that are none. */
  foreignFiles: string[];
}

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
  const tidy = tidierFor(options.countAfter, options.numbers);
  const vocabulary = new Vocabulary(new StringTable(scanner), Boolean(options.ignoreCase), tidy);
  for (const key of options.initial ?? []) {
    if (!vocabulary.give(key)) throw new TraceError(`the initial list has ${describe(key)} twice`);
  }
  for (const label of options.ignore ?? []) vocabulary.ignore(label);
  const noticed = { conditions: new Map(), shortRows: 0, foreignFiles: [] };
  const pending = new PendingRequests(options, scanner);
  return { options, scanner, vocabulary, pending, info: emptyInfo(), noticed };
}
