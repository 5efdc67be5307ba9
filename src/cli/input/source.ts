// Where batches come from: a workload or a file. Either thread can open one.
import { isAscii, isUtf8 } from 'node:buffer';
import { requestCount } from '../../core/batch.js';
import type { Batch } from '../../core/types.js';
import { displayName, readChunks, totalBytes } from '../../files/input.js';
import type { Blocks } from '../../readers/bytes/blocks.js';
import type { ColumnSummary } from '../../readers/doubt/profile.js';
import type { Labels, ReadInfo, ReadOptions } from '../../readers/index.js';
import { scannerBytes } from '../../threads/addresses.js';
import type { ScanHelpers } from '../../threads/scan-helpers.js';
import type { WorkloadKind, WorkloadOptions } from '../../workloads/recipe.js';

export type OnColumns = (columns: ColumnSummary[]) => void;

export type Source =
  { workload: WorkloadKind; options: WorkloadOptions } | { files: string[]; options: ReadOptions; helpers?: number };

export interface InputBatch extends Batch {
  /** The length of list that the input needs so far. */
  n: number;
  /** How much of the input has come, from 0 to 1. It stays 0 for a pipe. */
  share: number;
}

/** Between threads, a batch starts with its requests, its ids, its n, and its share in units of 1/WHOLE_SHARE. */
export const BATCH_HEADER_WORDS = 4;
export const WHOLE_SHARE = 2 ** 20;

/** What is known once a file has been read. */
export interface Ending {
  labels: Labels;
  info: ReadInfo;
}

/** A batch may be overwritten once the next is asked for. */
export type Batches = AsyncGenerator<InputBatch, Ending | undefined>;

async function* gunzip(blocks: Blocks): Blocks {
  yield* (await import('../../files/gunzip.js')).gunzipBeside(blocks);
}

async function startHelpers(count: number): Promise<ScanHelpers> {
  const { MOST_HELPERS, ScanHelpers } = await import('../../threads/scan-helpers.js');
  const { scannerModule } = await import('../../readers/scan/scanner.js');
  return new ScanHelpers(Math.min(count, MOST_HELPERS), scannerModule());
}

export async function* batchesOf(source: Source, onColumns?: OnColumns): Batches {
  if ('workload' in source) {
    const { generateInPlace } = await import('../../workloads/generate.js');
    const { n, requests } = source.options;
    let done = 0;
    for (const batch of generateInPlace(source.workload, source.options)) {
      done += requestCount(batch);
      yield { ...batch, n, share: done / requests };
    }
    return undefined;
  }
  const { TraceReader } = await import('../../readers/reader.js');
  (await import('../../readers/scan/scanner.js')).limitScanners(scannerBytes());
  const bytes = totalBytes(source.files) || Infinity;
  let done = 0;
  const count = (length: number): void => {
    done += length;
  };
  const files = source.files.map((path) => ({ name: displayName(path), source: readChunks(path, count) }));
  const reader = new TraceReader(files, source.options);
  const helpers = source.helpers ? await startHelpers(source.helpers) : undefined;
  reader.onColumns = onColumns;
  reader.host = { helpers, borrowsBatches: true, isAscii, isUtf8, gunzip };
  try {
    for await (const batch of reader) yield { ...batch, n: reader.labels.size, share: Math.min(1, done / bytes) };
  } finally {
    helpers?.close();
  }
  return { labels: reader.labels, info: reader.info };
}
