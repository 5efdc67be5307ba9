import { join } from 'node:path';
import { node } from '../command.js';
import { table, times } from '../format.js';
import type { Settings } from '../settings.js';

interface Range {
  low: number;
  high: number;
}

const CALL = 'compare --workload zipf --n 1e6 --policies dlm,mtf-first';
/** A build that cannot stream needs gigabytes for this many. */
const MOST_HELD_REQUESTS = 5e7;

function textOf(range?: Range): string {
  return range ? `${range.low.toFixed(2)} to ${range.high.toFixed(2)}` : '';
}

export function stream({ full, against }: Settings): void {
  const row = table(`\`mssc ${CALL}\`, and DLM's ratios. The other build holds the input`, [
    'requests'.padStart(13),
    'flags'.padStart(18),
    'seconds',
    'memory, MB',
    'static ratio'.padStart(14),
    'dynamic ratio',
    'vs other',
  ]);
  const calls: [requests: number, flags: string[]][] = [
    [5e6, ['--dynamic']],
    [5e6, ['--stream', '--dynamic']],
    [5e6, ['--stream']],
    [5e7, ['--stream']],
  ];
  if (full) calls.push([1e9, ['--stream']]);
  for (const [requests, flags] of calls) {
    const runIn = (root: string, own: string[]) =>
      node(join(root, 'dist/cli/main.js'), ...CALL.split(' '), '--json', '--requests', `${requests}`, ...own);
    const { seconds, megabytes, output } = runIn('.', flags);
    const held = flags.filter((flag) => flag !== '--stream');
    const other = against && requests <= MOST_HELD_REQUESTS ? runIn(against, held).seconds : NaN;
    const [{ ratio, dynamicRatio }] = JSON.parse(output).results;
    row(requests, flags.join(' '), seconds, megabytes, textOf(ratio), textOf(dynamicRatio), times(other / seconds));
  }
}
