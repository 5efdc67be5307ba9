// The one way to name a policy with its settings: `dlm:divisor=2` as text, or { policy, name, divisor } in code.
import { checkOptions } from '../core/checks.js';
import { ArgumentError } from '../core/errors.js';
import { describe } from '../core/text.js';
import { type PolicyOptions, type PolicyTuning, policySettings, TUNING_NAMES } from '../engine/options.js';
import { type ClassParameters, classNameOf, parameterText } from '../engine/parameters.js';
import type { PolicyClass } from '../engine/policy.js';
import { findPolicy, type NamedPolicy, POLICIES, type PolicyInfo } from './table.js';

export interface PolicyVariant<Policy = string | PolicyClass> extends PolicyTuning {
  readonly policy: Policy;
  /** What to show. By default the policy's name with its settings, such as `dlm:divisor=2`. */
  readonly name?: string;
  readonly parameters?: ClassParameters;
}

/** A policy of the table or one of your own, alone or with its settings. */
export type PolicyChoice = string | PolicyClass | PolicyVariant;

export type ResolvedPolicy = Omit<PolicyVariant, keyof NamedPolicy> & NamedPolicy & Partial<PolicyInfo>;

const SETTINGS = /^(.*?)((?::[^:=\\/]+=[^:\\/]*)*)$/s;
const NUMBER = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;

export function isModulePath(name: string): boolean {
  return /[\\/]|\.[cm]?[jt]s$/.test(name);
}

/** Splits a text such as `heat:memory=300` or `./mine.mjs:power=0.5:limit=2`. `resolvePolicy` checks the parts. */
export function parsePolicy(text: string): PolicyVariant<string> {
  const [, policy, rest] = SETTINGS.exec(text) as string[];
  const pairs = rest
    .split(':')
    .slice(1)
    .map((pair) => pair.split(/=(.*)/s));
  const settings = Object.fromEntries(pairs.map(([name, value]) => [name, NUMBER.test(value) ? Number(value) : value]));
  if (Object.keys(settings).length < pairs.length) throw new ArgumentError(`${describe(text)} sets a parameter twice`);
  if (isModulePath(policy)) return { policy, ...(pairs.length > 0 && { parameters: settings as ClassParameters }) };
  if (policy.includes(':')) {
    throw new ArgumentError(`Expected a policy such as mae or heat:memory=300, but found ${describe(text)}`);
  }
  checkOptions(settings, TUNING_NAMES, 'parameter');
  return { policy, ...settings };
}

/** The reverse of `parsePolicy`, where the policy is a name or a path. */
export function policyText(variant: PolicyVariant): string {
  const { policy, parameters, ...rest } = variant;
  const own = Object.entries(rest).filter(([name]) => name !== 'candidates' && TUNING_NAMES.includes(name as never));
  const settings = parameterText({ ...Object.fromEntries(own), ...parameters });
  return (typeof policy === 'string' ? policy : classNameOf(policy)) + (settings && `:${settings}`);
}

/** The options of Engine that the choice itself gives. */
export function ownOptions(variant: ResolvedPolicy): PolicyOptions {
  const names = (['policy', 'parameters', ...TUNING_NAMES] as const).filter((name) => variant[name] !== undefined);
  return Object.fromEntries(names.map((name) => [name, variant[name]]));
}

export function variantOf(choice: PolicyChoice): PolicyVariant {
  if (typeof choice === 'string') return parsePolicy(choice);
  const variant = typeof choice === 'function' ? { policy: choice } : choice;
  if (!variant?.policy || typeof (variant.name ?? '') !== 'string') {
    throw new TypeError('A policy is a name from the table, a class, or { policy, name } with its settings');
  }
  // A row of the table is a choice too.
  const ofTable = POLICIES.flatMap(Object.keys).filter((key) => key in variant);
  checkOptions(variant, [...new Set(['policy', 'name', 'parameters', ...TUNING_NAMES, ...ofTable])], 'parameter');
  return variant;
}

export function resolvePolicy(choice: PolicyChoice): ResolvedPolicy {
  const variant = variantOf(choice);
  const info = typeof variant.policy === 'string' ? findPolicy(variant.policy) : undefined;
  const policy = info?.policy ?? (variant.policy as PolicyClass);
  const resolved = { ...info, ...variant, name: variant.name ?? policyText(variant), policy };
  policySettings(ownOptions(resolved));
  return resolved;
}
