// The recipes that need DuckDB, in a project that installs it as a user would.
import { execFileSync, spawnSync } from 'node:child_process';
import { cpSync, readFileSync, symlinkSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { ClassicLevel } from 'classic-level';
import { Ranker } from 'mssc';
import { Rankings } from 'mssc/store';
import { beforeAll, expect, it } from 'vitest';
import { sandbox } from '../support/cli.js';

const { cwd, shell, write } = sandbox();
const node = (...args) => execFileSync('node', args, { cwd, encoding: 'utf8' });

beforeAll(() => {
  write('package.json', '{ "private": true }');
  execFileSync('npm', ['install', '--no-audit', '--no-fund', '@duckdb/node-api'], { cwd });
  symlinkSync(resolve('.'), join(cwd, 'node_modules/mssc'));
  symlinkSync(resolve('node_modules/classic-level'), join(cwd, 'node_modules/classic-level'));
});

it('cuts the clicks of a Parquet file into sessions by idle time', () => {
  const clicks = ['ann,09:00,tea', 'bob,09:10,rye', 'ann,09:30,jam', 'ann,10:01,oil', 'bob,09:20,tea', 'ann,10:20,rye'];
  write(
    'clicks.csv',
    `user_id,time,sku\n${clicks.map((row) => row.replace(/,(\d.{4})/, ',2024-01-31 $1:00')).join('\n')}`,
  );
  const duckDb = "require('@duckdb/node-api').DuckDBConnection.create().then((db) => db.run(process.argv[1]))";
  node('-e', duckDb, "COPY (FROM 'clicks.csv') TO 'clicks.parquet'");
  const [, recipe] = /```sh\n(node -e .*?)\n```/s.exec(readFileSync('docs/input.md', 'utf8'));
  expect(shell(recipe)).toMatchObject({ status: 0, stderr: '', stdout: expect.stringMatching(/^requests +3$/m) });
  expect(JSON.parse(shell(`${recipe.replace('mssc run', 'mssc inspect')} --json`).stdout).firstRequests).toEqual([
    ['tea', 'jam'],
    ['rye', 'tea'],
    ['oil', 'rye'],
  ]);
});

it('fills a ranking for each query from a click log, as live visits would have', async () => {
  const expected = { tea: new Ranker([], { policy: 'page' }), jam: new Ranker([], { policy: 'page' }) };
  const rows = [];
  for (let search = 0; search < 5000; search++) {
    const query = search % 3 ? 'tea' : 'jam';
    const shown = [0, 1, 2].map((place) => String(((search >> 4) + place) % 7));
    const clicked = shown.filter((sku) => sku === (query === 'tea' ? '5' : '2') && search % 5 > 0);
    expected[query].visit(shown, clicked);
    const typed = search % 2 ? query : `${query.toUpperCase()} `;
    for (const [place, sku] of shown.entries())
      rows.push([9000 - search, 1.7e9 + search, typed, place + 1, sku, Number(clicked.includes(sku))].join());
  }
  write('log.csv', ['search_id,time,query,position,sku,clicked', ...rows.reverse()].join('\n'));
  cpSync('examples/rankings-from-log.mjs', join(cwd, 'fill.mjs'));
  const { stdout, stderr } = spawnSync('node', ['fill.mjs', 'log.csv'], { cwd, encoding: 'utf8' });
  expect([stdout, stderr]).toEqual(['2 rankings are in rankings\n', '']);
  const rankings = new Rankings(new ClassicLevel(join(cwd, 'rankings')));
  for (const [query, ranker] of Object.entries(expected)) {
    expect([await rankings.top(query, 9), await rankings.totals(query)]).toEqual([[...ranker], ranker.totals]);
  }
  expect([await rankings.top('tea', 1), await rankings.top('jam', 1)]).toEqual([['5'], ['2']]);
  await rankings.close();
});
