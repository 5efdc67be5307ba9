import type { CostComparison } from './types.js';

/** The cost of the fixed order that the policies are held against. */
export function fixedCostOf(costs: CostComparison['offline']): number {
  return 'greedy' in costs ? costs.greedy : costs.staticUpperBound;
}
