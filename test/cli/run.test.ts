import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, readdirSync, statSync, watch } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { Ranker } from 'mssc';
import { describe, expect, it } from 'vitest';
import { costsOf, MAIN, MOVE_LAST, sandbox } from '../support/cli.js';

const { cwd, mssc, json, start, write, read } = sandbox();
write('shop.txt', '@ITEM=10=tea\n@ITEM=9=jam\n@ITEM=2=rye\n10 9\n2 9\n2\n');
write('last.mjs', MOVE_LAST);

it('prints the costs, the means, the throughput and the top by name', () => {
  const { stdout, stderr, status } = mssc('run shop.txt --top 2');
  expect([status, stderr]).toEqual([0, '']);
  for (const line of [/SIMD kernel/, /access +6 +\(mean 2.00\)/, /reorder +3 /, /requests\/s/, /1 +rye\n +2 +jam\n$/])
    expect(stdout).toMatch(line);
  expect(json('run -', gzipSync(read('shop.txt')))).toMatchObject({
    policy: 'dlm',
    items: 3,
    requests: 3,
    access: 6,
    reorder: 3,
    total: 9,
    top: ['rye', 'jam', 'tea'],
  });
});

it('starts from each kind of initial order, from a file or a pipe', () => {
  const top = (flags) => json(`run shop.txt --policy fixed ${flags}`).top;
  expect(top('--initial sorted')).toEqual(['rye', 'jam', 'tea']);
  write('start.txt', '\ufeff9\r\nnew one\r\n');
  expect(top('--initial start.txt')).toEqual(['jam', 'new one', 'tea', 'rye']);
  mssc('generate zipf --n 50 --requests 300 --out zipf.txt');
  const shuffled = json('run zipf.txt --initial shuffle --seed 3');
  expect(costsOf(json('run - --initial shuffle --seed 3', read('zipf.txt')))).toEqual(costsOf(shuffled));
  expect(json('run zipf.txt --initial shuffle --seed 4').total).not.toBe(shuffled.total);
});

it('writes an order that --initial reads back, whatever its labels', () => {
  write('odd.json', JSON.stringify([['a\nb', '"q', 'x\ty', '\x1b[2J\x9b'], ['"q']]));
  for (const file of ['odd.json', 'shop.txt']) {
    const { top } = json(`run ${file} --order-out order.txt`);
    expect(json(`run ${file} --initial order.txt --policy fixed`).top).toEqual(top);
  }
  expect(read('order.txt')).toBe('2\trye\n9\tjam\n10\ttea\n');
  for (const call of [
    'run odd.json',
    'run odd.json --json',
    'inspect odd.json',
    'compare odd.json --policies fixed --csv',
    'run odd.json --item \x1b',
  ]) {
    const { stdout, stderr } = mssc(call);
    expect((stdout + stderr).replaceAll('\n', '')).not.toMatch(/\p{Cc}/u);
  }
});

it('serves a workload as it would the file of it', () => {
  const flags = '--n 40 --requests 20000 --size 1-6 --seed 5';
  const file = mssc(`generate drift ${flags}`).stdout;
  expect(costsOf(json('run - --initial sorted --divisor 2', file))).toEqual(
    costsOf(json(`run --workload drift ${flags} --divisor 2`)),
  );
});

it("takes a user's policy by its path", () => {
  const call = 'run --workload zipf --requests 500 --policy';
  expect(costsOf(json(`${call} ./last.mjs`))).toEqual(costsOf(json(`${call} mtf-last`)));
});

it('shows how a file was read', () => {
  write('long.csv', 'Shop\norder;sku\n1;a\n1;b\n\n2;a\n2;a\n');
  const call = 'inspect long.csv --request order --item sku';
  expect(json(call)).toMatchObject({
    format: 'long',
    encoding: 'utf-8',
    delimiter: ';',
    items: 2,
    requests: 2,
    maxRequestSize: 2,
    skipped: { title: 1, empty: 1 },
    sizes: [
      { from: 1, to: 1, requests: 1 },
      { from: 2, to: 2, requests: 1 },
    ],
    commonest: [
      { label: 'a', requests: 2 },
      { label: 'b', requests: 1 },
    ],
    firstRequests: [['a', 'b'], ['a']],
  });
  expect(mssc(call).stdout).toMatch(/Request sizes\n1 +█+ +1\n/);
});

