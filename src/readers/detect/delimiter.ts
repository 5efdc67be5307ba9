import { describe } from '../../core/text.js';
import { TraceError } from '../outcome.js';
import type { Scanner } from '../scan/scanner.js';
import { findNamedHeader } from './header.js';
import { type Head, isRectangular, type Sample, sampleOf, shareOf } from './sample.js';

const DELIMITERS = ['\t', ',', ';', '|'];

function splitShare({ rows }: Sample): number {
  return shareOf(rows, ({ cells }) => cells.length > 1);
}

/** The sample under the delimiter that the head makes plain, or undefined if no row has one. */
export function sampleDelimited(scanner: Scanner, head: Head, names: string[]): Sample | undefined {
  const declared = /^\s*"?sep=([\t -~])"?[,;\t ]*[\r\n]/i.exec(head.text)?.[1];
  if (declared) return sampleOf(scanner, head, declared);

  let candidates = DELIMITERS.filter((delimiter) => head.text.includes(delimiter))
    .map((delimiter) => sampleOf(scanner, head, delimiter))
    .filter((sample) => sample.isBroken || splitShare(sample) > 0);
  // Each test, in turn, narrows the field unless it would empty it.
  const tests: ((sample: Sample) => boolean)[] = [
    (sample) => findNamedHeader(sample.rows, names) >= 0 && splitShare(sample) > 0,
    (sample) => !sample.isBroken && splitShare(sample) > 0.2,
    (sample) => candidates.every((other) => 2 * splitShare(sample) > splitShare(other)),
    ({ rows }) => isRectangular(rows.map(({ cells }) => cells.length)),
    ({ delimiter }) => delimiter === '\t',
    // Prose puts a space after its commas, and a program seldom does.
    ({ delimiter }) => head.text.split(delimiter).length > 2 * head.text.split(`${delimiter} `).length,
  ];
  for (const test of tests) {
    const passed = candidates.length > 1 ? candidates.filter(test) : [];
    if (passed.length > 0) candidates = passed;
  }
  if (candidates.length > 1 && !candidates.every(({ isBroken }) => isBroken)) {
    const seen = candidates.map(({ delimiter }) => describe(delimiter)).join(' and ');
    throw new TraceError(
      `the rows have both ${seen}: pass --delimiter with the one between the cells`,
      candidates[0].rows[0]?.line,
    );
  }
  return candidates[0];
}

/** Stops at whitespace baskets with an odd comma in a label, which look the same as names with an odd comma between. */
export function refuseRareDelimiter(sample: Sample): void {
  const spaced = shareOf(sample.rows, ({ cells }) => cells.some((cell) => cell.includes(' ')));
  if (sample.isBroken || splitShare(sample) >= 0.4 || spaced <= splitShare(sample)) return;
  const delimiter = describe(sample.delimiter);
  throw new TraceError(
    `many lines have spaces, and only some have ${delimiter}. Pass --format baskets if spaces separate the items, ` +
      `--format rows if ${delimiter} does, or --format lines if each line is one name`,
    sample.rows.find(({ cells }) => cells.length > 1)?.line,
  );
}
