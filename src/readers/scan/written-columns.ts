import { withRoom } from '../../core/batch.js';
import type { Scanner } from './scanner.js';

/** As in assembly/scanner/columns.ts. */
const [EMPTY, FIRST_VALUE] = [4, 8];

/** Gives the scanner the columns that a scan of these rows would have left, for a form that JavaScript parses. */
export function writeColumns<Name extends string>(
  scanner: Scanner,
  rows: readonly (Record<Name, string> & { line: number })[],
  fields: Name[],
  item: Name,
): void {
  const encoder = new TextEncoder();
  const known = new Map([['', EMPTY]]);
  let values = new Uint8Array(FIRST_VALUE);
  let end = FIRST_VALUE;
  const valueFor = (text: string): number => {
    if (!known.has(text)) {
      values = withRoom(values, end + 4 + 3 * text.length);
      const { written } = encoder.encodeInto(text, values.subarray(end + 4));
      new DataView(values.buffer).setUint32(end, written, true);
      known.set(text, end);
      end += 4 + written;
    }
    return known.get(text) as number;
  };
  const parts = [
    rows.flatMap(({ line }, record) => [record + 1, line, record]),
    rows.flatMap((row) => fields.map((name) => valueFor(row[name].trim()))),
    rows.map((row) => valueFor(row[item].trim())),
  ];
  scanner.setColumns([
    ...parts.map((words) => new Uint8Array(Uint32Array.from(words).buffer)),
    values.subarray(0, end),
  ]);
}
