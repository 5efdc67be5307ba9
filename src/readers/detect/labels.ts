import { describe } from '../../core/text.js';
import type { Reading } from '../forms/form.js';
import { isPlainFlag } from '../forms/table.js';
import { shareOf } from './sample.js';

const MISSING_VALUES = ['NA', 'N/A', '#N/A', 'NaN', 'nan', 'NULL', 'null', 'None', 'NONE', '\\N'];
const SAMPLED_LABELS = 200;

/** What the labels of a whole trace, with `ids` mentions in all, say against the way that it was read. */
export function labelWarnings({ vocabulary, options, info }: Reading, ids: number): string[] {
  const warnings: string[] = [];
  if (vocabulary.caseTwins) {
    const twins = vocabulary.caseTwins.map(describe).join(' and ');
    warnings.push(`Labels that differ only in case, such as ${twins}, were kept apart. --ignore-case joins them.`);
  }
  const missing = MISSING_VALUES.find((label) => vocabulary.has(label));
  if (missing)
    warnings.push(`"${missing}" was read as an item. If it stands for no value, pass --ignore '${missing}'.`);

  const labels = Array.from({ length: Math.min(vocabulary.size, SAMPLED_LABELS) }, (_, id) => vocabulary.key(id));
  if (labels.length <= 2 && labels.every(isPlainFlag) && ids > 2 * info.requests) {
    warnings.push(
      `The only labels are ${labels.map(describe).join(' and ')}. If this is a matrix of marks, pass it as a table with --format onehot.`,
    );
  }
  const isList = (label: string): boolean => /[,;|，；、]|::|^\d+( \d+)+$/.test(label);
  if (!options.split && ids < 1.5 * Math.max(info.requests, vocabulary.size) && shareOf(labels, isList) > 0.5) {
    warnings.push(
      `Labels such as ${describe(labels.find(isList))} look like lists, but each was read as one item. --split takes them apart.`,
    );
  }
  return warnings;
}
