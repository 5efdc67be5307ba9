// Run as a program, until it is killed: records on a few names, and prints each call with its cost once it has resolved.
import { writeSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { inPostgres, Rankings } from 'mssc/store';
import pg from 'pg';

export const NAMES = ['tea', 'jam', 'rye'];
export const OPTIONS = { policy: 'auto', objective: 'access', maxKeys: 60 };

if (process.argv[2] === '--write') {
  const [config, writer] = process.argv.slice(3);
  const pool = new pg.Pool(JSON.parse(config)).on('error', () => {});
  const rankings = new Rankings(inPostgres(pool), { ...OPTIONS, maxOpen: 2 + (writer % 2) });
  let next = 0;
  for (let lane = 0; lane < 6; lane++) {
    (async () => {
      for (;;) {
        const t = next++;
        const [name, call] = [NAMES[t % NAMES.length], `${writer}/${t}`];
        try {
          const { access, reorder } = await rankings.record(name, [`sku-${(t * t) % 41}`.padEnd(100), call]);
          writeSync(1, `${call} ${access} ${reorder}\n`);
        } catch (error) {
          if (error.name === 'SnapshotError') throw error;
          await setTimeout(20);
        }
      }
    })();
  }
}
