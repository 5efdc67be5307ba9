import { checkOptions } from '../core/checks.js';
import { checkInstance, type Instance } from '../core/instance.js';
import { type DynamicBounds, spreadMoves } from './bracket/index.js';
import { type DynamicOptimum, solveDynamic } from './dynamic-optimum.js';
import type { BoundOptions } from './effort.js';
import { solveFixed } from './fixed-optimum.js';
import type { FixedOrder, GreedyOrder } from './greedy.js';
import { tightenBound } from './lower-bound.js';
import { boundDynamic } from './need/dynamic.js';
import { relax } from './need/greedy.js';

export type { BoundOptions, DynamicBounds, DynamicOptimum, FixedOrder, GreedyOrder, Instance };

/** A good fixed order, with a need of 1 within 4 times the best, and a quick lower bound. Near-linear, at any size. */
export function greedy(instance: Instance): GreedyOrder {
  const { fixed, run } = relax(checkInstance(instance));
  return { order: fixed.order, cost: fixed.cost, lowerBound: run.lowerBound };
}

/** No fixed order costs less. It is far tighter than greedy's own bound, for a fixed amount of work. */
export function lowerBound(instance: Instance, options: BoundOptions = {}): number {
  checkOptions(options, ['effort', 'onProgress']);
  const { reduced, run } = relax(checkInstance(instance));
  return tightenBound(reduced, run, options);
}

/** The best fixed order, for up to 22 items. */
export function fixedOptimum(instance: Instance): FixedOrder {
  return solveFixed(checkInstance(instance));
}

/** The best solution that may reorder, for up to 8 items and 10^8 / n! requests. */
export function dynamicOptimum(instance: Instance): DynamicOptimum {
  return solveDynamic(checkInstance(instance));
}

/** A proof below the best solution that may reorder, and a solution above it. At any size, for a fixed amount of work. */
export function dynamicBounds(instance: Instance, options: BoundOptions = {}): DynamicBounds {
  checkOptions(options, ['effort', 'onProgress']);
  const bounds = boundDynamic(checkInstance(instance), options);
  return { ...bounds, moves: spreadMoves(bounds.moves, instance.trace) };
}
