import { ClassicLevel } from 'classic-level';
import { Rankings, type RankingsOptions } from 'mssc/store';
import { inScratchFolder } from '../command.js';
import { median, table } from '../format.js';

const IN_FLIGHT = 64;
const CALLS = 60_000;

async function callsPerSecond(call: (i: number) => Promise<unknown>): Promise<number> {
  let next = 0;
  const started = performance.now();
  const lane = async (): Promise<void> => {
    while (next < CALLS) await call(next++);
  };
  await Promise.all(Array.from({ length: IN_FLIGHT }, lane));
  return (1000 * CALLS) / (performance.now() - started);
}

export async function store(): Promise<void> {
  const row = table(`record of 2 keys on LevelDB, with ${IN_FLIGHT} calls in flight`, [
    'policy',
    'names',
    'calls a second',
    'vs bare put',
  ]);
  const policies: RankingsOptions[] = [{}, { policy: 'auto', objective: 'access' }];
  for (const options of policies) {
    for (const names of [1, 500, 5000]) {
      await inScratchFolder(async (folder) => {
        const db = new ClassicLevel(folder);
        const rankings = new Rankings(db, options);
        const keysOf = (i: number): string[] => [`sku-${(i * i) % 97}`, `sku-${i % 89}`];
        const turns: number[][] = [];
        for (let turn = 0; turn < 5; turn++) {
          const puts = await callsPerSecond((i) => db.put(`bare/${turn}/${i}`, keysOf(i).join()));
          turns.push([await callsPerSecond((i) => rankings.record(`query ${(i * 7919) % names}`, keysOf(i))), puts]);
        }
        await rankings.close();
        row(
          String(options.policy ?? 'dlm'),
          names,
          median(turns.map(([ours]) => ours)),
          median(turns.map(([ours, puts]) => ours / puts)),
        );
      });
    }
  }
}
