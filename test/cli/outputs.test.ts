import { once } from 'node:events';
import { chownSync, existsSync, readdirSync, readlinkSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { costsOf, MAIN, MOVE_LAST, sandbox } from '../support/cli.js';

const { cwd, mssc, json, write, read, shell, start } = sandbox();
const ONE_REQUEST = 'generate uniform --n 1 --requests 1';

beforeAll(() => write('u.txt', '1 2\n3\n'));

it.each([
  '--out /dev/stdout >> log',
  '--out /dev/stderr 2>> log',
  '--out /dev/fd/5 5>> log',
  '--out /proc/self/fd/1 >> log',
  '--out link >> log',
])('writes through the descriptor in %s', (flags) => {
  expect(shell(`ln -sf /dev/stdout link; echo KEEP > log; mssc ${ONE_REQUEST} ${flags}`).status).toBe(0);
  expect(read('log')).toBe('KEEP\n0\n');
});

it.each([
  'run - --order-out u.txt < u.txt',
  'run /dev/stdin --save u.txt < u.txt',
  'run u.txt --order-out hard.txt',
  'run u.txt --order-out - >> u.txt',
  'compare - --csv ./u.txt < u.txt',
])('does not let `%s` change its input', (call) => {
  expect(shell(`ln -f u.txt hard.txt; mssc ${call}`)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('twice'),
  });
  expect(read('u.txt')).toBe('1 2\n3\n');
});

it('saves through a link that leads nowhere yet', () => {
  symlinkSync('state.mssc', join(cwd, 'current'));
  json('run u.txt --save current');
  expect(readlinkSync(join(cwd, 'current'))).toBe('state.mssc');
  expect(readdirSync(cwd)).toContain('state.mssc');
});

it.runIf(process.getuid?.() === 0)("keeps a file's owner", () => {
  write('owned.mssc', '');
  chownSync(join(cwd, 'owned.mssc'), 1234, 5678);
  json('run u.txt --save owned.mssc');
  expect(statSync(join(cwd, 'owned.mssc'))).toMatchObject({ uid: 1234, gid: 5678 });
});

it('syncs the file, renames it, and then syncs the folder', () => {
  write(
    'spy.cjs',
    `const fs = require('node:fs'), { fsyncSync } = fs;
    fs.fsyncSync = (fd) => { console.error(fs.fstatSync(fd).isDirectory(), fs.existsSync('new.mssc')); fsyncSync(fd); };
    require('node:module').syncBuiltinESMExports();`,
  );
  expect(shell(`node -r ./spy.cjs '${MAIN}' run u.txt --save new.mssc`).stderr).toBe('true true\n');
});

it("writes a sweep's rows to a pipe and to a device", () => {
  const sweep = 'mssc sweep --seeds 1-2 --requests 10';
  expect(shell(`mkfifo pipe; cat pipe > piped & ${sweep} --out pipe && wait && ${sweep} --out /dev/null`).status).toBe(
    0,
  );
  expect(read('piped')).toMatch(/^policy,.*\n(dlm,zipf,.*\n){2}$/);
});

it('takes no flag for a value, unless it is joined by =', () => {
  for (const flags of ['--order-out -h', '--ignore --json', '--save --top=3']) {
    expect(mssc(`run u.txt ${flags}`)).toMatchObject({ status: 2, stderr: expect.stringContaining('needs a value') });
  }
  expect(existsSync(join(cwd, '-h'))).toBe(false);
  expect(json('run - --format baskets --ignore=--json --ignore -1', '--json -1 7').items).toBe(1);
});

it('lets a state be named as its policy is', () => {
  expect(json('run u.txt --policy mae --save mae').requests).toBe(2);
  expect(json('run u.txt --policy mae --resume mae --save mae').requests).toBe(4);
});

