// What researchers run besides DLM on requests of four: short requests, and a policy class of their own.
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { EngineOptions, PolicyClass } from 'mssc';
import { generate, joinBatches } from 'mssc/workloads';
import { importBuild } from '../builds.js';
import { cycling, slice } from '../contenders.js';
import { table, times } from '../format.js';
import { race } from '../race.js';
import type { Settings } from '../settings.js';

const REQUESTS = 2 ** 21;
const WARM_UP_REQUESTS = 2 ** 18;

/** Each build gets a class of its own, so that neither's calls are slowed by the other's. */
async function dlmClass(build: number): Promise<PolicyClass> {
  const { default: PowerDlm } = await import(`${pathToFileURL(resolve('examples/power-dlm.mjs'))}?${build}`);
  return class extends PowerDlm {
    constructor() {
      super({ parameters: {} });
    }
  } as unknown as PolicyClass;
}

export async function experiments({ against }: Settings): Promise<void> {
  const roots = against ? ['.', against] : ['.'];
  const builds = await Promise.all(roots.map((root) => importBuild(root)));
  const classes = await Promise.all(roots.map((_, build) => dlmClass(build)));
  const row = table('serveBatch on Zipf requests', ['policy'.padStart(14), 'size', 'n', 'ns a request', 'vs other']);
  const cases: [name: string, size: number, optionsFor: (build: number) => EngineOptions][] = [
    ['dlm', 1, () => ({})],
    ['mtf-first', 1, () => ({ policy: 'mtf-first' })],
    ['dlm', 2, () => ({})],
    ['dlm', 4, () => ({})],
    ['DLM as a class', 4, (build) => ({ policy: classes[build] })],
  ];
  for (const [name, size, optionsFor] of cases) {
    for (const n of [1e4, 1e6]) {
      const trace = joinBatches(generate('zipf', { n, size, requests: REQUESTS }));
      const rest = slice(trace, WARM_UP_REQUESTS, REQUESTS);
      const contenders = builds.map(({ Engine }, build) => {
        const engine = new Engine(n, optionsFor(build));
        engine.serveBatch(slice(trace, 0, WARM_UP_REQUESTS));
        return cycling(String(build), rest, 8192, (first, end) => engine.serveBatch(slice(rest, first, end)));
      });
      const ns = race(contenders, 0.75);
      row(name, size, n, ns[0], times(ns[1] / ns[0]));
    }
  }
}
