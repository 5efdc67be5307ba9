import { defineConfig } from 'vitest/config';

const shared = {
  testTimeout: 120_000,
  hookTimeout: 600_000,
  execArgv: ['--expose-gc'],
  // The tests run the built package as Node loads it.
  server: { deps: { external: [/\/dist\//] } },
};

export default defineConfig({
  test: {
    maxWorkers: '100%',
    projects: [
      { test: { ...shared, name: 'node', include: ['test/**/*.test.ts'], exclude: ['test/{large,runtimes}/**'] } },
      { test: { ...shared, name: 'large', include: ['test/large/*.test.ts'] } },
      { test: { ...shared, name: 'runtimes', include: ['test/runtimes/*.test.ts'], fileParallelism: false } },
    ],
  },
});
