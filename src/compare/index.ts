import { longestRequest, requestCount, sliceBatch } from '../core/batch.js';
import { checkInteger, checkOptions } from '../core/checks.js';
import { type CheckedInstance, checkAtMost, checkInstance, type Instance } from '../core/instance.js';
import { factorial } from '../core/permutations.js';
import { Engine } from '../engine/engine.js';
import { mostDynamicRequests, solveDynamic } from '../offline/dynamic-optimum.js';
import { MAX_FIXED_OPTIMUM_ITEMS, solveFixed } from '../offline/fixed-optimum.js';
import { solveGreedily } from '../offline/greedy.js';
import {
  checkParametersUsed,
  POLICIES,
  type PolicyChoice,
  type PolicyInfo,
  parametersFor,
  resolvePolicy,
} from '../policies/table.js';
import { type Measures, measure } from './measure.js';

export interface CompareOptions {
  /** By default, those of the table that are quick at this size. */
  policies?: readonly PolicyChoice[];
  /** The first requests, which are served but left out of every figure. */
  warmup?: number;
  divisor?: number;
  reach?: number;
  seed?: number;
  /** What to call an item. Its id by default. */
  nameOf?: (item: number) => string;
  /** Called before each policy runs. */
  onProgress?: (done: number, of: number) => void;
}

export interface PolicyResult extends Measures {
  policy: string;
  /** The total cost over that of the best fixed order lies in this range. Its ends are equal if that is known. */
  ratio: { low: number; high: number };
  /** The final top ten. */
  top: string[];
  note?: string;
}

export interface OfflineCosts {
  greedy: number;
  staticLowerBound: number;
  /** The best fixed order's cost, where it is known exactly. */
  static?: number;
  dynamic?: number;
  offStar?: number;
}

export interface Comparison {
  items: number;
  /** The requests behind the figures, so without the warm-up. */
  requests: number;
  warmup: number;
  maxRequestSize: number;
  results: PolicyResult[];
  offline: OfflineCosts;
  leftOut: { policy: string; reason: string }[];
}

const QUICK_NANOSECONDS = 4e9;
/** The dynamic optimum is worked out unasked, so only while orders × requests stays this small. */
const QUICK_DYNAMIC_CELLS = 4e7;

function reasonToLeaveOut(info: PolicyInfo, { n, trace }: CheckedInstance): string | undefined {
  if (n > info.maxItems) return `at most ${info.maxItems} items`;
  const m = requestCount(trace);
  const isSlow = m * info.nanoseconds(n, trace.items.length / m) > QUICK_NANOSECONDS;
  return isSlow ? 'slow at this size' : undefined;
}

function offlineCosts(instance: CheckedInstance, warmup: number): OfflineCosts {
  const { n, trace } = instance;
  const counted =
    warmup === 0 ? instance : checkInstance({ ...instance, trace: sliceBatch(trace, warmup, requestCount(trace)) });
  const { cost: greedy, lowerBound } = solveGreedily(counted);
  const costs: OfflineCosts = { greedy, staticLowerBound: lowerBound };
  if (lowerBound === greedy) costs.static = greedy;
  else if (n <= MAX_FIXED_OPTIMUM_ITEMS) costs.static = solveFixed(counted).cost;
  // After a warm-up each policy has a list of its own, so no one dynamic optimum is theirs.
  const m = requestCount(trace);
  if (warmup > 0 || m > mostDynamicRequests(n) || m * factorial(n) > QUICK_DYNAMIC_CELLS) return costs;
  const { cost: dynamic, offStar } = solveDynamic(instance);
  return { ...costs, dynamic, offStar };
}

/** Runs many policies and the offline solutions on one input. */
export function compare(input: Instance, options: CompareOptions = {}): Comparison {
  checkOptions(options, ['policies', 'warmup', 'divisor', 'reach', 'seed', 'nameOf', 'onProgress']);
  const instance = checkInstance(input);
  const { n, trace, order } = instance;
  const { warmup = 0, seed, nameOf = String, onProgress } = options;
  const m = requestCount(trace);
  if (m === 0) throw new RangeError('There are no requests to compare on');
  checkInteger('warmup', warmup, 0, m - 1);
  const r = longestRequest(trace);

  const leftOut = (options.policies ? [] : POLICIES).flatMap((info) => {
    const reason = reasonToLeaveOut(info, instance);
    return reason ? [{ policy: info.name, reason }] : [];
  });
  const choices = options.policies ?? POLICIES.filter(({ name }) => !leftOut.some(({ policy }) => policy === name));
  const policies = choices.map(resolvePolicy);
  if (policies.length === 0) throw new RangeError('There are no policies to compare');
  checkParametersUsed(policies, options);
  for (const { name, maxItems = n } of policies) checkAtMost(name, n, maxItems);

  const offline = offlineCosts(instance, warmup);
  const results = policies.map((info, i): PolicyResult => {
    onProgress?.(i, policies.length);
    const parameters = parametersFor(info, options);
    const engine = new Engine(n, { policy: info.policy, order, seed, r, ...parameters });
    engine.serveBatch(sliceBatch(trace, 0, warmup));
    const measures = measure(engine, sliceBatch(trace, warmup, m), warmup);
    const top = Array.from(engine.top(10), (item) => nameOf(item));
    engine.dispose();
    const ratio = {
      low: measures.total / (offline.static ?? offline.greedy),
      high: measures.total / (offline.static ?? offline.staticLowerBound),
    };
    const setting = Object.entries(parameters).find(([, value]) => value !== undefined);
    const note = info.note?.(n, r) ?? setting?.join(' ');
    return { policy: info.name, ...measures, ratio, top, ...(note && { note }) };
  });
  return { items: n, requests: m - warmup, warmup, maxRequestSize: r, results, offline, leftOut };
}
