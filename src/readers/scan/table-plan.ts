import { inOrder } from '../../wasm/boundary.js';
import { NAME_FILTER_BYTES, TablePlan } from '../../wasm/scanner-layout.generated.js';
import type { Plan, Scanner } from './scanner.js';

export const NO_COLUMN = 2 ** 32 - 1;

/** What a TablePlan is made from. By default every cell is an item. */
export interface TableShape {
  delimiter: string;
  quotes?: boolean;
  header?: readonly string[];
  leastCells?: number;
  mostCells?: number;
  fields?: number[];
  items?: number[];
  itemsFrom?: number;
}

export function tablePlan(scanner: Scanner, shape: TableShape): Plan {
  const { delimiter, quotes = true, header = [], leastCells = 0, mostCells = NO_COLUMN } = shape;
  const { fields = [], items = [], itemsFrom = 0 } = shape;
  const cases = [header, header.map((name) => name.toUpperCase()), header.map((name) => name.toLowerCase())];
  const [headerHash, capitalsHash] = cases.map((names) =>
    names.reduce((sum, name) => sum + scanner.looseHash(name), 0),
  );
  const filter = new Uint32Array(NAME_FILTER_BYTES / 4);
  for (const bytes of cases.flat().map((name) => new TextEncoder().encode(name))) {
    const bit = scanner.exports.filterBitOf(scanner.write(scanner.output, bytes), bytes.length);
    filter[bit >> 5] |= 1 << bit;
  }
  const dialect = { delimiter: delimiter.charCodeAt(0), hasQuotes: Number(quotes && delimiter !== '\n') };
  const counts = { headerCells: header.length, fieldCount: fields.length, itemCount: items.length };
  const plan = inOrder(TablePlan, {
    ...dialect,
    ...counts,
    leastCells,
    mostCells,
    headerHash,
    capitalsHash,
    itemsFrom,
  });
  return { scan: 'scanTable', words: Uint32Array.from([...plan, ...filter, ...fields, ...items]) };
}
