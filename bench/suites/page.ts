import { Engine } from 'mssc';
import { generate, joinBatches } from 'mssc/workloads';
import { importBuild } from '../builds.js';
import { type Contender, cycling, slice } from '../contenders.js';
import { table, times } from '../format.js';
import { race } from '../race.js';
import type { Settings } from '../settings.js';

const PAGE = 20;
const REQUESTS = 2 ** 20;
const CALLS_A_RUN = 1024;
const WARM_UP_RUNS = 200;

/** Makes a call for each request in turn, round and round. */
function calling(name: string, requests: number[][], call: (request: number[]) => void): Contender {
  let t = 0;
  const run = (): void => {
    for (let i = 0; i < CALLS_A_RUN; i++) call(requests[t++ % requests.length]);
  };
  for (let i = 0; i < WARM_UP_RUNS; i++) run();
  return { name, requests: CALLS_A_RUN, run };
}

/** Each visitor clicks the shown items of a Zipf request of 4. The favourites start at the front, so most visits have a click. */
export async function page({ against }: Settings): Promise<void> {
  const other = against ? await importBuild(against) : undefined;
  const row = table('top(20) and a visit under page, in ns', [
    'n',
    'page',
    'serve under heat',
    'ratio',
    'in a batch',
    'ratio',
    'vs other',
  ]);
  for (const n of [1e3, 1e4, 1e5, 1e6]) {
    const trace = joinBatches(generate('zipf', { n, requests: REQUESTS }));
    const requests = Array.from({ length: REQUESTS }, (_, t) => [...trace.items.subarray(4 * t, 4 * t + 4)]);
    const counted = new Engine(n, { policy: 'frequency' });
    counted.serveBatch(trace);
    const order = counted.order();
    const [list, heat, batched] = (['page', 'heat', 'heat'] as const).map((policy) => new Engine(n, { policy, order }));
    const visitOn =
      (list: Engine) =>
      (wanted: number[]): void => {
        const shown = list.top(PAGE);
        const clicked: number[] = [];
        for (const item of wanted) if (shown.includes(item)) clicked.push(item);
        list.visit(shown, clicked);
      };
    const contenders = [
      calling('page', requests, visitOn(list)),
      ...(other ? [calling('other', requests, visitOn(new other.Engine(n, { policy: 'page', order })))] : []),
      calling('heat', requests, (request) => heat.serve(request)),
      cycling('batch', trace, CALLS_A_RUN, (first, end) => batched.serveBatch(slice(trace, first, end))),
    ];
    const ns = race(contenders, 3);
    row(n, ns.page, ns.heat, times(ns.page / ns.heat), ns.batch, times(ns.page / ns.batch), times(ns.other / ns.page));
  }
}
