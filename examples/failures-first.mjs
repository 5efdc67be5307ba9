// A Vitest sequencer that runs first the files that are likeliest to fail, going by the reports of earlier runs.
//
//   // vitest.config.mjs
//   import sequencer from './failures-first.mjs';
//   const outputFile = `test-reports/${Date.now()}.xml`;
//   export default { test: { sequence: { sequencer }, reporters: ['default', ['junit', { outputFile }]] } };
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { Ranker } from 'mssc';
import { readTrace } from 'mssc/readers';
import { BaseSequencer } from 'vitest/node';

export default class FailuresFirst extends BaseSequencer {
  async sort(files) {
    const { root } = this.ctx.config;
    const folder = join(root, 'test-reports');
    const names = existsSync(folder) ? readdirSync(folder).sort() : [];
    // The report of this very run is still empty.
    const reports = names
      .map((name) => ({ name, source: readFileSync(join(folder, name)) }))
      .filter(({ source }) => source.length > 0);
    const usual = await super.sort(files);
    if (reports.length === 0) return usual;

    // Vitest names each suite after its file. A run is one request: any of its failures would have done.
    const { items, offsets, labels } = await readTrace(reports, { item: 'suite' });
    const ranker = new Ranker([], { policy: 'auto', objective: 'access' });
    for (let run = 1; run < offsets.length; run++) {
      ranker.record(Array.from(items.subarray(offsets[run - 1], offsets[run]), (id) => labels.key(id)));
    }
    // Files that never failed come last, in their usual order.
    return ranker.sort(usual, ({ moduleId }) => relative(root, moduleId).replaceAll('\\', '/'));
  }
}
