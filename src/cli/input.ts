// From a command's file and flags to batches of requests.
import { gatherBatches, idRange, requestCount } from '../core/batch.js';
import type { Instance } from '../core/instance.js';
import { DEFAULT_SEED, Random } from '../core/random.js';
import type { Batch } from '../core/types.js';
import { displayName, readChunks, regularFileBytes } from '../files/input.js';
import { readList } from '../files/list-file.js';
import { type Labels, type ReadInfo, TraceReader } from '../readers/index.js';
import { generate, type WorkloadKind } from '../workloads/generate.js';
import { type InputFlags, readOptions, WORKLOAD_FLAGS, workloadOptions } from './flags.js';
import { progress, warn } from './terminal.js';

export interface Input {
  title: string;
  /** It grows as the batches come, unless there is an `order`. */
  labels: Labels;
  /** The initial order, where it is not that of the ids. */
  order?: Uint32Array;
  batches: AsyncIterable<Batch> | Iterable<Batch>;
  info?: ReadInfo;
}

const INITIAL_ORDERS = ['first-seen', 'sorted', 'shuffle'];

export function initialFile({ initial }: InputFlags): string | undefined {
  return initial === undefined || INITIAL_ORDERS.includes(initial) ? undefined : initial;
}

/** Labels that are just the ids. */
export function idLabels(size: number): Labels {
  return { size, key: String, name: String };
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

function openWorkload(kind: WorkloadKind, flags: InputFlags): Input {
  const options = workloadOptions(flags);
  const isReading = Object.values(readOptions(flags)).some((value) => value !== undefined);
  if (isReading || !['sorted', 'shuffle'].includes(flags.initial ?? 'sorted')) {
    throw new RangeError(
      'A workload is not read from a file: of the reading flags it takes only --seed and --initial sorted|shuffle',
    );
  }
  const generated = generate(kind, options);
  function* batches(): Generator<Batch> {
    const show = progress('requests');
    let done = 0;
    for (const batch of generated) {
      yield batch;
      done += requestCount(batch);
      show(done, options.requests);
    }
  }
  const order = flags.initial === 'shuffle' ? shuffled(options.n, flags) : undefined;
  return { title: `a synthetic ${kind} workload`, labels: idLabels(options.n), order, batches: batches() };
}

function openFile(file: string, flags: InputFlags, initial: readonly string[] | undefined, warns = true): Input {
  const bytes = regularFileBytes(file);
  const show = progress('reading');
  const chunks = readChunks(file, bytes ? (done) => show(done, bytes) : undefined);
  const reader = new TraceReader(chunks, { ...readOptions(flags), name: displayName(file), initial });
  async function* batches(): AsyncGenerator<Batch> {
    yield* reader;
    if (warns) for (const warning of reader.info.warnings) warn(warning);
  }
  return { title: displayName(file), labels: reader.labels, info: reader.info, batches: batches() };
}

/** `known` are the keys of a saved list, by id. */
export async function openInput(
  file: string | undefined,
  flags: InputFlags,
  known?: readonly string[],
): Promise<Input> {
  if (file === undefined && flags.workload) return openWorkload(flags.workload, flags);
  if (file === undefined || flags.workload) throw new RangeError('Give either a file or --workload');
  const stray = WORKLOAD_FLAGS.find((flag) => flags[flag] !== undefined);
  if (stray) throw new RangeError(`--${stray} belongs to --workload, and a file was given`);

  const listFile = initialFile(flags);
  const input = openFile(file, flags, known ?? (listFile === undefined ? undefined : await readList(listFile)));
  if (flags.initial !== 'sorted' && flags.initial !== 'shuffle') return input;

  // These orders need every label first. A file is read twice, and a pipe's ids are held.
  let batches: Input['batches'];
  if (regularFileBytes(file) === undefined) batches = [await gatherBatches(input.batches)];
  else {
    for await (const _ of input.batches);
    batches = openFile(file, flags, undefined, false).batches;
  }
  return {
    ...input,
    batches,
    order: flags.initial === 'sorted' ? sorted(input.labels) : shuffled(input.labels.size, flags),
  };
}

/** The whole input in memory, at four bytes for each request and each id. */
export async function holdInstance(input: Input): Promise<Instance & { order?: Uint32Array }> {
  const trace = await gatherBatches(input.batches);
  return { n: input.labels.size, trace, order: input.order };
}
