// The offline side of an input that is never held. It takes memory by the number of items alone.
import { ranksOf, requestAt } from '../../core/batch.js';
import { countInversions } from '../../core/inversions.js';
import { exactSum } from '../../core/tally.js';
import { Engine } from '../../engine/engine.js';
import { eachPass, together, type Work } from '../../passes/drive.js';
import { MAX_FIXED_OPTIMUM_ITEMS, SetCounts } from '../fixed-optimum.js';
import type { FixedOrder } from '../greedy.js';
import { reduceBy, servingRank } from '../need/reduce.js';
import { proveDynamic } from './dynamic-bound.js';
import { passesFor, proveUnserved } from './fixed-bound.js';
import type { Outline } from './machine.js';
import { type Counts, countRequests, refineOrder, withCost } from './order.js';
import { byFallingKey } from './sort.js';

export interface StreamedBounds {
  fixed: FixedOrder;
  /** No fixed order costs less. */
  lowerBound: number;
  /** Around the optimum that may reorder. The upper one is the cost of a real solution. */
  dynamic?: { lower: number; upper: number };
}

/** The first request is served from the initial order. Then the list goes to the fixed one, and stays. */
export function costFromStart(initial: Uint32Array, fixed: FixedOrder, firstRequest: Uint32Array, need = 1): number {
  const rankIn = (order: Uint32Array): number => servingRank(firstRequest, ranksOf(order), need);
  return fixed.cost + rankIn(initial) - rankIn(fixed.order) + countInversions(initial, fixed.order, initial.length);
}

function* exactOrder({ n, need }: Outline): Work<FixedOrder> {
  const counts = new SetCounts(n, need);
  yield { name: 'fixed order', take: (batch) => counts.add(batch) };
  return counts.solve();
}

/**
 * Move-To-Front that sees one request ahead, and so makes each move before the request instead of after it. The swaps
 * then cost what the access saves, so only the first request, before which nothing can move, pays for both.
 * With a need above 1 that is not so, and the moves are made afterwards.
 */
function* moveEarly({ n, order, need }: Outline): Work<{ cost: number; firstRequest: Uint32Array }> {
  const engine = new Engine(n, { policy: 'mtf-first', order, need });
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
    const { access, total } = engine.totals;
    return { cost: need ? total : access + firstMove, firstRequest: firstRequest as Uint32Array };
  } finally {
    engine.dispose();
  }
}

/** How the passes see an input, and the order that they find. */
interface View {
  counts: Counts;
  /** The work on an input with a need of 1, which bounds the true one from below. */
  onReduced<Result>(work: Work<Result>): Work<Result>;
  findOrder(leastRounds: number): Work<FixedOrder>;
}

/** With a need above 1, the order is by the number of requests, and it reduces them. It pays the same on either input. */
export function* viewOf(outline: Outline): Work<View> {
  const { need } = outline;
  const counts = yield* countRequests(outline);
  if (!need) return { counts, onReduced: (work) => work, findOrder: (rounds) => refineOrder(outline, counts, rounds) };
  const order = byFallingKey(counts.requested);
  const ranks = ranksOf(order);
  const onReduced: View['onReduced'] = (work) =>
    eachPass(work, function* ({ name, take }) {
      yield { name, take: (batch) => take(reduceBy(ranks, batch, need)) };
    });
  return {
    counts: yield* onReduced(countRequests(outline)),
    onReduced,
    findOrder: () => onReduced(withCost(outline, order)),
  };
}

/** The input must have a request. */
export function* streamedBounds(outline: Outline, effort: number, dynamic: boolean): Work<StreamedBounds> {
  const { counts, onReduced, findOrder } = yield* viewOf(outline);
  function* onFixedOrders(): Work<StreamedBounds> {
    if (outline.n <= MAX_FIXED_OPTIMUM_ITEMS) {
      const fixed = yield* exactOrder(outline);
      return { fixed, lowerBound: fixed.cost };
    }
    const passes = Math.max(1, passesFor(outline, effort));
    const [leastUnserved, fixed] = yield* together([
      onReduced(proveUnserved(outline, counts, passes)),
      findOrder(passes),
    ]);
    return { fixed, lowerBound: exactSum(leastUnserved) };
  }
  if (!dynamic) return yield* onFixedOrders();

  const [bounds, leastCost, early] = yield* together([
    onFixedOrders(),
    onReduced(proveDynamic(outline, counts)),
    moveEarly(outline),
  ]);
  const upper = Math.min(early.cost, costFromStart(outline.order, bounds.fixed, early.firstRequest, outline.need));
  return { ...bounds, dynamic: { lower: exactSum(leastCost), upper } };
}
