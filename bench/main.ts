import { cpus } from 'node:os';
import { Argument, program } from 'commander';
import { kernelBuild } from 'mssc';
import type { Settings } from './settings.js';
import { browser } from './suites/browser.js';
import { commands } from './suites/commands.js';
import { experiments } from './suites/experiments.js';
import { kernel } from './suites/kernel.js';
import { native } from './suites/native.js';
import { need } from './suites/need.js';
import { page } from './suites/page.js';
import { auto, policies } from './suites/policies.js';
import { ranker } from './suites/ranker.js';
import { readers } from './suites/readers.js';
import { scale } from './suites/scale.js';
import { postgres, store } from './suites/store.js';
import { stream } from './suites/stream.js';

const SUITES: Record<string, (settings: Settings) => void | Promise<void>> = {
  commands,
  kernel,
  native,
  experiments,
  policies,
  auto,
  page,
  need,
  ranker,
  store,
  postgres,
  readers,
  scale,
  stream,
  browser,
};

await program
  .name('npm run bench --')
  .addArgument(new Argument('[suites...]').choices(Object.keys(SUITES)).default(['kernel']))
  .option('--full', 'every size, which takes many minutes', false)
  .option('--against <folder>', 'another built checkout, which most suites then measure too')
  .action(async (names: string[], settings: Settings) => {
    console.log(
      `Node ${process.versions.node}, ${cpus().length} cores of ${cpus()[0]?.model}, ${kernelBuild()} kernel. All data is synthetic.`,
    );
    for (const name of names) await SUITES[name](settings);
  })
  .parseAsync();
