// From a command's file and flags to batches of requests.
import { BatchBuilder, idRange, requestCount } from '../../core/batch.js';
import { ArgumentError } from '../../core/errors.js';
import type { Instance } from '../../core/instance.js';
import { DEFAULT_SEED, Random } from '../../core/random.js';
import { formatCount } from '../../core/text.js';
import type { Batch } from '../../core/types.js';
import { displayName, totalBytes } from '../../files/input.js';
import type { Labels, ReadInfo } from '../../readers/index.js';
import { adviceLines } from '../../readers/outcome.js';
import { workerCount } from '../../threads/pool.js';
import { recipeFor, type WorkloadKind } from '../../workloads/recipe.js';
import { type InputFlags, readOptions, WORKLOAD_FLAGS, workloadOptions } from '../flags.js';
import { progress, tell, warn } from '../terminal.js';
import { batchesFromThread } from './second-thread.js';
import { batchesOf, type InputBatch, type OnColumns, type Source } from './source.js';

export interface Input {
  title: string;
  /** A file's labels and `info` are there once its last batch has come, or from the start where it has an `order`. */
  labels: Labels;
  info?: ReadInfo;
  /** The initial order, where it is not that of the ids. */
  order?: Uint32Array;
  /** For a workload: its requests, and the most ids that they can have. */
  extent?: { requests: number; ids: number };
  /** A batch may be overwritten once the next is asked for. */
  batches: AsyncIterable<InputBatch> | Iterable<InputBatch>;
}

export interface InputUse {
  /** The keys of a saved list, by id. */
  known?: readonly string[];
  /** Whether the caller works on each batch as it comes, so that a second thread can make the next meanwhile. */
  streams?: boolean;
  /** Is told a table's or JSON's columns. */
  onColumns?: OnColumns;
}

const INITIAL_ORDERS = ['first-seen', 'sorted', 'shuffle'];

/** From here on, a second thread saves more time than its start takes. */
const THREAD_FROM_IDS = 2 ** 23;
const THREAD_FROM_BYTES = 2 ** 24;

/** Labels that are just the ids. */
export function idLabels(size: number): Labels {
  return { size, key: String, name: String };
}

export function initialFile({ initial }: InputFlags): string | undefined {
  return initial === undefined || INITIAL_ORDERS.includes(initial) ? undefined : initial;
}

function shuffled(n: number, { seed = DEFAULT_SEED }: InputFlags): Uint32Array {
  return new Random(seed, 'shuffle').shuffle(idRange(n));
}

/** By value if every key is a whole number, and otherwise by code unit, which no locale changes. */
function sorted(labels: Labels): Uint32Array {
  const ids = idRange(labels.size);
  const keys = Array.from(ids, (id) => labels.key(id));
  const values = keys.every((key) => /^\d+$/.test(key)) ? keys.map(Number) : undefined;
  return ids.sort((a, b) => (values && values[a] - values[b]) || (keys[a] < keys[b] ? -1 : 1));
}

function open(title: string, source: Source, onThread: boolean, onColumns?: OnColumns, warns = true): Input {
  const batches = (onThread ? batchesFromThread : batchesOf)(source, onColumns);
  const show = progress('workload' in source ? 'requests' : 'reading');
  async function* shown(): AsyncGenerator<InputBatch> {
    let next = await batches.next();
    try {
      for (; !next.done; next = await batches.next()) {
        if (next.value.share > 0) show(next.value.share, 1);
        yield next.value;
      }
    } finally {
      await batches.return(undefined);
    }
    if (!next.value) return;
    input.labels = next.value.labels;
    input.info = next.value.info;
    if (!warns) return;
    tell(...input.info.notes.map((note) => `mssc: note: ${note}`));
    for (const warning of input.info.warnings) warn(warning);
    tell(...adviceLines(input.info.advice));
  }
  const input: Input = { title, labels: idLabels('workload' in source ? source.options.n : 0), batches: shown() };
  return input;
}

function openWorkload(workload: WorkloadKind, flags: InputFlags, mayUseThread: boolean): Input {
  const options = workloadOptions(flags);
  const isReading = Object.values(readOptions(flags)).some((value) => value !== undefined);
  if (isReading || !['sorted', 'shuffle'].includes(flags.initial ?? 'sorted')) {
    throw new ArgumentError(
      'A workload is not read from a file: of the reading flags it takes only --seed and --initial sorted|shuffle',
    );
  }
  const { n, requests, most } = recipeFor(workload, options);
  const ids = requests * most;
  const input = open(`a synthetic ${workload} workload`, { workload, options }, mayUseThread && ids >= THREAD_FROM_IDS);
  input.extent = { requests, ids };
  if (flags.initial === 'shuffle') input.order = shuffled(n, flags);
  return input;
}

/** `files` come from `expandInputs`. */
export async function openInput(files: string[], flags: InputFlags, use: InputUse = {}): Promise<Input> {
  const mayUseThread = workerCount(flags.workers) > 1 && use.streams === true;
  if (files.length === 0 && flags.workload) return openWorkload(flags.workload, flags, mayUseThread);
  if (files.length === 0 || flags.workload) throw new ArgumentError('Give either a file or --workload');
  const stray = WORKLOAD_FLAGS.find((flag) => flags[flag] !== undefined);
  if (stray) throw new ArgumentError(`--${stray} belongs to --workload, and a file was given`);

  const listFile = initialFile(flags);
  const listed =
    listFile === undefined ? undefined : await (await import('../../files/list-file.js')).readList(listFile);
  const options = { ...readOptions(flags), initial: use.known ?? listed };
  const bytes = totalBytes(files);
  const isLarge = (bytes ?? 0) >= THREAD_FROM_BYTES;
  // Where one column of many holds the items, scanning is most of the work. Elsewhere serving is about half of it.
  const isSparse = flags.item !== undefined || flags.request !== undefined;
  const onThread = mayUseThread && isLarge && !isSparse;
  const source = { files, options, helpers: isLarge && isSparse ? workerCount(flags.workers) - 1 : 0 };
  const title = displayName(files[0]) + (files.length > 1 ? ` and ${formatCount(files.length - 1)} more` : '');
  if (flags.initial !== 'sorted' && flags.initial !== 'shuffle') return open(title, source, onThread, use.onColumns);

  // These orders need every label first. A file is read twice, and a pipe's ids are held.
  const input = open(title, source, false, use.onColumns);
  if (bytes === undefined) {
    const { trace, n } = await holdInstance(input);
    input.batches = [{ ...trace, n, share: 1 }].filter(requestCount);
  } else {
    for await (const _ of input.batches);
    input.batches = open(title, source, onThread, undefined, false).batches;
  }
  input.order = flags.initial === 'sorted' ? sorted(input.labels) : shuffled(input.labels.size, flags);
  return input;
}

/** The whole input in memory, at four bytes for each request and each id: in `room`, if that is enough. */
export async function holdInstance(input: Input, room?: Batch): Promise<Instance & { order?: Uint32Array }> {
  const builder = new BatchBuilder(room);
  for await (const batch of input.batches) builder.addBatch(batch);
  return { n: input.labels.size, trace: builder.view(), order: input.order };
}
