import { expect, it } from 'vitest';
import { Random } from '../../dist/core/random.js';
import { watchMemory } from '../support/memory.js';
import { read, requestsOf } from '../support/readers.js';

const ODD = ['007', '0', '00', '99999999', '100000000', '4294967303', '7a', '-7', '7.0', '\n', '\r', '  ', '\t'];

it.each([0, 1, 300])('reads decimal ids as the labels that they are, with %i odd words in 300,000', async (odd) => {
  const random = new Random(odd, 'workload');
  const wordAt = (t) => (random.below(300_000) < odd ? ODD[random.below(ODD.length)] : random.below(50 + (t >> 1)));
  const lines = Array.from({ length: 200_000 }, (_, t) =>
    Array.from({ length: 1 + random.below(5) }, () => wordAt(t)).join(' '),
  );
  const text = lines.map((line, t) => line + ['\n', '\r\n', ' \n'][t % 3]).join('');
  const expected = text.split(/[\r\n]/).flatMap((line) => (line.trim() ? [line.trim().split(/\s+/)] : []));
  const { requests, labels } = await read(text, { format: 'baskets' });
  expect(requests.join('\n')).toBe(expected.join('\n'));
  expect(Array.from({ length: labels.size }, (_, id) => labels.key(id)).join()).toBe(
    [...new Set(expected.flat())].join(),
  );
});

it('tells apart labels of every length that differ in one byte', async () => {
  const labels = [...Array(20).keys(), 126, 127, 128].flatMap((length) =>
    Array.from({ length: length + 2 }, (_, at) => `${'a'.repeat(at)}b${'a'.repeat(length)}`.slice(0, length + 1)),
  );
  expect(await requestsOf(labels.join(' '), { format: 'baskets' })).toEqual([labels]);
});

it('takes no more memory for sparse ids than for text', async () => {
  const measure = watchMemory();
  const bytesFor = async (labelOf) => {
    const before = await measure();
    const trace = await read(Array.from({ length: 700_000 }, (_, i) => `${labelOf(i)}\n`).join(''), {
      format: 'baskets',
    });
    return [(await measure()).wasm - before.wasm, trace.labels.size];
  };
  const sparse = await bytesFor((i) => 1e7 + 127 * i);
  expect(sparse[0]).toBeGreaterThan(0);
  expect(sparse).toEqual(await bytesFor((i) => `k${1e6 + i}`));
});
