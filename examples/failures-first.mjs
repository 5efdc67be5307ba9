// A Vitest sequencer that runs first the files that are likeliest to fail, going by the reports of earlier runs.
//
//   // vitest.config.mjs
//   import sequencer from './failures-first.mjs';
//   const outputFile = `test-reports/${Date.now()}.xml`;
//   export default { test: { sequence: { sequencer }, reporters: ['default', ['junit', { outputFile }]] } };
import { existsSync, readFileSync } from 'node:fs';
import { readdir } from 'node:fs/promises';
import { join, relative } from 'node:path';
import { Ranker } from 'mssc';
import { readTrace } from 'mssc/readers';
import { BaseSequencer } from 'vitest/node';

/** The files that failed in a report. Vitest names each suite after its file. */
async function failuresIn(path) {
  const bytes = readFileSync(path);
  // The report of this very run is still empty.
  if (bytes.length === 0) return [];
  const { items, labels } = await readTrace(bytes, { format: 'junit', item: 'suite' });
  return Array.from(items, (id) => labels.key(id));
}

/** An ordering aid must never stop the tests, so whatever cannot be read only gets a warning. */
function leavingOut(path) {
  return (error) => {
    console.warn(`failures-first: ${path} is left out: ${error.message}`);
    return [];
  };
}

export default class FailuresFirst extends BaseSequencer {
  async sort(files) {
    const { root } = this.ctx.config;
    const folder = join(root, 'test-reports');
    const names = existsSync(folder) ? await readdir(folder).catch(leavingOut(folder)) : [];
    const ranker = new Ranker([], { policy: 'auto', objective: 'access' });
    for (const path of names.sort().map((name) => join(folder, name))) {
      // A run is one request: any of its failures would have done.
      const failures = await failuresIn(path).catch(leavingOut(path));
      if (failures.length > 0) ranker.record(failures);
    }
    // Files that never failed come last, in their usual order.
    return ranker.sort(await super.sort(files), ({ moduleId }) => relative(root, moduleId).replaceAll('\\', '/'));
  }
}
