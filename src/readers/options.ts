import { checkChoice, checkOptions } from '../core/checks.js';
import { ArgumentError } from '../core/errors.js';
import { describe } from '../core/text.js';

export const FORMATS = ['baskets', 'spmf', 'lines', 'rows', 'long', 'onehot', 'json', 'jsonl'] as const;
export const DATE_ORDERS = ['dmy', 'mdy'] as const;

export type Format = (typeof FORMATS)[number];

/** A column is a name in any letter case, or a number from 1. In JSON it is a dotted path. */
export interface ReadOptions {
  /** The file's name, for messages. */
  name?: string;
  format?: Format;
  /** The columns whose values make rows one request. */
  request?: string | string[];
  /** The column with the item. */
  item?: string;
  /** Sorts the requests by these columns, joined by spaces. */
  time?: string | string[];
  dateOrder?: (typeof DATE_ORDERS)[number];
  /** Keeps only the rows that have, in each of these columns, one of the given values. */
  where?: Record<string, string | string[]>;
  skipColumns?: string[];
  /** Whether a table has a header row. */
  header?: boolean;
  /** Labels that are not items. */
  ignore?: string[];
  ignoreCase?: boolean;
  /** One ASCII character. */
  delimiter?: string;
  /** What separates the items within one cell or string, where that holds a whole list. */
  split?: string;
  /** Any name that TextDecoder knows. */
  encoding?: string;
  /** Labels that get the first ids, in this order. */
  initial?: readonly string[];
}

/** The columns that the options name. */
export interface Columns<T = string> {
  request: T[];
  item: T | undefined;
  time: T[];
  where: [column: T, values: string[]][];
  skip: T[];
}

function listOf(name: string, value: string | readonly string[] = []): string[] {
  const list = [value].flat();
  const wrong = list.findIndex((entry) => typeof entry !== 'string');
  if (wrong >= 0) throw new TypeError(`${name} takes strings, but has ${describe(list[wrong])}`);
  return list;
}

export function columnsOf({ request, item, time, where = {}, skipColumns }: ReadOptions): Columns {
  return {
    request: listOf('request', request),
    item: listOf('item', item)[0],
    time: listOf('time', time),
    where: Object.entries(where).map(([column, values]) => [column, listOf('where', values)]),
    skip: listOf('skipColumns', skipColumns),
  };
}

export function allColumns<T>({ request, item, time, where, skip }: Columns<T>): T[] {
  return [...request, ...(item === undefined ? [] : [item]), ...time, ...where.map(([column]) => column), ...skip];
}

export function mapColumns<T>({ request, item, time, where, skip }: Columns, find: (name: string) => T): Columns<T> {
  return {
    request: request.map(find),
    item: item === undefined ? undefined : find(item),
    time: time.map(find),
    where: where.map(([column, values]) => [find(column), values]),
    skip: skip.map(find),
  };
}

const OPTION_NAMES: (keyof ReadOptions)[] = [
  'name',
  'format',
  'request',
  'item',
  'time',
  'dateOrder',
  'where',
  'skipColumns',
  'header',
  'ignore',
  'ignoreCase',
  'delimiter',
  'split',
  'encoding',
  'initial',
];

export function checkReadOptions(options: ReadOptions): void {
  checkOptions(options, OPTION_NAMES);
  const { format, dateOrder, delimiter, encoding, item } = options;
  if (format !== undefined) checkChoice('format', format, FORMATS);
  if (dateOrder !== undefined) checkChoice('date order', dateOrder, DATE_ORDERS);
  if (delimiter !== undefined && !/^[\t !#-~]$/.test(delimiter)) {
    throw new ArgumentError(
      `The delimiter must be one ASCII character other than a quote, but is ${describe(delimiter)}`,
    );
  }
  if (dateOrder !== undefined && options.time === undefined) throw new ArgumentError('--date-order belongs to --time');
  if (listOf('split', options.split).includes('')) throw new ArgumentError('--split takes a separator, but is empty');
  if (options.split && (format === 'baskets' || format === 'spmf' || format === 'onehot')) {
    throw new ArgumentError(`The format ${format} has no lists in its cells, so --split cannot be used`);
  }
  try {
    new TextDecoder(encoding);
  } catch {
    throw new ArgumentError(`Unknown encoding ${describe(encoding)}: try utf-8, utf-16le or windows-1252`);
  }
  for (const name of ['ignore', 'initial'] as const) {
    if (typeof options[name] === 'string') throw new TypeError(`${name} takes a list of labels, not one string`);
    listOf(name, options[name]);
  }
  const [column] = allColumns(columnsOf(options));
  if (column !== undefined && (format === 'baskets' || format === 'spmf' || format === 'lines')) {
    throw new ArgumentError(`The format ${format} has no columns, so ${describe(column)} cannot be used`);
  }
  if (item !== undefined && (format === 'rows' || format === 'onehot')) {
    throw new ArgumentError(`The format ${format} has items in many columns, so --item cannot be used`);
  }
}
