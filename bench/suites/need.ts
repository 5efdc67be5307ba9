import { Engine } from 'mssc';
import { generate, joinBatches } from 'mssc/workloads';
import { importBuild } from '../builds.js';
import { cycling, slice } from '../contenders.js';
import { table, times } from '../format.js';
import { race } from '../race.js';
import type { Settings } from '../settings.js';

const IDS = 2 ** 22;
const BATCH = 8192;

/** DLM on batches of Zipf requests. Each need has its own list, and so its own costs. */
export async function need({ against }: Settings): Promise<void> {
  const other = against ? await importBuild(against) : undefined;
  const row = table('DLM by need, in ns for a request', ['n', 'size', '1', '2', 'ratio', 'all', 'ratio', '1 vs other']);
  for (const n of [1e3, 1e6]) {
    for (const size of [2, 4, 16]) {
      const trace = joinBatches(generate('zipf', { n, size, requests: IDS / size }));
      const lists = {
        one: new Engine(n),
        two: new Engine(n, { need: 2 }),
        all: new Engine(n, { need: 'all' }),
        ...(other && { other: new other.Engine(n) }),
      };
      const contenders = Object.entries(lists).map(([name, list]) =>
        cycling(name, trace, BATCH, (first, end) => list.serveBatch(slice(trace, first, end))),
      );
      const ns = race(contenders, 1);
      row(n, size, ns.one, ns.two, times(ns.two / ns.one), ns.all, times(ns.all / ns.one), times(ns.other / ns.one));
    }
  }
}
