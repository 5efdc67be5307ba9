import { findNamedHeader } from './header.js';
import { type Head, isRectangular, type Sample, shareOf } from './sample.js';

const DELIMITERS = ['\t', ',', ';', '|'];
/** Hive's, and ASCII's own. They count only if the first two lines have them, since one may be a stray. */
const CONTROL_DELIMITERS = ['\x01', '\x1f'];
/** A delimiter that splits fewer of the rows than this yields to one that splits more. */
const LEAST_SPLIT_SHARE = 0.2;

export function splitShare({ rows }: Pick<Sample, 'rows'>): number {
  return shareOf(rows, ({ cells }) => cells.length > 1);
}

/** The sample under the likeliest delimiter, with any that are as likely for its rivals. Undefined if no row has one. */
export function sampleDelimited(
  head: Head,
  names: string[],
  sampleWith: (delimiter: string) => Sample,
): Sample | undefined {
  const declared = /^\s*"?sep=([\t -~])"?[,;\t ]*[\r\n]/i.exec(head.text)?.[1];
  const plain =
    declared ?? CONTROL_DELIMITERS.find((one) => head.lines.slice(0, 2).every((line) => line.includes(one)));
  if (plain) return sampleWith(plain);

  let candidates = DELIMITERS.filter((delimiter) => head.text.includes(delimiter))
    .map(sampleWith)
    .filter((sample) => sample.isBroken || splitShare(sample) > 0);
  // Each test, in turn, narrows the field unless it would empty it.
  const tests: ((sample: Sample) => boolean)[] = [
    (sample) => findNamedHeader(sample.rows, names) >= 0 && splitShare(sample) > 0,
    (sample) => !sample.isBroken && splitShare(sample) > LEAST_SPLIT_SHARE,
    (sample) => candidates.every((other) => 2 * splitShare(sample) > splitShare(other)),
    ({ rows }) => isRectangular(rows.map(({ cells }) => cells.length)),
    ({ delimiter }) => delimiter === '\t',
    // Decimal commas can split every row but the header.
    ({ rows }) => rows.every(({ width }) => width === rows[0].width),
    // Prose puts a space after its commas, and a program seldom does.
    ({ delimiter }) => head.text.split(delimiter).length > 2 * head.text.split(`${delimiter} `).length,
  ];
  for (const test of tests) {
    const passed = candidates.length > 1 ? candidates.filter(test) : [];
    if (passed.length > 0) candidates = passed;
  }
  const [best, ...others] = candidates;
  return (
    best && {
      ...best,
      rivals: candidates.every(({ isBroken }) => isBroken) ? [] : others.map(({ delimiter }) => delimiter),
    }
  );
}
