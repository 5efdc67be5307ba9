import { BatchBuilder, idRange } from '../../core/batch.js';
import type { Batch } from '../../core/types.js';
import { type Shape, verified } from '../../passes/census.js';
import { drive } from '../../passes/drive.js';
import type { Labels, ReadInfo } from '../../readers/index.js';
import { adviceLines } from '../../readers/outcome.js';
import { note, progress, tell, warn } from '../terminal.js';
import {
  type InputBatches,
  MOST_IDS_HELD,
  openPass,
  type Passable,
  readThrough,
  whileHoldable,
  withProgress,
} from './passes.js';
import { batchesFromThread } from './second-thread.js';
import { batchesOf, type InputBatch, type OnColumns, type Source } from './source.js';

export interface Opening {
  title: string;
  source: Source;
  /** False for a pipe. */
  canReopen: boolean;
  /** Whether a second thread makes the next batch while the caller works on one. */
  onThread: boolean;
  onColumns?: OnColumns;
}

const SAVE_THE_PIPE = 'A pipe cannot be read twice: save it to a file, which may be gzipped, and name that file';

/** Labels that are just the ids. */
export function idLabels(size: number): Labels {
  return { size, key: String, name: String };
}

/** A command's requests, over which it may make one pass, or after `prepare` any number. */
export class Input {
  readonly title: string;
  readonly canReopen: boolean;
  /** A file's labels and `info` are there once it has been read to its end. */
  labels: Labels;
  info?: ReadInfo;
  /** The initial order, where it is not that of the ids. */
  order?: Uint32Array;
  /** Known after `prepare`, and from the start for most workloads. */
  shape?: Shape;
  /** The requests, if they are held. */
  trace?: Batch;
  readonly #opening: Opening;

  constructor(opening: Opening) {
    const { title, source, canReopen } = opening;
    this.#opening = opening;
    this.title = title;
    this.canReopen = canReopen;
    this.labels = idLabels('workload' in source ? source.options.n : 0);
  }

  get passable(): Passable {
    return this.trace ? { trace: this.trace, n: this.labels.size } : this.#opening.source;
  }

  /** The list that the requests find. */
  get list(): { n: number; order: Uint32Array } {
    return { n: this.labels.size, order: this.order ?? idRange(this.labels.size) };
  }

  /** Starts a pass, with a progress bar. A batch may be overwritten once the next is asked for. */
  open(name = 'workload' in this.#opening.source ? 'requests' : 'reading'): InputBatches {
    const { source, onThread, onColumns } = this.#opening;
    if (this.trace) return withProgress(openPass(this.passable), progress(name));
    const batches = (onThread ? batchesFromThread : batchesOf)(source, this.info ? undefined : onColumns);
    return withProgress(this.#noted(batches), progress(name));
  }

  /** What the reader has to say is said once. */
  async *#noted(batches: ReturnType<typeof batchesOf>): AsyncGenerator<InputBatch> {
    const ending = yield* batches;
    if (!ending || this.info) return;
    this.labels = ending.labels;
    this.info = ending.info;
    for (const message of ending.info.notes) note(message);
    for (const warning of ending.info.warnings) warn(warning);
    tell(...adviceLines(ending.info.advice));
  }

  /** Learns the labels and the shape. A pipe is held, and so is any input of up to `mostKept` requested items. */
  async prepare(mostKept = 0): Promise<Shape> {
    if (this.shape) return this.shape;
    const { shape, trace } = this.canReopen
      ? await readThrough(this.open(), mostKept)
      : await readThrough(whileHoldable(this.open(), SAVE_THE_PIPE), MOST_IDS_HELD);
    this.trace = trace;
    this.shape = trace || 'workload' in this.#opening.source ? { ...shape, digest: undefined } : shape;
    return this.shape;
  }

  /** Holds a prepared input, in `room` if it is not held yet. */
  async hold(room: (shape: Shape) => Batch): Promise<Batch> {
    const shape = this.shape as Shape;
    if (this.trace) return this.trace;
    const builder = new BatchBuilder(room(shape));
    function* gather() {
      yield { name: 'reading', take: (batch: Batch) => builder.addBatch(batch) };
    }
    await drive(verified(gather(), this.labels.size, shape), () => this.open());
    this.shape = { ...shape, digest: undefined };
    this.trace = builder.view();
    return this.trace;
  }
}
