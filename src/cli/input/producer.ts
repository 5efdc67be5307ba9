// The second thread. A batch goes through the ring as a header, its offsets and its items; a header of zeros is the end.
import { requestCount } from '../../core/batch.js';
import type { ColumnSummary } from '../../readers/doubt/profile.js';
import type { Labels, ReadInfo } from '../../readers/index.js';
import { answerCalls } from '../../threads/answer-calls.js';
import { Ring } from '../../threads/ring.js';
import type { Failure } from '../errors.js';
import { BATCH_HEADER_WORDS, batchesOf, type OnColumns, type Source, WHOLE_SHARE } from './source.js';

interface LastWord {
  columns?: ColumnSummary[];
  size?: number;
  info?: ReadInfo;
  failure?: Failure;
}

let labels: Labels;

const calls = {
  async produce(source: Source, buffer: SharedArrayBuffer, wantsColumns: boolean): Promise<LastWord> {
    let columns: ColumnSummary[] | undefined;
    const onColumns: OnColumns = (summary) => {
      columns = summary;
    };
    const ring = new Ring(buffer);
    try {
      const batches = batchesOf(source, wantsColumns ? onColumns : undefined);
      let next = await batches.next();
      for (; !next.done; next = await batches.next()) {
        const { items, offsets, n, share } = next.value;
        ring.write(Uint32Array.of(requestCount(next.value), items.length, n, share * WHOLE_SHARE));
        ring.write(offsets);
        ring.write(items);
      }
      if (next.value) labels = next.value.labels;
      return { columns, size: labels?.size, info: next.value?.info };
    } catch (error) {
      return { columns, failure: (await import('../errors.js')).failureOf(error) };
    } finally {
      ring.write(new Uint32Array(BATCH_HEADER_WORDS));
      ring.flush();
    }
  },
  labels: (what: 'key' | 'name', first: number, end: number) =>
    Array.from({ length: end - first }, (_, i) => labels[what](first + i)),
};

export type ProducerCalls = typeof calls;

answerCalls(calls);
