import { gatherBatches, requestCount } from '../core/batch.js';
import { describe } from '../core/text.js';
import type { Batch } from '../core/types.js';
import { refuseKnownBinary, refuseOtherBinary } from './bytes/binary.js';
import { type Blocks, type ByteSource, blocksOf, peek } from './bytes/blocks.js';
import { toUtf8 } from './bytes/encoding.js';
import { gunzip } from './bytes/gzip.js';
import { openForm } from './detect/index.js';
import { labelWarnings } from './detect/labels.js';
import { headOf } from './detect/sample.js';
import type { FormReader, Reading } from './forms/form.js';
import { checkReadOptions, type ReadOptions } from './options.js';
import { countSkipped, describeSkipped, emptyInfo, type ReadInfo, TraceError } from './outcome.js';
import type { Labels, PackedLabels } from './scan/labels.js';
import { MAX_LINE_BYTES } from './scan/line-buffer.js';
import { Scanner } from './scan/scanner.js';
import { Vocabulary } from './scan/vocabulary.js';

/** Detection wants a header and a few rows, however long they are. */
const HEAD_LINES = 8;

/** The source as UTF-8, unpacked and decoded. */
export async function textOf(source: ByteSource, encoding: string | undefined, info: ReadInfo): Promise<Blocks> {
  let raw = await peek(blocksOf(source));
  info.gzip = raw.head[0] === 0x1f && raw.head[1] === 0x8b;
  if (info.gzip) raw = await peek(gunzip(raw.blocks));
  refuseKnownBinary(raw.head);
  return toUtf8(raw.blocks, raw.head, encoding, info);
}

/**
 * Reads a trace in batches, once. Ids are given in order of first appearance, so `labels.size` after a batch is the
 * length of list that it needs. A request may repeat an item, but is never empty.
 */
export class TraceReader implements AsyncIterable<Batch> {
  readonly labels: Labels;
  readonly info: ReadInfo = emptyInfo();
  readonly #reading: Reading;
  #source: ByteSource | undefined;
  #ids = 0;

  constructor(source: ByteSource, options: ReadOptions = {}) {
    checkReadOptions(options);
    const scanner = new Scanner();
    const vocabulary = new Vocabulary(scanner, options.ignoreCase ? 'fold' : 'watch');
    this.labels = vocabulary;
    this.#reading = { options, scanner, vocabulary, info: this.info };
    this.#source = source ?? null;
    for (const key of options.initial ?? []) {
      if (!vocabulary.give(key)) throw new TraceError(`the initial list has ${describe(key)} twice`);
    }
    for (const label of options.ignore ?? []) vocabulary.ignore(label);
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<Batch> {
    const source = this.#source;
    if (source === undefined) throw new Error('A TraceReader can be read only once');
    this.#source = undefined;
    const { options, info } = this.#reading;
    let form: FormReader | undefined;
    try {
      let lines = 0;
      let bytes = 0;
      const { head, isWhole, blocks } = await peek(await textOf(source, options.encoding, info), (block) => {
        for (let at = 0; at < block.length && lines < HEAD_LINES; at++)
          if (block[at] === 10 || block[at] === 13) lines++;
        bytes += block.length;
        return lines >= HEAD_LINES || bytes > MAX_LINE_BYTES;
      });
      refuseOtherBinary(head);
      form = openForm(this.#reading, headOf(head, isWhole));
      for await (const block of blocks) yield* this.#resolved(form.push(block));
      yield* this.#resolved(form.end());
      form = undefined;
      this.#finish();
    } catch (error) {
      // The scanner's only trap is its allocator's.
      if (error instanceof WebAssembly.RuntimeError)
        throw new TraceError('out of memory for the labels', form?.line, options.name);
      throw error instanceof TraceError ? new TraceError(error.reason, error.line ?? form?.line, options.name) : error;
    }
  }

  /** @internal */
  packLabels(): PackedLabels {
    return this.#reading.vocabulary.pack();
  }

  *#resolved(batches: Iterable<Batch>): Generator<Batch> {
    for (const spelt of batches) {
      const batch = this.#reading.vocabulary.resolve(spelt);
      countSkipped(this.info, 'only ignored labels', requestCount(spelt) - requestCount(batch));
      this.#ids += batch.items.length;
      this.info.requests += requestCount(batch);
      if (requestCount(batch) > 0) yield batch;
    }
  }

  #finish(): void {
    const { info } = this;
    if (info.requests === 0) {
      const skipped = describeSkipped(info);
      throw new TraceError(`there are no requests${skipped && ` (rows skipped: ${skipped})`}`);
    }
    info.warnings.push(...labelWarnings(this.#reading, this.#ids));
  }
}

export interface Trace extends Batch {
  labels: Labels;
  info: ReadInfo;
}

/** Reads a whole trace into one batch. */
export async function readTrace(source: ByteSource, options: ReadOptions = {}): Promise<Trace> {
  const reader = new TraceReader(source, options);
  return { ...(await gatherBatches(reader)), labels: reader.labels, info: reader.info };
}
