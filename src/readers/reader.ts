import { gatherBatches, requestCount } from '../core/batch.js';
import { formatCount, printable } from '../core/text.js';
import type { Batch } from '../core/types.js';
import { refuseOtherBinary } from './bytes/binary.js';
import type { Blocks, ByteSource } from './bytes/blocks.js';
import { textOf } from './bytes/text.js';
import { otherSheetsOf, withHead } from './detect/head.js';
import { type Guess, guessLayout } from './detect/index.js';
import { type Head, headOf, STRETCH_BYTES } from './detect/sample.js';
import { Trials } from './doubt/advice.js';
import type { Finding } from './doubt/doubt.js';
import type { Evidence } from './doubt/evidence.js';
import { doubtOfTheWhole, doubtsOfTheDetails } from './doubt/index.js';
import type { ColumnSummary } from './doubt/profile.js';
import { incomparable } from './doubt/rows.js';
import { openForm } from './forms/index.js';
import { isJson } from './forms/json.js';
import type { Host } from './host.js';
import { checkReadOptions, type ReadOptions } from './options.js';
import { countSkipped, describeSkipped, ForeignXml, type ReadInfo, TraceError } from './outcome.js';
import { type Reading, startReading } from './reading.js';
import { Scanner } from './scan/scanner.js';
import type { FormReader } from './scan/text-buffer.js';
import type { Labels } from './scan/vocabulary.js';

/** One of several files that make a trace. A `File` is one as it is. */
export type NamedSource = { name: string; source: ByteSource } | (Blob & { name: string });

/** What the start of one file showed. */
interface Opened {
  head: Head;
  options: ReadOptions;
  evidence?: Evidence;
  doubt?: Finding;
}

/** A fault in the bytes comes after those in the text before it, and names the line that the form has then reached. */
async function* flushedOnFailure(blocks: Blocks, form: FormReader): Blocks {
  try {
    yield* blocks;
  } catch (error) {
    await form.flush();
    throw error;
  }
}

function filesOf(source: ByteSource | readonly NamedSource[], name?: string): { name?: string; source: ByteSource }[] {
  if (!Array.isArray(source)) return [{ name, source: source as ByteSource }];
  return source.map((file) => ({ name: file?.name, source: file?.source ?? file }));
}

/**
 * Reads a trace in batches, once: from one source, or from several in order. Ids are given in order of first appearance,
 * so `labels.size` after a batch is the length of list that it needs. A request may repeat an item, but is never empty.
 */
export class TraceReader implements AsyncIterable<Batch> {
  readonly labels: Labels;
  readonly info: ReadInfo;
  /** @internal */
  host: Host = {};
  /**
   * Is told the first file's columns, even if the reading then stops.
   * @internal
   */
  onColumns?: (columns: ColumnSummary[]) => void;
  readonly #reading: Reading;
  readonly #trials: Trials;
  #files: ReturnType<typeof filesOf> | undefined;
  /** The file that is being read, and the one that the warnings will speak of: the first in doubt, or else the first. */
  #current: Opened | undefined;
  #judged: Opened | undefined;

