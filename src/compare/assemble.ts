// From the results of a comparison's tasks to what its caller gets.
import { needOf } from '../core/need.js';
import { tuningOf } from '../policies/tuning.js';
import { fixedCostOf } from './fixed-cost.js';
import { joinCosts, type SomeCosts } from './offline.js';
import type { Plan } from './plan.js';
import { type CostRun, type PageRun, type Task, type TaskResult, tasksOf } from './tasks.js';
import type { CostComparison, PageComparison } from './types.js';
import type { Visitors } from './visitors.js';

type Named<Run> = Omit<Run, 'top'> & { policy: string; top: string[] };

function pageComparison({ setup, leftOut }: Plan, visitors: Visitors, runs: Named<PageRun>[]): PageComparison {
  const { input, warmup } = setup;
  const [unchanged, toldBaskets] = runs.slice(-2);
  const results = runs.slice(0, -2);
  return {
    items: input.n,
    visitors: input.requests - warmup,
    warmup,
    ...visitors,
    results,
    unchanged,
    toldBaskets,
    leftOut,
  };
}

function costComparison(plan: Plan, costs: SomeCosts[], runs: Named<CostRun>[]): CostComparison {
  const { setup, policies, tuning, leftOut } = plan;
  const { input, warmup, objective } = setup;
  const offline = joinCosts(setup, costs, runs);
  const { dynamicLowerBound: lower, dynamicUpperBound: upper } = offline;
  const results = runs.map((run, i) => {
    const ratio = {
      low: run[objective] / (offline.static ?? fixedCostOf(offline)),
      high: run[objective] / (offline.static ?? offline.staticLowerBound),
    };
    const setting = Object.entries(tuningOf(tuning, policies[i])).find(([, value]) => typeof value === 'number');
    const note = policies[i].note?.(input.n, input.longest) ?? setting?.join(' ');
    const dynamic = lower && upper && { dynamicRatio: { low: run.total / upper, high: run.total / lower } };
    return { ...run, ratio, ...dynamic, ...(note && { note }) };
  });
  return {
    items: input.n,
    requests: input.requests - warmup,
    warmup,
    maxRequestSize: input.longest,
    ...(objective === 'access' && { objective }),
    ...(input.need && { need: needOf(input.need) }),
    results,
    offline,
    leftOut,
  };
}

export function assemble(
  plan: Plan,
  results: Map<Task, TaskResult>,
  nameOf: (item: number) => string = String,
): CostComparison | PageComparison {
  const { visitors } = plan.setup;
  const runs = plan.policies.map(({ name }, task) => {
    const run = results.get(task) as CostRun | PageRun;
    return { policy: name, ...run, top: run.top.map((item) => nameOf(item)) };
  });
  if (visitors) return pageComparison(plan, visitors, runs as Named<PageRun>[]);
  const costs = tasksOf(plan).flatMap((task) => (typeof task === 'string' ? (results.get(task) as SomeCosts) : []));
  return costComparison(plan, costs, runs as Named<CostRun>[]);
}
