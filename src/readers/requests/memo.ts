import type { Columns } from '../scan/columns.js';
import { Stop } from '../scan/progress.js';
import type { Scanner } from '../scan/scanner.js';

/** Past either, it forgets all and starts again, so that values which never repeat take no memory. */
const MOST_VALUES = 2 ** 16;
const MOST_BYTES = 2 ** 22;

/** Works something out once for each distinct value of a column. */
export class Memo<T> {
  readonly table: number;
  /** By a value's number + 1. The first is for no value. */
  readonly #results: (T | undefined)[] = [];
  #ids: Int32Array | undefined;

  /** `work` gets a value's index in the column, and its number in `table`, which is negative if it has none. */
  constructor(
    private readonly scanner: Scanner,
    private readonly field: number,
    private readonly work: (columns: Columns, index: number, id: number) => T,
  ) {
    this.table = scanner.scratchTable(field);
  }

  /** Call it for each new batch of rows. The column is numbered only if it is asked for. */
  reset(): void {
    this.#ids = undefined;
  }

  get(columns: Columns, index: number): T {
    const id = (this.#ids ?? this.#intern(columns))[index];
    if (id < Stop.noValue) return this.work(columns, index, id);
    this.#results[id + 1] ??= this.work(columns, index, id);
    return this.#results[id + 1] as T;
  }

  #intern(columns: Columns): Int32Array {
    const { scanner, table } = this;
    const count = scanner.exports.countOf(table);
    if (count > MOST_VALUES || scanner.startOf(table, count) - scanner.startOf(table, 0) > MOST_BYTES) {
      scanner.exports.clearTable(table);
      this.#results.length = 0;
    }
    this.#ids = columns.intern(this.field, table);
    this.#results.length = scanner.exports.countOf(table) + 1;
    return this.#ids;
  }
}
