import { type Row, sketchOf } from '../scan/rows.js';
import { foldCase } from '../scan/vocabulary.js';

/**
 * Files joined end to end repeat their header, perhaps in another case or order. For such a row this gives where each
 * of the first header's columns now stands.
 */
export function headerFinder(header: readonly string[], hasFixedColumns: boolean): (row: Row) => number[] | undefined {
  const names = header.map(foldCase);
  const encoder = new TextEncoder();
  // A basket, or a row of numbers, in another order is data.
  const mayMove = hasFixedColumns && new Set(names).size === names.length && names.every((name) => /\p{L}/u.test(name));
  const likely = new Uint8Array(2 ** 16);
  for (const name of header)
    for (const one of [name, name.toUpperCase(), name.toLowerCase()])
      likely[sketchOf(encoder.encode(one), 0, encoder.encode(one).length)] = 1;

  return (row) => {
    if (row.filled !== names.length || !likely[row.sketch(0)] || !likely[row.sketch(names.length - 1)])
      return undefined;
    const cells = row.texts().map((cell) => foldCase(cell.trim()));
    const places = names.map((name, column) => (cells[column] === name ? column : mayMove ? cells.indexOf(name) : -1));
    return places.includes(-1) ? undefined : places;
  };
}
