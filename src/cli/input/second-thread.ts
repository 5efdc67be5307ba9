// Takes a source's batches from a second thread, which makes the next ones while these are served.
import { withRoom } from '../../core/batch.js';
import type { Labels } from '../../readers/index.js';
import { Helper } from '../../threads/helper.js';
import { Ring } from '../../threads/ring.js';
import type { ProducerCalls } from './producer.js';
import { BATCH_HEADER_WORDS, type Batches, type OnColumns, type Source, WHOLE_SHARE } from './source.js';

const LABELS_A_PAGE = 1024;

/** The labels stay on the thread, and are fetched as they are asked for: most commands show ten of a million. */
function labelsOn(helper: Helper<ProducerCalls>, size: number): Labels {
  const paged = (what: 'key' | 'name'): ((id: number) => string) => {
    const pages: string[][] = [];
    return (id) => {
      const page = Math.floor(id / LABELS_A_PAGE);
      const first = page * LABELS_A_PAGE;
      pages[page] ??= helper.call('labels', [what, first, Math.min(first + LABELS_A_PAGE, size)]).wait();
      return pages[page][id - first];
    };
  };
  return { size, key: paged('key'), name: paged('name') };
}

/** The thread starts at once, so that it works while the caller makes its list. */
export function batchesFromThread(
  source: Source,
  onColumns?: OnColumns,
  entry = new URL('./producer.js', import.meta.url),
): Batches {
  const ring = new Ring();
  const helper = new Helper<ProducerCalls>(entry, 'makes the input');
  const production = helper.call('produce', [source, ring.buffer, onColumns !== undefined]);

  async function* batches(): Batches {
    const header = new Uint32Array(BATCH_HEADER_WORDS);
    let room: Uint32Array = new Uint32Array(0);
    let holdsLabels = false;
    const lastWord = production.settled();
    lastWord.catch((error) => ring.abandon(error));
    try {
      for (await ring.read(header); header[0] > 0; await ring.read(header)) {
        const [requests, ids, n, share] = header;
        room = withRoom(room, requests + 1 + ids);
        await ring.read(room.subarray(0, requests + 1 + ids));
        const offsets = room.subarray(0, requests + 1);
        const items = room.subarray(requests + 1, requests + 1 + ids);
        yield { items, offsets, n, share: share / WHOLE_SHARE };
      }
      const { columns, size = 0, info, failure } = await lastWord;
      if (columns) onColumns?.(columns);
      if (failure) throw new (await import('../errors.js')).ThreadError(failure);
      holdsLabels = info !== undefined;
      return info && { labels: labelsOn(helper, size), info };
    } finally {
      if (!holdsLabels) helper.close();
    }
  }
  return batches();
}
