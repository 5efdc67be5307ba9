import { appendFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { generate } from 'mssc/workloads';
import { inScratchFolder, mssc, node } from '../command.js';
import { median, table, times } from '../format.js';
import type { Settings } from '../settings.js';

const ROUNDS = 5;
const SWEPT = 'dlm,mtf-first,mtf-count,mtf-all';
const COMPARED = 'dlm,mtf-first,mtf-count,mae,frequency-first';

interface Output {
  requests: number;
  total?: number;
  servingSeconds?: number;
  results?: { total: number; requestsPerSecond: number }[];
  summary?: { cost: unknown; ratio: unknown }[];
}

function writeLines(path: string, head: string, requests: number, lineOf: (ids: number[], t: number) => string): void {
  writeFileSync(path, head);
  let done = 0;
  for (const { items, offsets } of generate('zipf', { n: 1e6, requests })) {
    const lines = Array.from(offsets.subarray(1), (end, t) => lineOf([...items.subarray(offsets[t], end)], done++));
    appendFileSync(path, lines.join(''));
  }
}

/** What two builds must agree on. */
function costsOf({ requests, total, results, summary }: Output): string {
  return JSON.stringify([
    requests,
    total,
    results?.map((one) => one.total),
    summary?.map((one) => [one.cost, one.ratio]),
  ]);
}

function servingSecondsOf({ requests, servingSeconds, results }: Output): number {
  return servingSeconds ?? results?.reduce((sum, one) => sum + requests / one.requestsPerSecond, 0) ?? NaN;
}

export function commands({ against }: Settings): Promise<void> {
  return inScratchFolder((folder) => {
    const [tiny, ids, text, long] = ['two-lines.txt', 'ids.txt', 'text.txt', 'long.csv'].map((name) =>
      join(folder, name),
    );
    writeFileSync(tiny, 'a b\nb c\n');
    mssc('generate zipf --n 1e6 --requests 1e7 --out', ids);
    writeLines(text, '', 4e6, (request) => `${request.map((id) => `sku-${id}`).join(' ')}\n`);
    writeLines(long, 'order,product,price\n', 2e6, (request, t) =>
      request.map((id) => `A${t},sku-${id},2.50\n`).join(''),
    );
    const calls: [call: string, file?: string][] = [
      ...['1e3', '1e6'].flatMap((n) =>
        ['zipf', 'uniform', 'drift'].map((kind): [string] => [`run --workload ${kind} --n ${n} --requests 5e7`]),
      ),
      ...['total', 'access'].map((objective): [string] => [
        `run --workload zipf --n 1e6 --requests 5e6 --policy auto --objective ${objective}`,
      ]),
      ['run', tiny],
      ['run', ids],
      ['inspect', ids],
      ['run', text],
      ['run --request order --item product', long],
      [`sweep --inputs zipf --n 1e5 --seeds 1-4 --requests 2e6 --policies ${SWEPT}`],
      [`compare --workload zipf --n 1e6 --requests 2e6 --policies ${COMPARED}`],
    ];
    const row = table(`Whole commands: the median of ${ROUNDS} turns`, [
      'command'.padStart(76),
      'seconds',
      'serving, s',
      'memory, MB',
      'vs other',
    ]);
    const bare = Array.from({ length: ROUNDS }, () => node('-e', ''));
    row('a bare Node', median(bare.map(({ seconds }) => seconds)), '', bare[0].megabytes, '');
    for (const [call, file] of calls) {
      const args = [...call.split(' '), '--json', ...(file ? [file] : [])];
      const turns = Array.from({ length: ROUNDS }, () => {
        const [ours, other] = ['.', against].map((root) =>
          root ? node(join(root, 'dist/cli/main.js'), ...args) : undefined,
        );
        const output: Output = JSON.parse(ours?.output as string);
        if (other && costsOf(JSON.parse(other.output)) !== costsOf(output))
          throw new Error(`The builds differ on ${call}`);
        return [ours?.seconds, servingSecondsOf(output), ours?.megabytes, other?.seconds].map(Number);
      });
      const [seconds, serving, megabytes, other] = [0, 1, 2, 3].map((i) => median(turns.map((turn) => turn[i])));
      const name = call.replace(/ --policies.*/, '') + (file ? ` ${file.slice(folder.length + 1)}` : '');
      row(name, seconds, Number.isNaN(serving) ? '' : serving, megabytes, times(other / seconds));
    }
  });
}
