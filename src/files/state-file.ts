// A run's state between two logs: a snapshot with keys, which Ranker.restore opens too.
import { printable } from '../core/text.js';
import { decodeSnapshot, encodeSnapshot, SnapshotError } from '../engine/snapshot.js';
import type { ListState } from '../engine/state.js';
import type { Labels } from '../readers/index.js';
import { readWhole } from './input.js';

export interface SavedRun extends ListState {
  keys: string[];
}

/** An Engine's snapshot has no keys, so its ids stand for them. */
export function readState(path: string): SavedRun {
  try {
    const state = decodeSnapshot(readWhole(path));
    return { ...state, keys: state.keys ?? Array.from(state.order, (_, id) => String(id)) };
  } catch (error) {
    throw error instanceof SnapshotError
      ? new SnapshotError(error.reason, `${printable(path)}: ${error.message}`)
      : error;
  }
}

export function stateBytes(state: ListState, labels: Labels): Uint8Array {
  const keys = Array.from(state.order, (_, id) => labels.key(id));
  const names = keys.map((key, id) => (labels.name(id) === key ? '' : labels.name(id)));
  return encodeSnapshot({ ...state, keys, names: names.some(Boolean) ? names : undefined });
}
