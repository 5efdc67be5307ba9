import Benchmark from 'benchmark';
import type { Contender } from './contenders.js';

const ROUNDS = 5;

/**
 * The mean nanoseconds that each contender takes for a request. They take turns, in several rounds, so that a slow
 * spell of the machine falls on all of them. A mean, unlike a median, includes the compactions.
 */
export function race(contenders: Contender[], secondsEach: number): Record<string, number> {
  const nanoseconds = Object.fromEntries(contenders.map(({ name }) => [name, 0]));
  globalThis.gc?.();
  // Round 0 warms up.
  for (let round = 0; round <= ROUNDS; round++) {
    for (const { name, requests, run } of contenders) {
      const benchmark = new Benchmark(name, () => run(), {
        minSamples: 2,
        minTime: 0.02,
        maxTime: secondsEach / ROUNDS,
      }).run();
      if (benchmark.error) throw benchmark.error;
      if (round > 0) nanoseconds[name] += (1e9 * benchmark.stats.mean) / requests / ROUNDS;
    }
  }
  return nanoseconds;
}
