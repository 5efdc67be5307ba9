import { appendFileSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { generate } from 'mssc/workloads';
import { type Finished, inScratchFolder, mssc, node } from '../command.js';
import { table, times } from '../format.js';
import type { Settings } from '../settings.js';
import { timeExports } from './exports.js';

const FILE_BYTES = 1e8;
const ROUNDS = 3;

function writeTrace(path: string, n: number, lineOf: (request: Uint32Array) => string): void {
  writeFileSync(path, '');
  for (const { items, offsets } of generate('zipf', { n, size: [1, 16], requests: 1e9 })) {
    appendFileSync(
      path,
      Array.from(offsets.subarray(1), (end, t) => `${lineOf(items.subarray(offsets[t], end))}\n`).join(''),
    );
    if (statSync(path).size >= FILE_BYTES) return;
  }
}

/** The MB/s of each program, taking turns. They must count the same requests. */
function speeds(path: string, programs: (() => Finished)[]): number[] {
  const seconds = programs.map(() => 0);
  for (let round = 0; round < ROUNDS; round++) {
    const runs = programs.map((program) => program());
    if (new Set(runs.map(({ output }) => JSON.parse(output).requests)).size > 1)
      throw new Error('The readers disagree');
    for (const [i, run] of runs.entries()) seconds[i] += run.seconds / ROUNDS;
  }
  return seconds.map((time) => statSync(path).size / 1e6 / time);
}

export function readers({ full, against }: Settings): Promise<void> {
  return inScratchFolder((folder) => {
    timeExports(folder, against, full);
    const path = join(folder, 'trace');
    const ours = (): Finished => mssc('run --json', path);
    const theirs = (form: string) => (): Finished => node('build/bench/baselines/js-readers.js', form, path);

    const csvRow = table('A whole `mssc run` on 100 MB of quoted CSV', [
      'labels',
      'MB/s',
      'vs Papa Parse and a Map',
      'vs Papa Parse alone',
    ]);
    writeTrace(path, 1e4, (request) => Array.from(request, (id) => `"Product ${id}, blue"`).join(','));
    const [csv, numbered, parsed] = speeds(path, [ours, theirs('csv'), theirs('parse')]);
    csvRow(1e4, csv, times(csv / numbered), times(csv / parsed));

    const row = table('A whole `mssc run` on 100 MB of whitespace baskets', [
      'labels',
      'MB/s',
      'split and Map, MB/s',
      'ratio',
    ]);
    for (const n of [1e6, 1e4]) {
      writeTrace(path, n, (request) => request.join(' '));
      const [speed, baseline] = speeds(path, [ours, theirs('words')]);
      row(n, speed, baseline, times(speed / baseline));
    }
    if (!full) return;

    const memoryRow = table('Peak memory with 10,000 labels', ['file, MB', 'gzip', 'seconds', 'memory, MB']);
    const plain = readFileSync(path);
    for (const part of [plain, gzipSync(plain, { level: 1 })]) {
      for (const copies of [1, 10]) {
        writeFileSync(path, '');
        for (let i = 0; i < copies; i++) appendFileSync(path, part);
        const { seconds, megabytes } = ours();
        memoryRow((copies * plain.length) / 1e6, part === plain ? 'no' : 'yes', seconds, megabytes);
      }
    }
  });
}
