// The offline side of an input that is never held. It takes memory by the number of items alone.
import { requestAt } from '../../core/batch.js';
import { countInversions } from '../../core/inversions.js';
import { exactSum } from '../../core/tally.js';
import { Engine } from '../../engine/engine.js';
import { together, type Work } from '../../passes/drive.js';
import { MAX_FIXED_OPTIMUM_ITEMS, SetCounts } from '../fixed-optimum.js';
import type { FixedOrder } from '../greedy.js';
import { proveDynamic } from './dynamic-bound.js';
import { passesFor, proveUnserved } from './fixed-bound.js';
import type { Outline } from './machine.js';
import { countRequests, refineOrder } from './order.js';

export interface StreamedBounds {
  fixed: FixedOrder;
  /** No fixed order costs less. */
  lowerBound: number;
  /** Around the optimum that may reorder. The upper one is the cost of a real solution. */
  dynamic?: { lower: number; upper: number };
}

/** The first request is served from the initial order. Then the list goes to the fixed one, and stays. */
export function costFromStart(initial: Uint32Array, fixed: FixedOrder, firstRequest: Uint32Array): number {
  const wanted = new Set(firstRequest);
  const rankIn = (order: Uint32Array): number => order.findIndex((item) => wanted.has(item));
  return fixed.cost + rankIn(initial) - rankIn(fixed.order) + countInversions(initial, fixed.order, initial.length);
}

function* exactOrder(n: number): Work<FixedOrder> {
  const counts = new SetCounts(n);
  yield { name: 'fixed order', take: (batch) => counts.add(batch) };
  return counts.solve();
}

/**
 * Move-To-Front that sees one request ahead, and so makes each move before the request instead of after it. The swaps
 * then cost what the access saves, so only the first request, before which nothing can move, pays for both.
 */
function* moveEarly({ n, order }: Outline): Work<{ cost: number; firstRequest: Uint32Array }> {
  const engine = new Engine(n, { policy: 'mtf-first', order });
  let firstRequest: Uint32Array | undefined;
  let firstMove = 0;
  try {
    yield {
      name: 'dynamic bounds',
      take(batch) {
        if (!firstRequest && batch.offsets.length > 1) {
          firstRequest = requestAt(batch, 0).slice();
          firstMove = firstRequest.reduce((least, item) => Math.min(least, engine.position(item)), n) - 1;
        }
        engine.serveBatch(batch);
      },
    };
    return { cost: engine.totals.access + firstMove, firstRequest: firstRequest as Uint32Array };
  } finally {
    engine.dispose();
  }
}

/** The input must have a request. */
export function* streamedBounds(outline: Outline, effort: number, dynamic: boolean): Work<StreamedBounds> {
  const counts = yield* countRequests(outline);
  function* onFixedOrders(): Work<StreamedBounds> {
    if (outline.n <= MAX_FIXED_OPTIMUM_ITEMS) {
      const fixed = yield* exactOrder(outline.n);
      return { fixed, lowerBound: fixed.cost };
    }
    const passes = Math.max(1, passesFor(outline, effort));
    const [leastUnserved, fixed] = yield* together([
      proveUnserved(outline, counts, passes),
      refineOrder(outline, counts, passes),
    ]);
    return { fixed, lowerBound: exactSum(leastUnserved) };
  }
  if (!dynamic) return yield* onFixedOrders();

  const [bounds, leastCost, early] = yield* together([
    onFixedOrders(),
    proveDynamic(outline, counts),
    moveEarly(outline),
  ]);
  const upper = Math.min(early.cost, costFromStart(outline.order, bounds.fixed, early.firstRequest));
  return { ...bounds, dynamic: { lower: exactSum(leastCost), upper } };
}
