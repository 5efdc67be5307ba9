// Bounds on the dynamic optimum for any need.
import { requestCount } from '../../core/batch.js';
import type { CheckedInstance } from '../../core/instance.js';
import { Engine } from '../../engine/engine.js';
import type { PolicyList } from '../../engine/policy.js';
import { bracket, type DynamicBounds } from '../bracket/index.js';
import type { BoundOptions } from '../effort.js';
import { relax } from './greedy.js';

type Moves = DynamicBounds['moves'];

function costOf({ items, positions }: Moves, { n, order, trace, need }: CheckedInstance): number {
  let t = 0;
  class Replay {
    serve(_: readonly number[], list: PolicyList): void {
      if (positions[t] > 0) list.move(items[t], positions[t]);
      t++;
    }
  }
  const engine = new Engine(n, { order, need, policy: Replay });
  try {
    engine.serveBatch(trace);
    return engine.totals.total;
  } finally {
    engine.dispose();
  }
}

/** After each request, one more item takes the place that it has in the order. */
function movesTowards(order: Uint32Array, requests: number): Moves {
  const items = new Uint32Array(requests).map((_, t) => order[t] ?? 0);
  return { items, positions: items.map((_, t) => (t < Math.min(order.length, requests - 1) ? t + 1 : 0)) };
}

/** The reduced input's proof holds. Its solution pays more on the true input, and so has to beat a plain one. */
export function boundDynamic(instance: CheckedInstance, options: BoundOptions): DynamicBounds {
  if (!instance.need) return bracket(instance, options);
  const { fixed, reduced } = relax(instance);
  const { lower, moves } = bracket(reduced, options);
  const solutions = [moves, movesTowards(fixed.order, requestCount(instance.trace))];
  const costs = solutions.map((solution) => costOf(solution, instance));
  const upper = Math.min(...costs);
  return { lower, upper, moves: solutions[costs.indexOf(upper)] };
}
