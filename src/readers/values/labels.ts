// From the text of a cell to labels.

const OPENING = '[{(';
const CLOSING = ']})';
/** What Python, numpy and R write around a list or a value. */
const CONSTRUCTOR = /^(?:frozenset|set|list|tuple|c|array|np\.\w+)\((.*?)(?:,\s*dtype=[^()]*)?\)$/s;

/** Drops outer spaces, and evens out what looks the same: no-break spaces, and composed or decomposed accents. */
export function clean(text: string): string {
  return text.trim().replaceAll('\u00a0', ' ').normalize('NFC');
}

export function foldCase(text: string): string {
  return text.toUpperCase().toLowerCase().normalize('NFC');
}

export const MISSING_VALUES = [
  'NA',
  'N/A',
  'n/a',
  '#N/A',
  '<NA>',
  'NaN',
  'nan',
  'NULL',
  'null',
  '(null)',
  'None',
  'NONE',
  '\\N',
];

export function isMissing(cell: string): boolean {
  return MISSING_VALUES.includes(cell);
}

/** A one-hot cell's meaning, or undefined if it has none. */
export function flagOf(cell: string): boolean | undefined {
  if (/^(1([.,]0+)?|true|yes|[xyt])$/i.test(cell)) return true;
  return /^(0([.,]0+)?|false|no|[nf?]|)$/i.test(cell) ? false : undefined;
}

export function isFailure(cell: string): boolean {
  return /^(fail(ed|ure)?|error(ed)?|broken|ko)$/i.test(cell);
}

/** A single letter may as well be a label. */
export function isPlainFlag(cell: string): boolean {
  return flagOf(cell) !== undefined && !/^\D$/.test(cell);
}

/** 12 for 12.0, +12 and 012. Any other text stays as it is. */
export function plainNumber(label: string): string {
  const [, sign, whole, fraction] = /^(?:\+|(-))?0*(\d+)(?:\.(\d*?)0*)?$/.exec(label.length > 64 ? '' : label) ?? [];
  return whole === undefined ? label : `${sign ?? ''}${whole}${fraction ? `.${fraction}` : ''}`;
}

/** The label and the count of text such as jam=2. */
export function splitCount(label: string, separator: string): [label: string, count: number] | undefined {
  const at = label.lastIndexOf(separator);
  const count = label.slice(at + separator.length).trim();
  return at > 0 && /^-?\d+(\.\d+)?$/.test(count) ? [label.slice(0, at).trim(), Number(count)] : undefined;
}

/** As N7-1 and N8-0 do in a log of what was shown, and clicked or not. */
export function endsInMark(label: string): boolean {
  return /.-[01]$/.test(label);
}

/** What --count-after and --numbers make of a label: '' for one that is to go. */
export function tidierFor(countAfter?: string, numbers?: boolean): ((label: string) => string) | undefined {
  if (!countAfter && !numbers) return undefined;
  return (text) => {
    const [label, count] = (countAfter && splitCount(text, countAfter)) || [text, 1];
    return count === 0 ? '' : numbers ? plainNumber(label) : label;
  };
}

function depthChange(character: string): number {
  return Number(OPENING.includes(character)) - Number(CLOSING.includes(character));
}

export function isBalanced(text: string): boolean {
  let depth = 0;
  for (let at = 0; at < text.length && depth >= 0; at++) depth += depthChange(text[at]);
  return depth === 0;
}

/** What is inside a list such as ['a'], {a} or frozenset({'a'}). Undefined for any other text. */
export function insideList(text: string): string | undefined {
  const called = CONSTRUCTOR.exec(text)?.[1];
  if (called !== undefined) return insideList(called) ?? called;
  const isWrapped = text.length > 1 && OPENING.includes(text[0]) && text.at(-1) === CLOSING[OPENING.indexOf(text[0])];
  // In (a),(b) the outer two are no pair.
  const inside = text.slice(1, -1);
  return isWrapped && (isBalanced(inside) || !isBalanced(text) || /^\s*['"]/.test(inside)) ? inside : undefined;
}

function bare(part: string): string {
  const text = /^np\./.test(part.trim()) ? (insideList(part.trim()) ?? part.trim()) : part.trim();
  return (/^u?('.*'|".*")$/s.test(text) ? text.slice(text.indexOf(text.at(-1) as string) + 1, -1) : text).trim();
}

/** Where the quote that opens at `start` closes, if that is just before a separator or the end. Otherwise -1. */
function closingQuote(text: string, start: number, separator: string): number {
  const end = text.indexOf(text[start], start + 1);
  const rest = text.slice(end + 1, end + 9 + separator.length);
  return end > 0 && (rest.trim() === '' || rest.startsWith(separator) || /^\s/.test(rest)) ? end : -1;
}

/** The labels of a list. A separator within quotes or brackets belongs to its label. */
export function splitList(cell: string, separator: string): string[] {
  const text = insideList(cell) ?? cell;
  if (!/['"[{(]/.test(text)) return text.split(separator).map((part) => part.trim());
  const mindsBrackets = isBalanced(text);
  const parts: string[] = [];
  let start = 0;
  let depth = 0;
  let isFresh = true;
  for (let at = 0; at < text.length; at++) {
    if (depth === 0 && text.startsWith(separator, at)) {
      parts.push(text.slice(start, at));
      start = at + separator.length;
      [at, isFresh] = [start - 1, true];
      continue;
    }
    if (isFresh && `'"`.includes(text[at])) at = Math.max(at, closingQuote(text, at, separator));
    else if (mindsBrackets) depth = Math.max(0, depth + depthChange(text[at]));
    isFresh &&= /\s/.test(text[at]);
  }
  return [...parts, text.slice(start)].map(bare);
}
