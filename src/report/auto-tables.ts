import { formatCount } from '../core/text.js';
import type { AutoStatus } from '../engine/auto/status.js';
import type { TextTable } from './text-table.js';

export function candidateTable({ candidates }: AutoStatus): TextTable {
  return {
    head: ['candidate', 'access', 'reorder', 'total'],
    rows: candidates.map(({ name, access, reorder, total }) => [name, ...[access, reorder, total].map(formatCount)]),
    textColumns: 1,
  };
}

export function switchTable({ switches }: Pick<AutoStatus, 'switches'>): TextTable {
  return {
    head: ['switch to', 'by', 'after request', 'reorder'],
    rows: switches.map(({ to, reason, request, reorder }) => [to, reason, formatCount(request), formatCount(reorder)]),
    textColumns: 2,
  };
}
