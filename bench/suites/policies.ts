import { type Batch, Engine, type Move } from 'mssc';
import { greedy } from 'mssc/offline';
import { POLICIES } from 'mssc/policies';
import { generate, joinBatches } from 'mssc/workloads';
import { cycling, slice } from '../contenders.js';
import { millisecondsOf, table, times } from '../format.js';
import { race } from '../race.js';

const REPLAYED_REQUESTS = 100;

/** The ns that literal arrays take just to make the moves of the next requests: less than any whole policy on them. */
function literalNanoseconds(engine: Engine, { items, offsets }: Batch): number {
  const itemAt = engine.order();
  const indexOf = new Uint32Array(itemAt.length);
  for (let i = 0; i < itemAt.length; i++) indexOf[itemAt[i]] = i;
  const moves: Move[] = [];
  for (let t = 0; t < REPLAYED_REQUESTS; t++)
    moves.push(...engine.step(items.subarray(offsets[t], offsets[t + 1])).fetched);
  const move = ({ item, to }: Move): void => {
    const direction = Math.sign(to - 1 - indexOf[item]);
    for (let i = indexOf[item]; i !== to - 1; i += direction) {
      itemAt[i] = itemAt[i + direction];
      indexOf[itemAt[i]] = i;
    }
    itemAt[to - 1] = item;
    indexOf[item] = to - 1;
  };
  const milliseconds = millisecondsOf(() => moves.forEach(move));
  if (engine.order().some((item, i) => item !== itemAt[i]))
    throw new Error('The literal arrays ended in another order');
  return moves.length === 0 ? NaN : (1e6 * milliseconds) / REPLAYED_REQUESTS;
}

export function policies(): void {
  const row = table('Every policy, on uniform requests of 4 items', [
    'policy'.padStart(15),
    'n',
    'ns a request',
    'vs literal',
  ]);
  for (const { name, policy, maxItems } of POLICIES) {
    const inKernel = typeof policy === 'string';
    const n = Math.min(inKernel ? 1e6 : 100, maxItems);
    const trace = joinBatches(generate('uniform', { n, requests: inKernel ? 4e6 : 1e4 }));
    const engine = new Engine(n, { policy, r: 4 });
    const contender = cycling(name, trace, inKernel ? 2048 : 4, (first, end) =>
      engine.serveBatch(slice(trace, first, end)),
    );
    const nanoseconds = race([contender], 1.5)[name];
    const fresh = joinBatches(generate('uniform', { n, requests: REPLAYED_REQUESTS, seed: 2 }));
    row(name, n, nanoseconds, inKernel ? times(literalNanoseconds(engine, fresh) / nanoseconds) : '');
  }
  const offlineRow = table('Greedy with its lower bound, on 10,000,000 requested items at n = 1,000,000', [
    'workload',
    'ms',
  ]);
  for (const kind of ['zipf', 'uniform'] as const) {
    const trace = joinBatches(generate(kind, { n: 1e6, requests: 2.5e6 }));
    offlineRow(
      kind,
      millisecondsOf(() => greedy({ n: 1e6, trace })),
    );
  }
}
