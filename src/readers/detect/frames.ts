// What stands around the data: the lines that the options drop, and the frames that SQL clients and Markdown draw.
import type { LineEdit } from '../forms/edited.js';
import type { ReadOptions } from '../options.js';

/** Stands in for a delimiter of more than one byte. No text has it. */
export const UNIT_SEPARATOR = '\x1f';

/** A table's first rule stands within this many lines. */
const RULE_WITHIN = 6;
const ALIGNED_WITHIN = 4096;
const RULE = /^[-=+|:\s\u2500-\u257f]*$/;
const FENCE = /^```\w*\s*$/;
const FOOTER = /^\s*(\(?\d+ (rows?|records?)( in set.*| affected| selected\.?| returned)?\)?|Time: [\d.]+ ?m?s.*)\s*$/i;

export function isWideDelimiter(delimiter: string): boolean {
  return !/^\p{ASCII}$/u.test(delimiter);
}

/** Leaves it alone within a quoted cell, which may span lines. */
function editOfWideDelimiter(delimiter: string, quotes = true): LineEdit {
  let isInQuotes = false;
  let lineAbove = 0;
  return (line, number) => {
    // The start of a text is edited more than once.
    [isInQuotes, lineAbove] = [isInQuotes && number > lineAbove, number];
    const parts = line.split(delimiter).map((part, i) => {
      const before = i === 0 ? '' : isInQuotes ? delimiter : UNIT_SEPARATOR;
      if ((isInQuotes || (quotes && /^\s*"/.test(part))) && part.split('"').length % 2 === 0) isInQuotes = !isInQuotes;
      return before + part;
    });
    return parts.join('');
  };
}

export function chain(...edits: (LineEdit | undefined | false | '')[]): LineEdit | undefined {
  const steps = edits.filter((edit) => typeof edit === 'function');
  return steps.length === 0
    ? undefined
    : (line, number) => steps.reduce((text, edit) => text && edit(text, number), line);
}

export function editOfOptions({
  comment,
  skipLines,
  skipPrefix,
  delimiter,
  quotes,
}: ReadOptions): LineEdit | undefined {
  const skipped = new Set([skipLines ?? []].flat());
  return chain(
    skipped.size > 0 && ((line, number) => (skipped.has(number) ? '' : line)),
    comment && ((line) => (line.trimStart().startsWith(comment) ? '' : line)),
    skipPrefix &&
      ((line) => (line.includes(skipPrefix) ? line.slice(line.indexOf(skipPrefix) + skipPrefix.length) : line)),
    delimiter && isWideDelimiter(delimiter) && editOfWideDelimiter(delimiter, quotes),
  );
}

function isRule(line: string): boolean {
  return RULE.test(line) && /[-=─━═]{3}|-:?\s*\|\s*:?-/.test(line);
}

/** For a table under a rule of dashes: drops the rules, the footer and the outer bars. */
export function editOfFrame(lines: readonly string[]): LineEdit | undefined {
  const ruleAt = lines.slice(0, RULE_WITHIN).findIndex((line, i) => i > 0 && isRule(line));
  // One run of dashes may as well underline a title, unless a footer counts the rows.
  const hasColumns = ruleAt > 0 && /[-=─━═][:\s]*[^-=─━═]+[-=─━═]/.test(lines[ruleAt]);
  if (!hasColumns && !(ruleAt > 0 && (FOOTER.test(lines.at(-1) as string) || /^[|+]/.test(lines[ruleAt]))))
    return undefined;
  const hasOuterBars = /^[|│].*[|│]$/.test(lines[ruleAt - 1]);
  return (line) => {
    if (isRule(line) || FOOTER.test(line)) return '';
    const barred = line.replaceAll('│', '|');
    return hasOuterBars ? barred.replace(/^\s*\||\|\s*$/g, '') : barred;
  };
}

/** For columns that only spaces line up, under a run of dashes each: puts tabs between them. */
export function editOfAlignment(text: string): LineEdit | undefined {
  const [, header, rule] = /^(.*\S.*)(?:\r\n?|\n)( *-+(?: +-+)+) *$/m.exec(text.slice(0, ALIGNED_WITHIN)) ?? [];
  if (!rule || /[\t|]/.test(header)) return undefined;
  const starts = [0, ...[...rule.matchAll(/(?<=- +)-+/g)].map(({ index }) => index)];
  return (line) => {
    // Clients disagree on how wide an Asian character or an emoji is.
    const isAligned = !/[\u1100-\u11ff\u2e80-\uffff]/.test(line) && starts.every((at) => (line[at - 1] ?? ' ') === ' ');
    return (isAligned ? starts.map((at, i) => line.slice(at, starts[i + 1])) : line.trim().split(/ {2,}/)).join('\t');
  };
}

/** For SPMF lines with utilities, as in `1 2:9:4 5`, or with time stamps, as in `<0> 1 -1 -2`: keeps the items. */
export function editOfAnnotations(line: string): LineEdit | undefined {
  const [items, , utilities] = /^\d[\d ]*:[\d.]+:[\d .]+$/.test(line)
    ? line.split(':').map((part) => part.trim().split(/ +/))
    : [];
  const hasUtilities = items?.length > 1 && items.length === utilities.length;
  if (!hasUtilities && !/^(<\d+>|\d+\[\d+]) .* -2( +SUtility:\d+)?$/.test(line)) return undefined;
  return (text) => (/^[#%@]/.test(text) ? text : text.replace(/(SUtility)?:.*|<\d+>|\[\d+]/g, ''));
}

/** For data in a Markdown code block. */
export function editOfFence([first = '']: readonly string[]): LineEdit | undefined {
  return FENCE.test(first) ? (line) => (FENCE.test(line) ? '' : line) : undefined;
}
