import { basename } from 'node:path';
import type { Command } from 'commander';
import { ArgumentError } from '../../core/errors.js';
import type { Need } from '../../core/need.js';
import { expandInputs } from '../../files/expand.js';
import { checkOutputs, STANDARD_OUTPUT, writeOutput } from '../../files/output.js';
import { loadPolicy, loadTuning, modulePaths, type NamedTuning } from '../../files/policy-module.js';
import { checkStreamable } from '../../offline/streamed/machine.js';
import { compareOnAllCores } from '../comparing/index.js';
import { writeFigure } from '../figure.js';
import {
  addInputFlags,
  addTuningFlags,
  decimal,
  examples,
  type InputFlags,
  integer,
  needOption,
  POLICY_HELP,
  words,
} from '../flags.js';
import { initialFile, openInput } from '../input/index.js';
import { print, printJson, printTable } from '../terminal.js';

interface CompareFlags extends InputFlags, NamedTuning {
  policies?: string[];
  warmup?: number;
  need?: Need;
  stream?: boolean;
  dynamic?: boolean;
  boundEffort?: number;
  page?: number;
  patience?: number;
  json?: boolean;
  csv?: string | true;
  html?: string;
  svg?: string;
}

async function run(names: string[], flags: CompareFlags): Promise<void> {
  const files = await expandInputs(names);
  const { warmup, seed, dynamic, boundEffort, page, patience, html, svg } = flags;
  const csv = flags.csv === true ? STANDARD_OUTPUT : flags.csv;
  if (files.length === 0 && !flags.workload && typeof flags.csv === 'string') {
    throw new ArgumentError(`--csv took ${flags.csv} as the file to write: put the trace before it`);
  }
  checkOutputs(
    [csv, html, svg, flags.json ? STANDARD_OUTPUT : undefined],
    [...files, initialFile(flags), ...modulePaths(flags.policies, flags.candidates)],
  );
  const policies = flags.policies && (await Promise.all([...new Set(flags.policies)].map(loadPolicy)));
  const tuning = await loadTuning(flags);
  if (flags.requests && page === undefined) checkStreamable(flags.requests);
  const input = await openInput(files, flags);
  const comparison = await compareOnAllCores(
    input,
    { policies, warmup, seed, dynamic, boundEffort, page, patience, ...tuning },
    flags,
  );

  // Loaded only here, since the libraries behind them would slow every command's start.
  const { comparisonCsv, viewOf } = await import('../../report/view.js');
  if (html !== undefined) {
    const { comparisonReport } = await import('../../report/comparison.js');
    await writeOutput(html, [comparisonReport(comparison, `Policies compared on ${basename(input.title)}`)]);
  }
  const { scope, table, notes, overTime } = viewOf(comparison);
  if (svg !== undefined)
    await writeFigure(svg, [overTime], input.title, 'need' in comparison ? comparison.need : undefined);
  if (csv !== undefined) await writeOutput(csv, [comparisonCsv(comparison)]);
  if ([csv, html, svg].includes(STANDARD_OUTPUT)) return;
  if (flags.json) return printJson(comparison);
  print(`${input.title}: ${scope}`, '');
  printTable(table);
  print('', ...notes);
}

export function addCommand(program: Command): void {
  const command = program
    .command('compare')
    .description('run many policies and the offline optima on one trace')
    .option('--policies <a,b>', 'from the list below (default: those that are quick at this size)', words)
    .option('--stream', 'read the input a few times instead of holding it: for a long one, in constant memory')
    .option('--dynamic', 'also give the ratio to the optimum that may reorder, as a range')
    .option(
      '--bound-effort <units>',
      'work for tighter bounds: a unit takes a second or a few, and longer with --dynamic (default: 1)',
      integer,
    )
    .option(
      '--page <items>',
      'show this many items to simulated visitors, and tell the policies only their clicks',
      integer,
    )
    .option(
      '--patience <chance>',
      'with --page: the chance that a visitor looks at one more item (default: 0.9)',
      decimal,
    )
    .addOption(needOption().conflicts('page'))
    .option('--warmup <requests>', 'leave the first requests out of the figures', integer);
  addTuningFlags(command, 'what to rank and chart by, and what auto aims at')
    .option('--json', 'print JSON')
    .option('--csv [file]', 'write CSV, to standard output if no file is named')
    .option('--html <file>', 'write a report with charts')
    .option('--svg <file>', 'write a figure of the cost over time');
  addInputFlags(command)
    .addHelpText('after', POLICY_HELP)
    .addHelpText(
      'after',
      examples([
        'compare baskets.txt --html report.html',
        'compare --workload zipf --n 1e6 --requests 1e9 --stream --policies dlm,mtf-first',
        'compare baskets.txt --page 20 --initial shuffle',
        'compare --workload drift --policies dlm,frequency-first,./mine.js --warmup 1e4',
      ]),
    )
    .action(run);
}