  constructor(source: ByteSource | readonly NamedSource[], options: ReadOptions = {}) {
    checkReadOptions(options);
    this.#reading = startReading(options, new Scanner());
    const { vocabulary, info, scanner } = this.#reading;
    this.#trials = new Trials(scanner.standIns);
    this.labels = vocabulary;
    this.info = info;
    this.#files = filesOf(source, options.name);
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<Batch> {
    const files = this.#files;
    if (!files) throw new Error('A TraceReader can be read only once');
    this.#files = undefined;
    const { pending, options, noticed } = this.#reading;
    pending.reusesBatches = this.host.borrowsBatches === true;
    let name: string | undefined;
    let form: FormReader | undefined;
    let foreign: ForeignXml | undefined;
    try {
      for (const file of files) {
        [name, this.#current] = [file.name, undefined];
        const opened = await this.#open(file.source, { ...options, name }, !this.#judged).catch((error) => {
          if (!(error instanceof ForeignXml) || files.length === 1) throw error;
          foreign ??= error;
          noticed.foreignFiles.push(name ?? '');
        });
        if (!opened) continue;
        form = opened.form;
        for await (const block of flushedOnFailure(opened.blocks, form)) {
          await form.push(block);
          if (pending.ready.length > 0) yield* this.#resolved(pending.ready.splice(0));
        }
        await form.end();
        yield* this.#resolved(pending.ready.splice(0));
        form = undefined;
        pending.keys.nextFile();
      }
      if (foreign && !noticed.reports) {
        [name, this.#current] = [noticed.foreignFiles[0], undefined];
        throw foreign;
      }
      if (files.length > 1) name = options.name;
      yield* this.#resolved(pending.held());
      await this.#finish(files.length > 1);
    } catch (error) {
      // The scanner's only trap is its allocator's.
      if (error instanceof WebAssembly.RuntimeError)
        throw new TraceError('out of memory for the labels', form?.line, name);
      if (!(error instanceof TraceError)) throw error;
      const { head, options: given, doubt } = this.#current ?? {};
      const sheets = (head?.isWhole && (await head.otherSheets?.())) || new Map();
      const remedies = [
        ...new Set([...(doubt?.remedies ?? []), ...error.remedies]),
        ...Array.from(sheets.keys(), (sheet) => ({ sheet })),
      ];
      const advice = head && given && (await this.#trials.advice(head, given, remedies));
      throw new TraceError(error.reason, error.line ?? form?.line, name, advice);
    }
  }

  async #open(source: ByteSource, given: ReadOptions, isFirst: boolean): Promise<{ form: FormReader; blocks: Blocks }> {
    const { info } = this;
    const text = await textOf(source, given, isFirst ? info : { ...info }, this.host, this.#reading.scanner.standIns);
    let { head, blocks } = await withHead(text.blocks, text.workbook !== undefined);
    if (text.workbook && given.sheet === undefined) head.otherSheets = otherSheetsOf(text.workbook);
    try {
      refuseOtherBinary(head.bytes, given.delimiter);
      const current: Opened = { head, options: given };
      this.#current = current;
      const guess = guessLayout(this.#trials.scanner, current.head, given);
      if (isFirst) this.#describe(guess);
      info.notes.push(...guess.notes.filter((note) => !info.notes.includes(note)));
      // A report's start says nothing of its result.
      current.evidence = await this.#trials.evidence(
        guess.format === 'junit' ? headOf(new Uint8Array(), false) : head,
        guess,
        given,
      );
      current.doubt = doubtOfTheWhole(current.evidence);
      if (!head.isWhole && (current.doubt?.stops || current.evidence.error || this.onColumns)) {
        ({ head: current.head, blocks } = await withHead(blocks, text.workbook !== undefined, STRETCH_BYTES));
      }
      if (isFirst && (guess.grid || isJson(guess.format))) this.onColumns?.(this.#trials.summary(current.head, given));
      if (current.doubt?.stops && (given.format ?? 'long') === 'long') {
        throw new TraceError(
          `${current.doubt.seen}. --as-is reads it all the same`,
          guess.grid && (guess.table?.lastHeadLine || 1),
        ).mendedBy(...(current.doubt.remedies ?? []));
      }
      if (!this.#judged?.evidence?.requests.length || (current.doubt && !this.#judged.doubt)) this.#judged = current;
      return {
        form: await openForm(this.#reading, guess, given.name, head.isWhole ? undefined : this.host.helpers),
        blocks,
      };
    } catch (error) {
      // Starting the blocks lets their source be closed.
      await blocks.next().catch(() => {});
      await blocks.return();
      throw error;
    }
  }

  #describe({ format, table }: Guess): void {
    this.info.format = format;
    if (table && table.delimiter !== '\n') this.info.delimiter = this.#reading.options.delimiter ?? table.delimiter;
    if (table?.header) this.info.header = table.header;
  }

  *#resolved(batches: Iterable<Batch>): Generator<Batch> {
    for (const raw of batches) {
      const batch = this.#reading.vocabulary.resolve(raw);
      countSkipped(this.info, 'only ignored labels', requestCount(raw) - requestCount(batch));
      this.info.requests += requestCount(batch);
      if (requestCount(batch) > 0) yield batch;
    }
  }

  /** Judges the first rows again, now beside all that the whole input showed. */
  async #finish(hasSeveralFiles: boolean): Promise<void> {
    const { info } = this;
    const judged = this.#judged;
    const evidence = judged?.evidence && { ...judged.evidence, reading: this.#reading };
    const whole = evidence && (judged.doubt ?? doubtOfTheWhole(evidence));
    const findings = evidence ? [whole ?? [], doubtsOfTheDetails(evidence)].flat() : [];
    const { reports } = this.#reading.noticed;
    // A green build asks for nothing, but its tests join the list.
    if ((info.requests === 0 && !(reports && this.labels.size > 0)) || !judged) {
      const skipped = describeSkipped(info);
      const remedies = findings.flatMap(({ remedies = [] }) => remedies);
      const why = evidence && incomparable(evidence);
      throw new TraceError(
        `there are no requests${skipped && ` (rows skipped: ${skipped})`}${why ? `: ${why.seen}` : ''}`,
      ).mendedBy(...remedies);
    }
    for (const finding of findings) {
      const place = hasSeveralFiles && finding === whole ? `In ${printable(judged.options.name ?? '')}, ` : '';
      info.warnings.push(`${place}${place ? finding.seen : finding.seen[0].toUpperCase() + finding.seen.slice(1)}.`);
    }
    if (reports?.retried)
      info.notes.push(
        `Tests that failed, and then passed on a retry, count as passed: ${formatCount(reports.retried)}.`,
      );
    info.advice =
      reports && evidence?.format === 'junit'
        ? this.#trials.adviceOnReports(reports.sample, judged.options, findings)
        : await this.#trials.adviceOn(judged.head, judged.options, findings, whole !== undefined);
  }
}

export interface Trace extends Batch {
  labels: Labels;
  info: ReadInfo;
}

/** Reads a whole trace into one batch. */
export async function readTrace(
  source: ByteSource | readonly NamedSource[],
  options: ReadOptions = {},
): Promise<Trace> {
  const reader = new TraceReader(source, options);
  return { ...(await gatherBatches(reader)), labels: reader.labels, info: reader.info };
}
