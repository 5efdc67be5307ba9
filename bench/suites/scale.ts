import { mssc } from '../command.js';
import { table } from '../format.js';
import type { Settings } from '../settings.js';

export function scale({ full }: Settings): void {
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
