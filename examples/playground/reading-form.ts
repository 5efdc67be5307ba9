// A field for each reading option. The readers' messages name the command's flags, so each field shows its flag too.
import type { ReadOptions } from 'mssc/readers';
import { element } from './dom.js';

type Name = Exclude<keyof ReadOptions, 'name' | 'initial'>;

/** How an option is typed in. */
interface Kind {
  control(): HTMLInputElement | HTMLSelectElement | HTMLTextAreaElement;
  toOption(text: string): unknown;
  toText(option: never): string;
}

const TEXT: Kind = { control: () => element('input', ''), toOption: (text) => text, toText: String };
const DELIMITER: Kind = {
  ...TEXT,
  toOption: (text) => (text === 'tab' ? '\t' : text),
  toText: (text) => (text === '\t' ? 'tab' : text),
};

function choice(...values: string[]): Kind {
  return { ...TEXT, control: () => element('select', '', ...['', ...values].map((value) => new Option(value))) };
}

const YES_OR_NO: Kind = {
  ...choice('yes', 'no'),
  toOption: (text) => text === 'yes',
  toText: (is) => (is ? 'yes' : 'no'),
};

function linesOf(text: string): string[] {
  return text.split('\n').filter(Boolean);
}

const LIST: Kind = {
  control: () => Object.assign(element('textarea', ''), { rows: 1, placeholder: 'one on each line' }),
  toOption: linesOf,
  toText: (list) => [list].flat().join('\n'),
};
const NUMBERS: Kind = { ...LIST, toOption: (text) => linesOf(text).map(Number) };

type Tests = Record<string, Record<string, string[]>>;

const CONDITIONS: Kind = {
  control: () => Object.assign(LIST.control(), { placeholder: 'Quantity>0' }),
  toOption(text) {
    const where: Tests = Object.create(null);
    for (const line of linesOf(text)) {
      const [, column, operator, value] = /^(.+?)(!=|[<>]=?|=)(.*)$/.exec(line) ?? [];
      if (!column) throw new Error(`"${line}" is no condition such as Quantity>0`);
      where[column] ??= {};
      where[column][operator] = [...(where[column][operator] ?? []), value];
    }
    return where;
  },
  toText: (where: Tests) =>
    Object.entries(where)
      .flatMap(([column, tests]) =>
        Object.entries(tests).flatMap(([operator, values]) => values.map((value) => column + operator + value)),
      )
      .join('\n'),
};

const FIELDS: Record<Name, [label: string, flag: string, kind: Kind]> = {
  item: ['Column with the item', '--item', TEXT],
  request: ['Columns that group the rows', '--request', LIST],
  where: ['Keep only rows where', '--where', CONDITIONS],
  time: ['Sort by the columns', '--time', LIST],
  format: [
    'Format',
    '--format',
    choice('baskets', 'spmf', 'lines', 'paragraphs', 'rows', 'long', 'onehot', 'json', 'jsonl', 'json-keyed', 'junit'),
  ],
  header: ['There is a header row', '--header', YES_OR_NO],
  delimiter: ['Between cells', '--delimiter', DELIMITER],
  split: ['Between the items in a cell', '--split', TEXT],
  skipColumns: ['Columns to leave out', '--skip-column', LIST],
  skipLines: ['Lines to leave out', '--skip-line', NUMBERS],
  ignore: ['Labels to leave out', '--ignore', LIST],
  comment: ['Comments start with', '--comment', TEXT],
  skipPrefix: ["Drop each line's start, up to", '--skip-prefix', TEXT],
  countAfter: ['Drop a count that follows', '--count-after', TEXT],
  mark: ['Cells that mark an item', '--mark', LIST],
  fillDown: ['Columns to fill from above', '--fill-down', LIST],
  dateOrder: ['Order of day and month', '--date-order', choice('dmy', 'mdy')],
  keysPerFile: ['Group within each file only', '--keys-per-file', YES_OR_NO],
  ignoreCase: ['Ignore letter case', '--ignore-case', YES_OR_NO],
  numbers: ['Join equal numbers', '--numbers', YES_OR_NO],
  quotes: ['Quotes enclose cells', 'no: --no-quotes', YES_OR_NO],
  sheet: ["A workbook's sheet", '--sheet', TEXT],
  encoding: ['Text encoding', '--encoding', TEXT],
  asIs: ['Read in spite of doubts', '--as-is', YES_OR_NO],
};

const fields = Object.entries(FIELDS).map(([name, [label, flag, kind]]) => {
  const control = Object.assign(kind.control(), { name });
  return { name: name as Name, kind, control, label: element('label', '', label, element('code', '', flag), control) };
});

export const labels = fields.map(({ label }) => label);

export function typedOptions(): ReadOptions {
  const filled = fields.filter(({ control }) => control.value !== '');
  return Object.fromEntries(filled.map(({ name, kind, control }) => [name, kind.toOption(control.value)]));
}

export function fillIn(options: ReadOptions): void {
  for (const { name, kind, control } of fields)
    control.value = options[name] === undefined ? '' : kind.toText(options[name] as never);
}
