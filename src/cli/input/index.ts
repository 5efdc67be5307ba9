// From a command's file and flags to its input.
import { idRange } from '../../core/batch.js';
import { ArgumentError } from '../../core/errors.js';
import { DEFAULT_SEED, Random } from '../../core/random.js';
import { formatCount } from '../../core/text.js';
import { displayName, totalBytes } from '../../files/input.js';
import type { Labels } from '../../readers/index.js';
import { workerCount } from '../../threads/pool.js';
import { recipeFor, type WorkloadKind } from '../../workloads/recipe.js';
import { type InputFlags, readOptions, WORKLOAD_FLAGS, workloadOptions } from '../flags.js';
import { Input } from './input.js';
import type { OnColumns } from './source.js';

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

function openWorkload(workload: WorkloadKind, flags: InputFlags, mayUseThread: boolean): Input {
  const options = workloadOptions(flags);
  const isReading = Object.values(readOptions(flags)).some((value) => value !== undefined);
  if (isReading || !['sorted', 'shuffle'].includes(flags.initial ?? 'sorted')) {
    throw new ArgumentError(
      'A workload is not read from a file: of the reading flags it takes only --seed and --initial sorted|shuffle',
    );
  }
  const { n, requests, least, most } = recipeFor(workload, options);
  const ids = requests * most;
  const input = new Input({
    title: `a synthetic ${workload} workload`,
    source: { workload, options },
    canReopen: true,
    onThread: mayUseThread && ids >= THREAD_FROM_IDS,
  });
  if (least === most) input.shape = { requests, ids, longest: most };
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
  const input = new Input({ title, source, canReopen: bytes !== undefined, onThread, onColumns: use.onColumns });
  if (flags.initial !== 'sorted' && flags.initial !== 'shuffle') return input;

  // These orders need every label first.
  await input.prepare();
  input.order = flags.initial === 'sorted' ? sorted(input.labels) : shuffled(input.labels.size, flags);
  return input;
}
