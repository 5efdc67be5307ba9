// Settings that are given once for many policies, as in a comparison or a sweep.
import { ArgumentError } from '../core/errors.js';
import { type PolicyName, type PolicyTuning, policiesTunedBy, TUNING_NAMES } from '../engine/options.js';
import type { NamedPolicy } from './table.js';

type Named = Pick<NamedPolicy, 'policy'> | { policy: string };
type AnyTuning = Partial<Record<keyof PolicyTuning, unknown>>;

export function takes({ policy }: Named, name: keyof PolicyTuning): boolean {
  return policiesTunedBy(name).includes(policy as PolicyName);
}

/** The settings among `given`. With a policy, only those that it takes. */
export function tuningOf<Given extends AnyTuning>(given: Given, named?: Named): Pick<Given, keyof PolicyTuning> {
  const names = TUNING_NAMES.filter((name) => given[name] !== undefined && (!named || takes(named, name)));
  return Object.fromEntries(names.map((name) => [name, given[name]])) as Given;
}

/** A setting that none of the policies takes would be ignored without a word. */
export function checkTuningUsed(policies: readonly Named[], given: PolicyTuning): void {
  for (const name of TUNING_NAMES) {
    if (given[name] === undefined || policies.some((named) => takes(named, name))) continue;
    throw new ArgumentError(`${name} belongs to the policy ${policiesTunedBy(name).join(' or ')}, which is not run`);
  }
}
