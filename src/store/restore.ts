// A stored ranking keeps the options that it was made with. Of the store's, it needs only the policy classes.
import { describe } from '../core/text.js';
import { type Candidate, classesOf, type ListSettings, policySettings } from '../engine/options.js';
import type { PolicyClass } from '../engine/policy.js';
import { Ranker, type RankerOptions } from '../engine/ranker.js';
import { decodeSnapshot, SnapshotError } from '../engine/snapshot.js';
import { savedSettings } from '../engine/start.js';
import type { ListState } from '../engine/state.js';
import { descriptorOf } from '../kernel/policies.js';

/** The options of a saved state, with each class taken from `classes`: the first one left that has its id. */
function optionsOf(state: ListState, classes: PolicyClass[]): RankerOptions {
  const policyOf = (
    { kind, parameter }: ListSettings,
    { policyState }: ListState,
  ): Extract<Candidate, { policy: unknown }> => {
    const name = descriptorOf(kind).parameter?.name;
    if (kind !== 'custom') return { policy: kind, ...(name && parameter > 0 && { [name]: parameter }) };
    const { id } = JSON.parse(policyState);
    const index = classes.findIndex((one) => one.id === id);
    if (index < 0)
      throw new TypeError(
        `It was made with a policy class${id ? ` of the id ${describe(id)}` : ''}: pass that class too`,
      );
    return { policy: classes.splice(index, 1)[0] };
  };
  const saved = savedSettings(state);
  if (saved.kind !== 'auto') return policyOf(saved, state);
  const candidates = saved.members.map((member, i) => policyOf(member, state.parts[i]));
  return { policy: 'auto', candidates };
}

export function restoreRanker(snapshot: Uint8Array, options: RankerOptions): Ranker {
  try {
    return Ranker.restore(snapshot);
  } catch (error) {
    if (error instanceof SnapshotError) throw error;
    const classes = classesOf(policySettings(options));
    return Ranker.restore(snapshot, optionsOf(decodeSnapshot(snapshot), classes));
  }
}
