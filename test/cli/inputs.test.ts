import { spawnSync } from 'node:child_process';
import { mkdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, it } from 'vitest';
import { MAIN, MOVE_LAST, sandbox } from '../support/cli.js';

const { cwd, mssc, json, write, read } = sandbox();

it('reads a folder or a glob in natural order, and shows the first request', () => {
  mkdirSync(join(cwd, 'days/late'), { recursive: true });
  for (const [name, text] of Object.entries({ 'day-10': '3', 'day-2': '1 2', 'late/day-1': '4', '.hidden': '9' }))
    write(`days/${name}.txt`, text);
  expect(json('inspect days').firstRequests).toEqual([['1', '2'], ['3'], ['4']]);
  expect(json('run days/late/day-1.txt days/day-*.txt')).toMatchObject({ requests: 3, firstRequest: ['4'] });
  expect(mssc('run days').stdout).toMatch(/and 2 more\n.*first request +"1", "2"\n/s);
  expect(mssc('run days --order-out days/day-2.txt').status).toBe(2);
});

it('orders every test of a folder of reports', () => {
  mkdirSync(join(cwd, 'reports'));
  const report = (names, failed) =>
    `<testsuite>${[...names].map((name) => `<testcase name="${name}">${name === failed ? '<failure/>' : ''}</testcase>`).join('')}</testsuite>`;
  write('reports/1.xml', report('abc', 'c'));
  write('reports/2.xml', report('abcd'));
  write('reports/summary.txt', 'Tests run: 4');
  expect(json('run reports/ --order-out order.txt')).toMatchObject({ requests: 1, access: 3 });
  expect(read('order.txt')).toBe('c\na\nb\nd\n');
});

it('takes a green build, where there is nothing to compare', () => {
  write('green.xml', '<testsuite><testcase name="a"/><testcase name="b"/></testsuite>');
  write('last.mjs', MOVE_LAST);
  for (const flags of [
    '--policy auto',
    '--policy ./last.mjs',
    '--initial sorted --save green.mssc',
    '--resume green.mssc',
  ]) {
    expect(json(`run green.xml ${flags}`)).toMatchObject({ requests: 0, items: 2, top: ['a', 'b'] });
  }
  for (const command of ['run', 'inspect'])
    expect(mssc(`${command} green.xml`).stdout).toMatch(/^(?!.*(NaN|∞)).*requests +0\n/s);
  expect(mssc('compare green.xml').stderr).toMatch(/^mssc: .*no request/);
});

it('has a Vitest sequencer that runs first what failed before, and is not stopped by stray files', () => {
  mkdirSync(join(cwd, 'project/test-reports'), { recursive: true });
  const sequencer = pathToFileURL(resolve('examples/failures-first.mjs'));
  write(
    'project/vitest.config.mjs',
    `import sequencer from '${sequencer}'; export default { test: { globals: true, fileParallelism: false, sequence: { sequencer } } };`,
  );
  // Vitest's own rule puts the largest file first.
  for (const [name, padding] of Object.entries({ a: 90, b: 50, c: 0 })) {
    write(
      `project/${name}.test.js`,
      `import fs from 'node:fs';${' '.repeat(padding)}it('works', () => { fs.appendFileSync('ran', '${name}'); expect('${name}').not.toBe('c'); });`,
    );
  }
  const vitest = (run) => {
    const flags = ['run', '--no-cache', '--reporter=junit', `--outputFile=test-reports/${run}.xml`];
    const options = { cwd: join(cwd, 'project'), encoding: 'utf8' };
    return spawnSync('node', [resolve('node_modules/vitest/vitest.mjs'), ...flags], options).stderr;
  };
  const strays = {
    'cut.xml': '<testsuites><testsuite',
    'none.xml': '<testsuites/>',
    'notes.txt': 'suite\nb.test.js\n',
  };
  for (const [name, text] of Object.entries(strays)) write(`project/test-reports/${name}`, text);
  mkdirSync(join(cwd, 'project/test-reports/old'));
  expect(vitest(1).match(/[\w.]+(?= is left out)/g)).toEqual([...Object.keys(strays), 'old']);
  vitest(2);
  expect(read('project/ran')).toBe('abccab');
});

it('shows the columns of a table or of JSON, also where it cannot read them', () => {
  write('log.csv', 'order,sku,coupon\nA1,tea,\nA1,jam,\nA2,tea,\nA2,\u202erye,X5\n');
  write('log.jsonl', '{"order":1,"line":{"sku":"tea"}}\n{"order":1,"line":{"sku":"jam"},"note":"gift"}\n');
  const tableOf = (call) => mssc(`inspect ${call}`).stdout.split('Columns, at')[1].split('\n\n')[0].trim().split('\n');
  const cells = (call) =>
    tableOf(call)
      .slice(1)
      .map((line) => line.trim().split(/ +/).join(' '));
  const columns = ['column example distinct empty', 'order "A1" 2 0%', 'sku "tea" 3 0%', 'coupon "X5" 1 75%'];
  for (const flags of ['', ' --request order --item sku']) expect(cells(`log.csv${flags}`)).toEqual(columns);
  expect(cells('log.jsonl').slice(1)).toEqual(['order "1" 1 0%', 'line.sku "tea" 2 0%', 'note "gift" 1 50%']);
});

it('gives advice that is complete, and survives a shell', () => {
  write('odd.csv', `the shop's order,$(product),Qty\n1,tea,1\n1,NULL,1\n1,rye,-1\n2,jam,2\n`);
  const run = (flags) =>
    spawnSync('sh', ['-c', `node '${MAIN}' run odd.csv --json ${flags}`], { cwd, encoding: 'utf8' });
  const [, flags, first] = /^Try: (.+)\n(.*)$/m.exec(run("--where 'Qty>0'").stderr);
  expect(first).toMatch(/first request is then "tea"$/);
  const { stdout, stderr } = run(flags);
  expect([JSON.parse(stdout), stderr]).toMatchObject([{ requests: 2, items: 2 }, '']);
});
