// DLM's kernel beside the same design in C, and beside another build.
import { execFileSync, spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Engine } from 'mssc';
import { generate, joinBatches } from 'mssc/workloads';
import { importBuild } from '../builds.js';
import { inScratchFolder } from '../command.js';
import { median, table, times } from '../format.js';
import type { Settings } from '../settings.js';

const SOURCE = 'bench/baselines/native.c';
const REQUESTS = 5e6;
const SIZE = 4;
const ROUNDS = 5;
/** The C program reports the best of so many passes, each from a new list. The others do the same. */
const PASSES = 3;

type Trace = ReturnType<typeof joinBatches>;

function bestPass(Build: typeof Engine, n: number, trace: Trace): { nanoseconds: number; access: number } {
  const passes = Array.from({ length: PASSES }, () => {
    const engine = new Build(n);
    const started = performance.now();
    const { access } = engine.serveBatch(trace);
    const nanoseconds = (1e6 * (performance.now() - started)) / REQUESTS;
    engine.dispose();
    return { nanoseconds, access };
  });
  return passes.sort((a, b) => a.nanoseconds - b.nanoseconds)[0];
}

export async function native({ against }: Settings): Promise<void> {
  const Other: typeof Engine | undefined = against ? (await importBuild(against)).Engine : undefined;
  await inScratchFolder((folder) => {
    const [program, file] = [join(folder, 'native'), join(folder, 'ids')];
    const hasC = spawnSync('cc', ['-O3', '-march=native', SOURCE, '-o', program]).status === 0;
    if (!hasC) console.log(`C is left out: cc could not compile ${SOURCE}.`);
    const head = ['n', 'workload', 'serveBatch', 'C', 'records alone', 'vs C', 'vs other'];
    const row = table(`DLM from a new list: ns a request, the median of ${ROUNDS} turns`, head);
    for (const n of [1e4, 1e6]) {
      for (const kind of ['zipf', 'uniform'] as const) {
        const trace = joinBatches(generate(kind, { n, size: SIZE, requests: REQUESTS }));
        writeFileSync(file, trace.items);
        const turns = Array.from({ length: ROUNDS }, () => {
          const [ours, other] = [bestPass(Engine, n, trace), Other && bestPass(Other, n, trace)];
          const printed = hasC
            ? execFileSync(program, [n, REQUESTS, SIZE, file].map(String), { encoding: 'utf8' })
            : '';
          const [c, touching, access = ours.access] = printed.match(/\S+/g)?.map(Number) ?? [];
          if (access !== ours.access || (other && other.access !== access))
            throw new Error(`The costs differ at n = ${n}`);
          return [ours.nanoseconds, c, touching, c / ours.nanoseconds, Number(other?.nanoseconds) / ours.nanoseconds];
        });
        const [ours, c, touching, vsC, vsOther] = turns[0].map((_, i) => median(turns.map((turn) => turn[i])));
        row(n, kind, ours, c ?? '', touching ?? '', times(vsC), times(vsOther));
      }
    }
  });
}
