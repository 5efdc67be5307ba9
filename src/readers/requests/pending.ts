import { withRoom } from '../../core/batch.js';
import type { Batch } from '../../core/types.js';
import type { ReadOptions } from '../options.js';
import type { Scanner } from '../scan/scanner.js';
import { Groups } from './groups.js';
import { Keys } from './keys.js';
import { Times } from './times.js';

/** The requests that have been read, as string ids. Those that --request groups or --time sorts wait for the last file. */
export class PendingRequests {
  /** Complete, and for the reader to take. */
  readonly ready: Batch[] = [];
  readonly groups = new Groups();
  readonly keys: Keys;
  readonly times: Times | undefined;
  /** Whether a batch may be overwritten once the next is asked for. Fresh memory for each is slow, most of all on a thread. */
  reusesBatches = false;
  #room = new Uint32Array(0);

  constructor({ time = [], dateOrder, keysPerFile = false }: ReadOptions, scanner: Scanner) {
    this.keys = new Keys(scanner, keysPerFile);
    if ([time].flat().length > 0) this.times = new Times(dateOrder);
  }

  addCopy({ items, offsets }: Batch): void {
    const length = offsets.length + items.length;
    this.#room = this.reusesBatches && this.ready.length === 0 ? withRoom(this.#room, length) : new Uint32Array(length);
    this.#room.set(items);
    this.#room.set(offsets, items.length);
    this.ready.push({
      items: this.#room.subarray(0, items.length),
      offsets: this.#room.subarray(items.length, length),
    });
  }

  held(isWhole = true): Iterable<Batch> {
    return this.groups.batches(this.keys.requests, this.times?.settle(isWhole));
  }
}
