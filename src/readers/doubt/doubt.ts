import { formatCount } from '../../core/text.js';
import type { Remedy } from '../options.js';
import type { Evidence } from './evidence.js';

export interface Finding {
  /** What was seen, as a clause. */
  seen: string;
  /** Changes to the options that may end the doubt, the likeliest first. Each is tried before it is offered. */
  remedies?: Remedy[];
  /** Whether the reading is too likely wrong to go on with, unless its form was stated. Otherwise it is a warning. */
  stops?: boolean;
  /** The reading can be right all the same, so advice may leave this standing. */
  isMild?: boolean;
}

export type Doubt = (evidence: Evidence) => Finding | undefined | false | '';

/** A mild finding of how many rows, tests or files were treated so, if any were. */
export function counted(count = 0, what: string): Finding | false {
  return count > 0 && { seen: `${what}: ${formatCount(count)}`, isMild: true };
}

/** Whether each cell of a row was read as an item, so that the grid's columns are columns of labels. */
export function isBaskets({ format, options }: Evidence): boolean {
  const isPlainJson = format.startsWith('json') && options.item === undefined;
  return options.split === undefined && (format === 'rows' || format === 'baskets' || isPlainJson);
}
