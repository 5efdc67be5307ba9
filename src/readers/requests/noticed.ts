import type { ReportHistory } from '../reports/history.js';

/** What reading notices on its way, and the requests alone would not show. */
export interface Noticed {
  /**
   * By a column and an operator of --where: the first cell that could not be compared, and the values that differ from a
   * given one only in case or in how a number is written.
   */
  conditions: Map<string, { incomparable?: string; nearMisses: Set<string> }>;
  /** The line of the first quoted cell that holds what look like rows. */
  swallowedAt?: number;
  shortRows: number;
  /** A later file began with the key that the first did. */
  restartedKey?: string;
  /** The file is a single JSON record with records inside it. */
  isOneRecord?: boolean;
  reports?: ReportHistory;
  /** XML files beside test reports that are none. */
  foreignFiles: string[];
}
