import { createServer } from 'vite';
import { launchChromium } from '../chromium.js';
import type { Case } from '../contenders.js';
import type { Settings } from '../settings.js';
import { casesFor, ratioTable } from './kernel.js';

/** Runs in the page. The benchmark package needs Node, so this takes the same turns with a plain clock. */
async function raceInPage([benchmark, milliseconds]: [Case, number]): Promise<Record<string, number>> {
  const path = '/build/bench/contenders.js';
  const { contendersFor, coldRatio }: typeof import('../contenders.js') = await import(path);
  const sums = contendersFor(benchmark, false).map((contender) => ({ ...contender, served: 0, spent: 0 }));
  for (let round = 0; round <= 5; round++) {
    for (const sum of sums) {
      const started = performance.now();
      let served = 0;
      for (; performance.now() - started < milliseconds; served += sum.requests) sum.run();
      if (round > 0)
        Object.assign(sum, { served: sum.served + served, spent: sum.spent + performance.now() - started });
    }
  }
  const means = Object.fromEntries(sums.map(({ name, served, spent }) => [name, (1e6 * spent) / served]));
  return { ...means, cold: coldRatio(benchmark) };
}

export async function browser({ full }: Settings): Promise<void> {
  const optimizeDeps = { noDiscovery: true };
  const server = await createServer({
    logLevel: 'error',
    optimizeDeps,
    server: { host: '127.0.0.1', watch: null, hmr: false },
  });
  await server.listen();
  const chromium = await launchChromium();
  try {
    const row = ratioTable(`DLM in Chromium ${chromium.version()}`);
    for (const benchmark of casesFor(full ? [1e2, 1e4, 1e6, 1e7] : [1e2, 1e4, 1e6], [4])) {
      const page = await chromium.newPage();
      await page.goto(`${server.resolvedUrls?.local[0]}package.json`);
      row(benchmark, await page.evaluate(raceInPage, [benchmark, benchmark.n === 1e7 ? 800 : 200] as [Case, number]));
      await page.close();
    }
  } finally {
    await chromium.close();
    await server.close();
  }
}
