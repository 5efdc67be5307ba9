import { cpus } from 'node:os';
import { Argument, program } from 'commander';
import { kernelBuild } from 'mssc';
import { browser } from './suites/browser.js';
import { kernel } from './suites/kernel.js';
import { policies } from './suites/policies.js';
import { ranker } from './suites/ranker.js';
import { readers } from './suites/readers.js';
import { scale, sweep } from './suites/scale.js';

const SUITES: Record<string, (full: boolean) => void | Promise<void>> = {
  kernel,
  policies,
  ranker,
  readers,
  scale,
  sweep,
  browser,
};

await program
  .name('npm run bench --')
  .addArgument(new Argument('[suites...]').choices(Object.keys(SUITES)).default(['kernel']))
  .option('--full', 'every size, which takes many minutes', false)
  .action(async (names: string[], { full }: { full: boolean }) => {
    console.log(
      `Node ${process.versions.node}, ${cpus().length} cores of ${cpus()[0]?.model}, ${kernelBuild()} kernel. All data is synthetic.`,
    );
    for (const name of names) await SUITES[name](full);
  })
  .parseAsync();
