// A comparison is a plan, then jobs that any thread can do in any order, then their assembly.
import { requestCount, sliceBatch } from '../core/batch.js';
import type { AutoStatus } from '../engine/auto/status.js';
import { Engine } from '../engine/engine.js';
import type { PolicyTuning } from '../engine/options.js';
import { tuningOf } from '../policies/tuning.js';
import { type Measures, measure } from './measure.js';
import { joinCosts, type Setup, type SomeCosts } from './offline.js';
import type { Contender, Plan } from './plan.js';
import type { Comparison, PageComparison } from './types.js';
import { type Served, simulateVisitors, type Visitors } from './visitors.js';

type CostRun = Measures & { top: number[]; auto?: AutoStatus };
type PageRun = Served & { top: number[] };
export type PolicyRun = CostRun | PageRun;
type NameOf = (item: number) => string;

export function runPolicy(setup: Setup, contender: Contender, tuning: PolicyTuning): PolicyRun {
  const { instance, r, warmup, seed, objective, visitors } = setup;
  const { n, trace, order } = instance;
  const own = tuningOf({ ...tuning, objective }, contender);
  const engine = new Engine(n, { policy: contender.policy, order, seed, r, ...own });
  try {
    if (visitors) {
      const served = simulateVisitors(engine, trace, { ...visitors, warmup, seed }, contender.isToldBaskets === true);
      return { ...served, top: [...engine.top(10)] };
    }
    engine.serveBatch(sliceBatch(trace, 0, warmup));
    const measures = measure(engine, sliceBatch(trace, warmup, requestCount(trace)), warmup, objective);
    return { ...measures, top: [...engine.top(10)], ...(engine.auto && { auto: engine.auto }) };
  } finally {
    engine.dispose();
  }
}

function assemblePage({ setup, policies, leftOut }: Plan, runs: PageRun[], nameOf: NameOf): PageComparison {
  const { instance, warmup } = setup;
  const results = runs.map((run, i) => ({
    policy: policies[i].name,
    ...run,
    top: run.top.map((item) => nameOf(item)),
  }));
  const [unchanged, toldBaskets] = results.splice(-2);
  const visitors = requestCount(instance.trace) - warmup;
  return {
    items: instance.n,
    visitors,
    warmup,
    ...(setup.visitors as Visitors),
    results,
    unchanged,
    toldBaskets,
    leftOut,
  };
}

function assembleCosts(
  { setup, policies, tuning, leftOut }: Plan,
  costs: SomeCosts[],
  runs: CostRun[],
  nameOf: NameOf,
): Comparison {
  const { instance, r, warmup, objective } = setup;
  const offline = joinCosts(costs, runs);
  const { dynamicLowerBound: lower, dynamicUpperBound: upper } = offline;
  const results = runs.map(({ top, ...measures }, i) => {
    const info = policies[i];
    const ratio = {
      low: measures[objective] / (offline.static ?? offline.greedy),
      high: measures[objective] / (offline.static ?? offline.staticLowerBound),
    };
    const setting = Object.entries(tuningOf(tuning, info)).find(([, value]) => typeof value === 'number');
    const note = info.note?.(instance.n, r) ?? setting?.join(' ');
    const dynamic = lower && upper && { dynamicRatio: { low: measures.total / upper, high: measures.total / lower } };
    return {
      policy: info.name,
      ...measures,
      ratio,
      ...dynamic,
      top: top.map((item) => nameOf(item)),
      ...(note && { note }),
    };
  });
  const requests = requestCount(instance.trace) - warmup;
  return {
    items: instance.n,
    requests,
    warmup,
    maxRequestSize: r,
    ...(objective === 'access' && { objective }),
    results,
    offline,
    leftOut,
  };
}

/** `runs` are in the order of the plan's policies. */
export function assemble(
  plan: Plan,
  costs: SomeCosts[],
  runs: PolicyRun[],
  nameOf: NameOf = String,
): Comparison | PageComparison {
  return plan.setup.visitors
    ? assemblePage(plan, runs as PageRun[], nameOf)
    : assembleCosts(plan, costs, runs as CostRun[], nameOf);
}
