import type { Plan, Scanner } from './scanner.js';

export const NO_COLUMN = 2 ** 32 - 1;
const SKETCH_WORDS = 512;

/** What TablePlan in assembly/scanner/rows.ts is made from. By default every cell is an item. */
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
  const prints = cases.slice(0, 2).map((names) => names.reduce((sum, name) => sum + scanner.printOf(name), 0));
  const sketches = Array<number>(SKETCH_WORDS).fill(0);
  const encoder = new TextEncoder();
  for (const bytes of cases.flat().map((name) => encoder.encode(name))) {
    const sketch = ((bytes.length & 15) << 10) | ((bytes[0] & 31) << 5) | (bytes[bytes.length - 1] & 31);
    sketches[sketch >> 5] |= 1 << sketch;
  }
  const dialect = [delimiter.charCodeAt(0), Number(quotes && delimiter !== '\n')];
  const counts = [fields.length, items.length, itemsFrom];
  const words = [dialect, leastCells, mostCells, header.length, prints, counts, sketches, fields, items].flat();
  return { scan: 'scanTable', words: Uint32Array.from(words) };
}
