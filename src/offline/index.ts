import { checkInstance, type Instance } from '../core/instance.js';
import { type DynamicOptimum, solveDynamic } from './dynamic-optimum.js';
import { solveFixed } from './fixed-optimum.js';
import { type FixedOrder, type GreedyOrder, solveGreedily } from './greedy.js';

export type { DynamicOptimum, FixedOrder, GreedyOrder, Instance };

/** A fixed order within 4 times the best, and a lower bound on the best. Near-linear, at any size. */
export function greedy(instance: Instance): GreedyOrder {
  return solveGreedily(checkInstance(instance));
}

/** The best fixed order, for up to 22 items. */
export function fixedOptimum(instance: Instance): FixedOrder {
  return solveFixed(checkInstance(instance));
}

/** The best solution that may reorder, for up to 8 items and 10^8 / n! requests. */
export function dynamicOptimum(instance: Instance): DynamicOptimum {
  return solveDynamic(checkInstance(instance));
}
