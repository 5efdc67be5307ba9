// Simulated visitors. Each wants one request of the trace, looks down the page until patience runs out, and clicks every
// wanted item on the way.
import { requestAt, requestCount } from '../core/batch.js';
import { DEFAULT_SEED, Random } from '../core/random.js';
import type { Batch } from '../core/types.js';
import type { Engine } from '../engine/engine.js';
import { stretchEnds } from './measure.js';

export interface Visitors {
  /** How many items a visitor is shown. */
  page: number;
  /** The chance that a visitor looks at one more item. */
  patience: number;
}

export interface Served {
  /** The visitors who found an item that they wanted. */
  served: number;
  /** Those as a share of all visitors. */
  share: number;
  /** At most 100 stretches of the visitors: the visitor who ends each, and the share served in it. */
  overTime: { visitor: number; share: number }[];
}

/** A share of fewer visitors is mostly noise. */
const LEAST_STRETCH = 200;

/** The visitors' draws do not depend on the list, so all policies meet the same ones. */
export function simulateVisitors(
  engine: Engine,
  trace: Batch,
  { page, patience, warmup, seed = DEFAULT_SEED }: Visitors & { warmup: number; seed?: number },
  isToldBaskets: boolean,
): Served {
  const random = new Random(seed, 'visitors');
  const lastWantedBy = new Int32Array(engine.size).fill(-1);
  const isServed = (visitor: number): boolean => {
    const basket = requestAt(trace, visitor);
    for (const item of basket) lastWantedBy[item] = visitor;
    const shown = engine.top(page);
    const clicked: number[] = [];
    let place = 0;
    do if (lastWantedBy[shown[place]] === visitor) clicked.push(shown[place]);
    while (++place < shown.length && random.word() >>> 0 < patience * 2 ** 32);
    if (isToldBaskets) engine.serve(basket);
    else engine.visit(shown, clicked);
    return clicked.length > 0;
  };

  let visitor = 0;
  while (visitor < warmup) isServed(visitor++);
  const counted = requestCount(trace) - warmup;
  let served = 0;
  const overTime = stretchEnds(counted, LEAST_STRETCH).map((end) => {
    const [first, before] = [visitor, served];
    while (visitor < warmup + end) served += Number(isServed(visitor++));
    return { visitor, share: (served - before) / (visitor - first) };
  });
  return { served, share: served / counted, overTime };
}
