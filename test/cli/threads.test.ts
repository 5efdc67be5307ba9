import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { beforeAll, expect, it } from 'vitest';
import { batchesFromThread } from '../../dist/cli/input/second-thread.js';
import { MAIN, MOVE_LAST, sandbox } from '../support/cli.js';

const { cwd, mssc, write, read } = sandbox();
const untimed = (text) => text.replace(/,"(seconds|servingSeconds|requestsPerSecond)":[\d.e+]+/g, '');

function expectSameOnThreads(call) {
  const [one, two] = [1, 2].map((workers) => {
    const { status, stdout, stderr } = mssc(`${call} --workers ${workers}`);
    return { status, stdout: untimed(stdout), stderr };
  });
  expect(two).toEqual(one);
  return one;
}

function threadsStartedBy(call) {
  const count = "let count = 0; process.on('worker', () => count++).on('exit', () => console.log(count))";
  write('count.cjs', `if (require('node:worker_threads').isMainThread) { ${count} }`);
  const output = execFileSync('node', ['-r', './count.cjs', MAIN, ...call.split(' ')], { cwd, encoding: 'utf8' });
  return Number(output.trim().split('\n').at(-1));
}

beforeAll(() => {
  mssc('generate zipf --n 2e5 --size 1-12 --requests 5e5 --out large.txt');
  write('spmf.txt', `@ITEM=7=Seven\n7 É é NA\n${read('large.txt')}`);
});

it('starts a thread only for a large input, and never with --workers 1', () => {
  const calls = ['large.txt --workers 2', '--workload zipf --requests 3e6 --workers 2', 'large.txt --workers 1'];
  expect([...calls, '--workload zipf --workers 2'].map((call) => threadsStartedBy(`run ${call}`))).toEqual([
    1, 1, 0, 0,
  ]);
});

it.each([
  'run --workload drift --n 1e4 --size 1-8 --requests 2e6 --json',
  'run --workload uniform --n 1e6 --size 7e5 --requests 13 --json',
  'run large.txt --initial shuffle --json',
  'inspect large.txt --json',
  'compare large.txt --policies dlm,mae,./last.mjs --warmup 100 --json',
])('gives the same for `%s` on one thread and on two', (call) => {
  write('last.mjs', MOVE_LAST);
  expect(expectSameOnThreads(call).status).toBe(0);
});

it('gives the same labels, names and warnings', () => {
  const { stdout, stderr } = expectSameOnThreads('run spmf.txt --order-out -');
  expect(stdout).toContain('7\tSeven\n');
  expect(stderr).toMatch(/"NA".*"É" and "é".*\nTry: --ignore-case --ignore NA\n/s);
});

it('gives the same errors and exit codes', () => {
  write('late.txt', `${read('large.txt')}${'x'.repeat(70_000)}\n`);
  expect(expectSameOnThreads('run late.txt')).toMatchObject({ status: 1, stderr: /late.txt, line 500001/ });
  expect(expectSameOnThreads('run large.txt --encoding klingon').status).toBe(2);
  write('throws.mjs', 'export default class { serve() { throw new Error("no"); } }');
  expect(expectSameOnThreads('compare large.txt --policies dlm,./throws.mjs').status).toBe(1);
});

it.each(['process.exit(0)', 'throw new Error("gone")'])(
  'fails, and does not hang, when its thread does %s',
  async (code) => {
    write('dies.mjs', code);
    const batches = batchesFromThread({ files: ['large.txt'], options: {} }, pathToFileURL(join(cwd, 'dies.mjs')));
    await expect(batches.next()).rejects.toThrow(/thread that makes the input died/);
  },
);