it.each([
  ['serve() {\n  new Array(-1);\n}', /The policy threw at .\/thrower.mjs:2:3: Invalid array length/],
  ['\n\nserve(_, list) { list.move(0, 0); }', /threw at .\/thrower.mjs:3:\d+: The policy's position must be/],
  ['constructor() { throw new RangeError("no"); }', /threw at .\/thrower.mjs:1:\d+: no/],
])("reports a policy's error with its place, and not as a wrong call (%#)", (body, message) => {
  write('thrower.mjs', `export default class { ${body} }`);
  for (const call of ['run u.txt --policy', 'run u.txt --policy auto --candidates', 'attack rear --policy']) {
    expect(mssc(`${call} ./thrower.mjs`)).toMatchObject({ status: 1, stderr: expect.stringMatching(message) });
  }
});

describe('--resume', () => {
  beforeAll(() => {
    mssc('generate zipf --n 12 --size 1-2 --requests 150 --out first.txt');
    mssc('generate zipf --n 12 --size 4 --requests 60 --out second.txt');
    write('whole.txt', read('first.txt') + read('second.txt'));
    write('last.mjs', MOVE_LAST);
  });

  it('refuses requests larger than the policy was set up for, and its advice gives the costs of the whole', () => {
    json('run first.txt --policy opgd --save s.mssc');
    expect(mssc('run second.txt --policy opgd --resume s.mssc').stderr).toMatch(/up to 2 items.*every log with --r 4/);
    json('run first.txt --policy opgd --r 4 --save s.mssc');
    const [halves, whole] = ['second.txt --resume s.mssc', 'whole.txt'].map((input) =>
      json(`run ${input} --policy opgd`),
    );
    expect([costsOf(halves), halves.note]).toEqual([costsOf(whole), whole.note]);
  });

  it.each([
    '--policy ./last.mjs',
    '--policy lazy-heat --memory 30',
    '--policy auto --objective access --candidates fixed,heat:memory=30,./last.mjs',
  ])('gives the costs of the whole under %s', (flags) => {
    json(`run first.txt ${flags} --save s.mssc`);
    const [halves, whole] = ['second.txt --resume s.mssc', 'whole.txt'].map((input) => json(`run ${input} ${flags}`));
    expect([costsOf(halves), halves.top, halves.auto]).toEqual([costsOf(whole), whole.top, whole.auto]);
  });

  it('says that a seed has no effect', () => {
    json('run first.txt --policy lma --save s.mssc');
    expect(mssc('run second.txt --resume s.mssc --seed 9').stderr).toContain('--seed has no effect');
  });
});

describe('a reader that closes its pipe', () => {
  it.each([
    'run --workload zipf --n 1e5 --requests 9 --order-out - --save kept | head -3',
    'compare u.txt --policies dlm --csv - --html kept | true',
    'sweep --seeds 1-3 --requests 10 --out /dev/stdout --html kept | true',
  ])('costs `%s` no other output', (call) => {
    expect(shell(`rm -f kept; set -o pipefail; mssc ${call}`)).toMatchObject({ status: 0, stderr: '' });
    expect(statSync(join(cwd, 'kept')).size).toBeGreaterThan(1000);
  });

  it('is a failure anywhere but on standard output, though the other outputs are written', () => {
    const { status, stderr } = shell(
      'rm -f kept; mssc run --workload zipf --n 1e5 --requests 9 --order-out >(head -3) --save kept',
    );
    expect({ status, stderr }).toEqual({
      status: 1,
      stderr: expect.stringMatching(/broken pipe. The other outputs were/),
    });
    expect(statSync(join(cwd, 'kept')).size).toBeGreaterThan(1000);
  });

  it('ends an output that would go on for hours', () => {
    const { status, stdout } = shell('set -o pipefail; mssc generate uniform --n 1 --requests 1e12 | head -2');
    expect({ status, stdout }).toEqual({ status: 0, stdout: '0\n0\n' });
  });
});

it.each(['SIGINT', 'SIGTERM', 'SIGHUP'])('leaves no temporary file after %s', async (signal) => {
  const temporary = () => readdirSync(cwd).filter((name) => name.endsWith('.tmp'));
  const child = start('generate uniform --requests 1e9 --out endless.txt');
  await expect.poll(temporary, { timeout: 20_000, interval: 5 }).toHaveLength(1);
  child.kill(signal);
  expect(await once(child, 'exit')).toEqual([null, signal]);
  expect(temporary()).toEqual([]);
});
