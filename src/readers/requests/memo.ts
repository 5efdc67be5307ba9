import { Stop } from '../../wasm/scanner-layout.generated.js';
import type { Cells } from '../scan/cells.js';
import type { Scanner } from '../scan/scanner.js';
import type { StringTable } from '../scan/string-table.js';

/** Past either, it forgets all and starts again, so that values which never repeat take no memory. */
const MOST_VALUES = 2 ** 16;
const MOST_BYTES = 2 ** 22;

/** Works something out once for each distinct value of a column. */
export class Memo<T> {
  readonly table: StringTable;
  /** By a value's number + 1. The first is for no value. */
  readonly #results: (T | undefined)[] = [];
  /** The rows that were last asked about, and their values' ids. */
  #rows: Cells | undefined;
  #ids: Int32Array = new Int32Array(0);

  /** `work` gets a value's index in the column, and its number in `table`, which is negative if it has none. */
  constructor(
    scanner: Scanner,
    private readonly field: number,
    private readonly work: (rows: Cells, index: number, id: number) => T,
  ) {
    this.table = scanner.scratchTable(field);
  }

  get(rows: Cells, index: number): T {
    if (rows !== this.#rows) this.#intern(rows);
    const id = this.#ids[index];
    if (id < Stop.NoValue) return this.work(rows, index, id);
    this.#results[id + 1] ??= this.work(rows, index, id);
    return this.#results[id + 1] as T;
  }

  #intern(rows: Cells): void {
    const { table } = this;
    if (table.count > MOST_VALUES || table.startOf(table.count) - table.startOf(0) > MOST_BYTES) {
      table.clear();
      this.#results.length = 0;
    }
    [this.#rows, this.#ids] = [rows, rows.intern(this.field, table)];
    this.#results.length = table.count + 1;
  }
}
