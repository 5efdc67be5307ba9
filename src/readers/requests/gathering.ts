import type { Batch } from '../../core/types.js';
import type { ReadOptions } from '../options.js';
import type { Scanner } from '../scan/scanner.js';
import { Groups } from './groups.js';
import { Keys } from './keys.js';
import type { Signs } from './signs.js';
import { Times } from './times.js';

/** The requests that have been read, as spellings. Those that --request groups or --time sorts wait for the last file. */
export class Gathering {
  /** Complete, and for the reader to take. */
  readonly ready: Batch[] = [];
  readonly groups = new Groups();
  readonly keys: Keys;
  readonly times: Times | undefined;

  constructor({ time = [], dateOrder, keysPerFile = false }: ReadOptions, scanner: Scanner, signs: Signs) {
    this.keys = new Keys(scanner, keysPerFile, signs);
    if ([time].flat().length > 0) this.times = new Times(dateOrder);
  }

  held(isWhole = true): Iterable<Batch> {
    return this.groups.batches(this.keys.requests, this.times?.settle(isWhole));
  }
}
