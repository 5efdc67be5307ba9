import type { ReadOptions } from '../options.js';
import type { Report, TestCase } from './junit.js';

const MOST_SAMPLE_TESTS = 20_000;

/** What the test reports of a trace show when they are taken together. */
export class ReportHistory {
  nameless = 0;
  retried = 0;
  /** Two tests of one request that have one name. */
  twins: [TestCase, TestCase] | undefined;
  /** The reports with a failure in the first build that had one, on which advice is tried. */
  sample: TestCase[][] = [];
  readonly #isByBuild: boolean;
  #sampleTests = 0;
  /** Of the folder in hand: its tests by id and by name, and how many of its reports brought new ones, or old ones. */
  #build: string | undefined;
  readonly #ids = new Set<string>();
  readonly #byName = new Map<string, TestCase>();
  #parts = 0;
  #reruns = 0;
  #splitBuild: { build: string; reports: number } | undefined;

  constructor({ request = [] }: ReadOptions) {
    this.#isByBuild = [request].flat().join().toLowerCase() === 'build';
  }

  /** A folder whose reports each have tests of their own, as the parts of one run do. */
  get splitBuild(): { build: string; reports: number } | undefined {
    const isSplit = this.#parts > 1 && this.#reruns === 0;
    return this.#splitBuild ?? (isSplit ? { build: this.#build as string, reports: this.#parts } : undefined);
  }

  add({ tests, nameless, retried }: Report): void {
    this.nameless += nameless;
    this.retried += retried;
    if (tests.length === 0) return;
    if (tests[0].build !== this.#build) this.#startBuild(tests[0].build);
    if (tests.some(({ id }) => this.#ids.has(id))) this.#reruns++;
    else this.#parts++;
    if (!this.#isByBuild) this.#byName.clear();
    for (const test of tests) {
      const namesake = this.#byName.get(test.test);
      if (namesake && namesake.id !== test.id) this.twins ??= [namesake, test];
      this.#byName.set(test.test, test);
      this.#ids.add(test.id);
    }
    const hasFailure = tests.some(({ status }) => status === 'failed');
    const isOfSample = this.sample.length === 0 || this.sample[0][0].build === this.#build;
    if (!hasFailure || !isOfSample || this.#sampleTests > MOST_SAMPLE_TESTS) return;
    this.#sampleTests += tests.length;
    this.sample.push(tests);
  }

  #startBuild(build: string): void {
    this.#splitBuild = this.splitBuild;
    this.#build = build;
    this.#parts = this.#reruns = 0;
    this.#ids.clear();
    this.#byName.clear();
  }
}
