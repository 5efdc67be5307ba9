import { Engine } from 'mssc';
import { generate, joinBatches } from 'mssc/workloads';
import { type Case, coldRatio, contendersFor, cycling, slice } from '../contenders.js';
import { table, times } from '../format.js';
import { race } from '../race.js';
import type { Settings } from '../settings.js';

export function casesFor(ns: number[], sizes: Case['size'][]): Case[] {
  return sizes.flatMap((size) => ns.flatMap((n) => (['zipf', 'uniform'] as const).map((kind) => ({ n, kind, size }))));
}

export function ratioTable(title: string): (benchmark: Case, nanoseconds: Record<string, number>) => void {
  const head = [
    'size',
    'n',
    'workload',
    'serveBatch',
    'serve',
    'Fenwick',
    'vs Fenwick',
    'vs literal',
    'both cold',
    'vs js-sdsl',
    'serve vs Fenwick',
  ];
  const row = table(`${title}: ns a request, and how many times as fast serveBatch is`, head);
  return ({ size, n, kind }, ns) => {
    const ratios = ['Fenwick', 'literal', 'cold', 'js-sdsl'].map((name) =>
      times(name === 'cold' ? ns.cold : ns[name] / ns.serveBatch),
    );
    row([size].flat().join('-'), n, kind, ns.serveBatch, ns.serve, ns.Fenwick, ...ratios, times(ns.Fenwick / ns.serve));
  };
}

function largeRequests(): void {
  const row = table('Large requests at n = 1,000,000, uniform', ['size', 'ns an id']);
  for (const size of [100, 1000, 10_000, 100_000]) {
    const trace = joinBatches(generate('uniform', { n: 1e6, size, requests: 4e6 / size }));
    const engine = new Engine(1e6);
    const contender = cycling('dlm', trace, 1e5 / size, (first, end) => engine.serveBatch(slice(trace, first, end)));
    row(size, race([contender], 0.5).dlm / size);
  }
}

export function kernel({ full }: Settings): void {
  const row = ratioTable('DLM');
  for (const benchmark of full ? casesFor([1e2, 1e4, 1e6, 1e7], [4, 1, 16, [1, 16]]) : casesFor([1e2, 1e4, 1e6], [4])) {
    // The longest lists need the longest runs, to get through a compaction.
    const seconds = benchmark.n === 1e7 && benchmark.size === 4 ? 4 : 0.75;
    row(benchmark, { ...race(contendersFor(benchmark, true), seconds), cold: coldRatio(benchmark) });
  }
  if (full) largeRequests();
}