describe('--save and --resume', () => {
  it.each(['dlm', 'lma', 'frequency', './last.mjs'])(
    'give %s the same result from two halves as from the whole',
    (policy) => {
      const lines = ['@ITEM=7=seven', ...mssc('generate drift --n 3000 --requests 2000').stdout.split('\n')];
      const whole = json(`run - --policy ${policy} --top 3000 --save whole.mssc`, lines.join('\n'));
      const first = json(`run - --policy ${policy} --save half.mssc`, lines.slice(0, 1000).join('\n'));
      const again = policy.endsWith('.mjs') ? ` --policy ${policy}` : '';
      const second = json(`run - --resume half.mssc --save half.mssc --top 3000${again}`, lines.slice(1000).join('\n'));
      expect(second.items).toBeGreaterThan(first.items);
      expect([costsOf(second), second.top]).toEqual([costsOf(whole), whole.top]);
      // A class's state also records how long its list was at the start.
      if (!again) expect(read('half.mssc', 'hex')).toBe(read('whole.mssc', 'hex'));
    },
  );

  it("keep the file's mode, and refuse another policy", () => {
    json('run shop.txt --policy opgd --save opgd.mssc');
    chmodSync(`${cwd}/opgd.mssc`, 0o666);
    json('run shop.txt --policy opgd --resume opgd.mssc --save opgd.mssc');
    expect(statSync(`${cwd}/opgd.mssc`).mode & 0o777).toBe(0o666);
    for (const policy of ['opgd-random', 'dlm'])
      expect(mssc(`run shop.txt --policy ${policy} --resume opgd.mssc`).status).toBe(2);
  });

  it('keep names, and share their files with Ranker', () => {
    json('run shop.txt --save shop.mssc');
    expect(json('run - --resume shop.mssc', '10\n').top).toEqual(['tea', 'rye', 'jam']);
    expect(Ranker.restore(read('shop.mssc', null)).top(3)).toEqual(['2', '9', '10']);
    write('ranker.mssc', new Ranker(['', ' a ', '\ud800']).snapshot());
    expect(json('run - --resume ranker.mssc', 'a\n')).toMatchObject({ access: 2, top: [' a ', '', '\ud800'] });
  });

  it('leave the old state whole after a kill during the save, or after bad data', async () => {
    json('run shop.txt --save kept.mssc');
    const before = read('kept.mssc', 'hex');
    expect(mssc('run - --resume kept.mssc --save kept.mssc', '"1,2').status).toBe(1);
    const child = start('run --workload uniform --n 1e7 --requests 10 --save kept.mssc');
    const watcher = watch(cwd, () => child.kill('SIGKILL'));
    const [, signal] = await once(child, 'exit');
    watcher.close();
    expect(signal).toBe('SIGKILL');
    expect(readdirSync(cwd)).toContainEqual(expect.stringMatching(/\.tmp$/));
    expect(read('kept.mssc', 'hex')).toBe(before);
  });
});

it.each([
  ['run missing.txt', 1, /Cannot read missing.txt: no such file/],
  ['run nothing-*.txt', 1, /no file matches/],
  ['run -', 1, /standard input: there are no requests/],
  ['run shop.txt --resume shop.txt', 1, /shop.txt: These bytes are not an mssc snapshot/],
  ['run shop.txt --order-out nowhere/order.txt', 1, /Cannot write nowhere/],
  ['run shop.txt --order-out shop.txt', 2, /overwritten/],
  ['run', 2, /either a file or --workload/],
  ['run shop.txt --n 5', 2, /belongs to --workload/],
  ['run shop.txt --top 1.5', 2, /whole number/],
  ['run shop.txt --divisor 0', 2, /divisor must be/],
  ['run shop.txt --policy best', 2, /Unknown policy "best"/],
  ['run shop.txt --policy ./none.mjs', 2, /no policy module/],
  ['run --workload zipf --n 1e9', 2, /n must be/],
  ['run --workload zipf --policy mwu', 2, /at most 8 items/],
  ['run shop.txt --policy ./last.mjs --order-out last.mjs', 2, /overwritten/],
  ['run shop.txt --json --order-out -', 2, /standard output/],
  ['compare shop.txt --html --json', 2, /found the flag --json/],
  ['compare shop.txt --policies mae --divisor 3', 2, /belongs to the policy dlm/],
  ['attack rear --reach 3', 2, /belongs to the policy mtf-relative/],
  ['sweep --policies mae --divisors 3', 2, /belong to the policy dlm/],
  ['sweep --out -', 2, /standard output/],
  ['walk', 2, /unknown command/],
])('"%s" exits with %i and one clear message', (call, code, message) => {
  const { status, stdout, stderr } = mssc(call, '');
  expect([status, stdout]).toEqual([code, '']);
  expect(stderr).toMatch(message);
  expect(stderr).not.toMatch(/\n +at /);
});

it('ends quietly when its reader does', () => {
  const { stdout, stderr, status } = spawnSync(
    'bash',
    ['-c', 'set -o pipefail; node "$0" generate uniform --requests 1e12 | head -n 1', MAIN],
    { encoding: 'utf8' },
  );
  expect([status, stderr]).toEqual([0, '']);
  expect(stdout).toMatch(/^\d+ \d+ \d+ \d+\n$/);
});

it.each(['run', 'inspect', 'compare', 'generate', 'attack', 'audit', 'sweep'])(
  'has examples in the help of %s',
  (command) => {
    expect(mssc(`${command} --help`)).toMatchObject({
      status: 0,
      stdout: expect.stringContaining(`Examples:\n  mssc ${command}`),
    });
  },
);
