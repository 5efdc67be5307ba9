import { mssc } from '../command.js';
import { table, times } from '../format.js';

export function scale(full: boolean): void {
  const row = table('`mssc run --workload zipf`, 4 items a request', [
    'n',
    'requests'.padStart(13),
    'seconds',
    'serving, ns',
    'memory, MB',
  ]);
  const sizes = [
    [1e2, 1e7],
    [1e6, 1e7],
    [1e7, 1e7],
    [1e6, 1e8],
    ...(full
      ? [
          [1e7, 1e8],
          [5e7, 1e8],
          [1e6, 1e9],
        ]
      : []),
  ];
  for (const [n, requests] of sizes) {
    const { seconds, megabytes, output } = mssc(`run --workload zipf --n ${n} --requests ${requests} --json`);
    row(n, requests, seconds, (1e9 * JSON.parse(output).servingSeconds) / requests, megabytes);
  }
}

export function sweep(): void {
  const grid = 'sweep --policies dlm,mtf-first --inputs zipf,drift --n 1e3 --seeds 1-4 --requests 6e6';
  const seconds = [0, 0];
  for (const workers of [1, 2, 2, 1]) seconds[workers - 1] += mssc(`${grid} --workers ${workers}`).seconds / 2;
  table(`\`mssc ${grid}\``, ['1 worker, s', '2 workers, s', 'ratio'])(...seconds, times(seconds[0] / seconds[1]));
}
