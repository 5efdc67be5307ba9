import { useKernel } from 'mssc';
import { expect, it } from 'vitest';
import { assertParity, vectors } from '../support/kernel.js';
import { mutantKernel } from '../support/mutant.js';

const frontMostFirst = (code) => (code.includes('set') ? 'Keys.set(due, ~position' : '~Keys.high(due)');

function checkVectors() {
  for (const { n, divisor, requests } of vectors) assertParity(n, { divisor }, requests);
}

it('passes a kernel that is recompiled unchanged', async () => {
  useKernel(await mutantKernel('UNITS', 'UNITS'));
  expect(checkVectors).not.toThrow();
});

it.each([
  ['misses ties', 'record.value >= <i64>position', 'record.value > <i64>position'],
  ['fetches the front-most first', /Keys\.set\(due, position|Keys\.high\(due\) \+ fetched/g, frontMostFirst],
  ['does not test again after a fetch', 'record.value < <i64>position * unitOf(list)', 'false'],
  ['charges the crossings that undo themselves', ' - 2 * <i64>fetched', ''],
  ['rounds increments down', ' + size - 1) / size', ') / size'],
])('notices a kernel that %s', async (_, from, to) => {
  useKernel(await mutantKernel(from, to));
  expect(checkVectors).toThrow(expect.objectContaining({ name: 'AssertionError' }));
});
