// The numbers that a policy class is given.
import { checkChoice } from '../core/checks.js';
import { ArgumentError } from '../core/errors.js';
import { describe } from '../core/text.js';
import type { PolicyClass } from './policy.js';

export type ClassParameters = Readonly<Record<string, number>>;

export function classNameOf({ id, name }: PolicyClass): string {
  return id ?? (name || 'custom');
}

/** A copy, or undefined if there are none. */
export function checkParameters(parameters: ClassParameters, Policy: PolicyClass): ClassParameters | undefined {
  if (Object.prototype.toString.call(parameters) !== '[object Object]') {
    throw new TypeError(`parameters must be an object of numbers, but is ${describe(parameters)}`);
  }
  const entries = Object.entries(parameters);
  for (const [name, value] of entries) {
    const known = Policy.parameterNames;
    if (known?.length === 0) throw new ArgumentError(`${classNameOf(Policy)} takes no parameters`);
    if (known) checkChoice('parameter', name, known);
    if (!/^[a-z]\w*$/i.test(name)) throw new ArgumentError(`A parameter cannot be named ${describe(name)}`);
    if (!Number.isFinite(value)) throw new ArgumentError(`${name} must be a number, but is ${describe(value)}`);
  }
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}

/** Such as `limit=2:power=0.5`, by name, so that equal parameters give equal text. */
export function parameterText(parameters: Readonly<Record<string, unknown>> = {}): string {
  const names = Object.keys(parameters).filter((name) => parameters[name] !== undefined);
  return names
    .sort()
    .map((name) => `${name}=${parameters[name]}`)
    .join(':');
}
