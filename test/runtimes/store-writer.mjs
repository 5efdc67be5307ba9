// Run as a program, until it is killed: records on a few names, and prints each call once it has resolved.
import { writeSync } from 'node:fs';
import { ClassicLevel } from 'classic-level';
import { Rankings } from 'mssc/store';

export const NAMES = ['tea', 'jam', 'rye', 'oat', 'fig'];
export const OPTIONS = { policy: 'auto', objective: 'access', maxOpen: 4 };

/** A name's t-th request. */
export const requestAt = (t) => [`sku-${(t * t) % 41}`.padEnd(200), `sku-${t % 7}`];

if (process.argv[2] === '--write') {
  const rankings = new Rankings(new ClassicLevel(process.argv[3]), OPTIONS);
  for (const name of NAMES) {
    let next = (await rankings.totals(name)).requests;
    for (let lane = 0; lane < 3; lane++) {
      (async () => {
        for (;;) {
          const t = next++;
          await rankings.record(name, requestAt(t));
          writeSync(1, `${name} ${t + 1}\n`);
        }
      })();
    }
  }
}
