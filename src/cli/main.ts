#!/usr/bin/env node
import { readFileSync } from 'node:fs';
import { Command, CommanderError } from 'commander';
import { printable } from '../core/text.js';
import { addAttack } from './commands/attack.js';
import { addAudit } from './commands/audit.js';
import { addCompare } from './commands/compare.js';
import { addGenerate } from './commands/generate.js';
import { addInspect } from './commands/inspect.js';
import { addRun } from './commands/run.js';
import { addSweep } from './commands/sweep.js';
import { examples } from './flags.js';
import { stopProgress } from './terminal.js';

const BAD_DATA = 1;
const WRONG_CALL = 2;

/** The library refuses an argument with a RangeError, and here the arguments are the flags. */
function exitCodeFor(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : WRONG_CALL;
  return error instanceof RangeError && !/^Out of memory|allocation failed/.test(error.message) ? WRONG_CALL : BAD_DATA;
}

process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  // A reader such as `head` has all that it wants.
  if (error.code === 'EPIPE') process.exit();
  console.error(`mssc: Cannot write the output: ${error.message}`);
  process.exit(BAD_DATA);
});

const { version } = JSON.parse(readFileSync(new URL('../../package.json', import.meta.url), 'utf8'));
const program = new Command('mssc')
  .description('Keep a list in a good order while requests arrive, each a set of items any one of which will do.')
  .version(version)
  .exitOverride()
  .configureOutput({ outputError: (text, write) => write(text.split('\n').map(printable).join('\n')) })
  .addHelpText(
    'after',
    examples([
      'run baskets.txt',
      'run --workload zipf --n 1e6 --requests 1e7',
      'compare baskets.txt --html report.html',
      'run --help',
    ]),
  );
for (const add of [addRun, addInspect, addCompare, addGenerate, addAttack, addAudit, addSweep]) add(program);

try {
  await program.parseAsync();
} catch (error) {
  stopProgress();
  if (!(error instanceof CommanderError))
    console.error(`mssc: ${printable(error instanceof Error ? error.message : String(error))}`);
  process.exitCode = exitCodeFor(error);
}
