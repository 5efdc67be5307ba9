// What all the tables of results share.
import type { Comparison } from '../compare/index.js';

export interface TextTable {
  head: string[];
  rows: string[][];
  /** How many of the first columns are words. The rest are figures. */
  textColumns: number;
}

/** A comparison in words and figures, for the terminal and for a report. */
export interface ComparisonText {
  scope: string;
  table: TextTable;
  notes: string[];
}

export function leftOutNotes(leftOut: Comparison['leftOut']): string[] {
  const reasons = [...new Set(leftOut.map(({ reason }) => reason))].map((reason) => {
    const names = leftOut.filter((entry) => entry.reason === reason).map(({ policy }) => policy);
    return `${names.join(', ')} (${reason})`;
  });
  return reasons.length > 0 ? [`Left out: ${reasons.join('; ')}.`] : [];
}
