import { type Command, InvalidArgumentError, Option } from 'commander';
import { ADVERSARIES } from '../../adversaries/index.js';
import { readWhole } from '../../files/input.js';
import { checkOutputs, STANDARD_OUTPUT, writeOutput } from '../../files/output.js';
import type { SweepReportOptions } from '../../report/index.js';
import type { Grid, SweepOptions, SweepResult } from '../../sweep/index.js';
import { WORKLOADS } from '../../workloads/recipe.js';
import { examples, integer, integers, words } from '../flags.js';
import { print, printJson, printTable, progress, warn } from '../terminal.js';

interface SweepFlags extends Partial<Grid>, Pick<SweepOptions, 'workers' | 'shard'>, SweepReportOptions {
  out?: string;
  merge?: string[];
  html?: string;
  json?: boolean;
}

function shard(text: string): SweepOptions['shard'] {
  const [, index, count] = /^(\d+)\/(\d+)$/.exec(text) ?? [];
  if (!count) throw new InvalidArgumentError('Expected I/N, such as 1/4.');
  return { index: Number(index), count: Number(count) };
}

// The pool, the statistics and the charts are loaded on use, so that the other commands start quickly.
async function gather(flags: SweepFlags): Promise<SweepResult> {
  const { openRowFile, parseRows } = await import('../../sweep/row-file.js');
  if (flags.merge)
    return { rows: flags.merge.flatMap((path) => parseRows(path, readWhole(path).toString(), warn)), failures: [] };
  const { policies, inputs = ['zipf'], n, r, divisors, seeds, requests, workers, shard } = flags;
  const { sweep } = await import('../../sweep/sweep.js');
  const file = flags.out === undefined ? undefined : openRowFile(flags.out, warn);
  return sweep(
    { policies, inputs, n, r, divisors, seeds, requests },
    { workers, shard, finished: file?.rows, onRow: file?.append, onProgress: progress('runs') },
  );
}

async function run(flags: SweepFlags): Promise<void> {
  // The summary always goes to standard output.
  checkOutputs([flags.out, flags.html, STANDARD_OUTPUT], flags.merge ?? flags.policies);
  const { rows, failures } = await gather(flags);
  for (const { run, message } of failures) {
    warn(`${run.policy} on ${run.input}, n = ${run.n}, r = ${run.r}, seed ${run.seed}, failed: ${message}`);
    process.exitCode = 1;
  }
  const summary = (await import('../../sweep/summary.js')).summarize(rows);
  if (flags.html !== undefined) {
    const { sweepReport } = await import('../../report/sweep.js');
    await writeOutput(flags.html, [sweepReport(summary, { x: flags.x, y: flags.y })]);
  }
  if (flags.json) return printJson({ summary, failures });
  const { SWEEP_NOTES, sweepTable } = await import('../../report/tables.js');
  printTable(sweepTable(summary));
  print('', ...SWEEP_NOTES);
}

export function addCommand(program: Command): void {
  const notWithMerge = ['policies', 'inputs', 'n', 'r', 'divisors', 'seeds', 'requests', 'workers', 'shard', 'out'];
  program
    .command('sweep')
    .description('run a grid of simulations on all cores')
    .option('--policies <a,b>', 'names or module paths (default: dlm)', words)
    .option('--inputs <a,b>', `of ${[...WORKLOADS, ...ADVERSARIES].join(', ')} (default: zipf)`, words)
    .option('--n <list>', 'such as 1e2,1e4 (default: 1000)', integers)
    .option('--r <list>', 'request sizes, such as 2-8,16 (default: 4)', integers)
    .option('--divisors <list>', 'values of c, for dlm and tight', integers)
    .option('--seeds <list>', 'such as 1-10 (default: 1)', integers)
    .option('--requests <count>', "for each run (default: 100000, or the adversary's own)", integer)
    .option('--workers <count>', 'threads (default: one for each core)', integer)
    .option('--shard <i/n>', 'run only part i of n, counting from 1', shard)
    .option('--out <file>', 'add a row for each run to this CSV or .jsonl file, and skip the runs that it has')
    .addOption(new Option('--merge <files...>', "run nothing: summarise these files' rows").conflicts(notWithMerge))
    .option('--json', 'print the summary as JSON')
    .option('--html <file>', 'write a report with charts')
    .addOption(new Option('--x <axis>', "the charts' horizontal axis").choices(['n', 'r']))
    .addOption(new Option('--y <axis>', "the charts' vertical axis").choices(['cost', 'ratio']))
    .addHelpText(
      'after',
      examples([
        'sweep --policies dlm,mtf-first --inputs zipf,drift --n 1e2,1e3,1e4 --seeds 1-5 --out runs.csv',
        'sweep --inputs tight --r 2-16 --html tight.html',
        'sweep --merge shard-*.csv',
      ]),
    )
    .action(run);
}
