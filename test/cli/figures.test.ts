import { readFileSync, symlinkSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { SaxesParser } from 'saxes';
import { expect, it } from 'vitest';
import { sandbox } from '../support/cli.js';

const { cwd, mssc, json, shell, write, read } = sandbox();

/** The texts of a figure, once it is sure to be sound XML that stands alone. */
function textsOf(name) {
  const texts = [];
  const parser = new SaxesParser({ xmlns: true });
  parser.on('text', (text) => texts.push(text));
  parser.on('opentag', (tag) =>
    expect(['svg', 'g', 'rect', 'text', 'path', 'line', 'circle', 'marker']).toContain(tag.name),
  );
  parser.write(read(name)).close();
  expect(read(name)).not.toMatch(/var\(|currentColor|NaN|undefined/);
  return texts;
}

it('draws the cost over time, with the stretches that compare has', () => {
  const input = '--workload drift --n 100 --requests 3000';
  const { results } = json(`compare ${input} --policies dlm,mae,fixed --svg compare.svg`);
  expect(json(`run ${input} --svg run.svg`).overTime).toEqual(results[0].overTime);
  const labels = ['Cost over time on a synthetic drift workload', 'requests served', 'dlm'];
  expect(textsOf('run.svg')).toEqual(expect.arrayContaining(labels));
  expect(textsOf('compare.svg')).toEqual(expect.arrayContaining([...labels, 'mae', 'fixed']));
  // The first line is solid.
  expect(new Set(read('compare.svg').match(/stroke-dasharray="[^"]+"/g)).size).toBe(2);
});

it('keeps a name as text, draws one request or none, and counts on from a saved run', () => {
  write('<b>&.txt', 'a b\n');
  json('run <b>&.txt --svg one.svg --save one.mssc');
  expect(textsOf('one.svg')).toContain('Cost over time on <b>&.txt');
  expect(json('run <b>&.txt --resume one.mssc').overTime).toEqual([{ request: 2, cost: 1 }]);
  write('green.xml', '<testsuite><testcase name="a"/></testsuite>');
  json('run green.xml --svg none.svg');
  expect(textsOf('none.svg')).toContain('requests served');
  expect(mssc('run green.xml --svg green.xml').status).toBe(2);
});

it('has a page on experiments whose commands work', () => {
  symlinkSync(resolve('examples'), join(cwd, 'examples'));
  const blocks = [...readFileSync('docs/experiment.md', 'utf8').matchAll(/```sh\n(.*?)```/gs)].map(([, code]) => code);
  expect(shell(`set -e; ${blocks.join('')}`)).toMatchObject({ status: 0, stderr: '' });
  expect(textsOf('power.svg')).toEqual(
    expect.arrayContaining(['power', '0.5', '1.5', 'dlm', expect.stringContaining('95%')]),
  );
  expect(textsOf('access.svg')).toContain('mean access cost');
  expect(textsOf('time.svg')).toContain('dlm:divisor=2');
});
