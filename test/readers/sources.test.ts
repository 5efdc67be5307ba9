import { describe, expect, it } from 'vitest';
import { read, requestsOf } from '../support/readers.js';

const LONG = { request: 'order', item: 'sku' };
const files = (...texts) => texts.map((text, i) => ({ name: `day-${i + 1}.csv`, source: Buffer.from(text) }));

describe('several files', () => {
  it('are one trace, each in a form, an encoding and a column order of its own', async () => {
    const days = files('order,sku\n1,tea\n2,jam', '', Buffer.from('\ufeffsku;order\nrye;2\ntea;3\n', 'utf16le'));
    const { requests, labels } = await read([...days, new File(['{"order":4,"sku":"jam"}'], 'day-4.json')], LONG);
    expect([requests, labels.size]).toEqual([[['tea'], ['jam', 'rye'], ['tea'], ['jam']], 3]);
  });

  it('are sorted by --time as a whole', async () => {
    expect(await requestsOf(files('at,sku\n5,tea\n', 'at,sku\n3,jam\n'), { item: 'sku', time: 'at' })).toEqual([
      ['jam'],
      ['tea'],
    ]);
  });

  it('are doubted where their keys start again', async () => {
    const days = files('order,sku\n1,tea\n2,jam\n', 'order,sku\n1,rye\n');
    const { warnings, advice } = await read(days, LONG);
    expect([warnings, advice[0].flags]).toEqual([
      [expect.stringContaining('joined across')],
      '--request order --keys-per-file --item sku',
    ]);
    expect(await requestsOf(days, advice[0].options)).toEqual([['tea'], ['jam'], ['rye']]);
  });

  it('name the one that has the fault', async () => {
    await expect(read(files('order,sku\n1,a\n', 'order,sku\n1,a,b\n'), LONG)).rejects.toThrow(/^day-2.csv, line 2/);
  });

  it('can be thousands', async () => {
    expect((await read(files(...Array.from({ length: 3000 }, (_, i) => `${i} 7\n`)))).labels.size).toBe(3000);
  });
});

describe('--where', () => {
  const table = 'sku;qty;day\na;-1;2024-01-31\nb;0;2024-02-01\nc;2,5;2024-02-02 10:00\nd;10;\n';

  it.each([
    [{ qty: { '>': 0 } }, 'cd'],
    [{ qty: { '>=': '0', '<': 10 } }, 'bc'],
    [{ qty: { '<=': -1 } }, 'a'],
    [{ sku: { '!=': ['a', 'c'] } }, 'bd'],
    [{ day: { '>=': '2024-02-01' }, sku: ['a', 'c'] }, 'c'],
  ])('%j keeps %s', async (where, kept) => {
    expect(await read(table, { item: 'sku', where })).toMatchObject({
      requests: [...kept].map((sku) => [sku]),
      warnings: [],
    });
  });

  it('says what it could not compare', async () => {
    expect(
      (await read('sku,qty\na,1\nb,many\n', { item: 'sku', where: { qty: { '>': 0 } } })).warnings.join(),
    ).toContain('"many"');
    await expect(read(table, { item: 'sku', where: { qty: { '>': 'some' } } })).rejects.toThrow(RangeError);
    await expect(
      read('sku,day\na,01/03/2024\n', { item: 'sku', where: { day: { '>': '2024-02-01' } } }),
    ).rejects.toThrow(/Try: .*--date-order dmy/);
  });
});

it('compares with a date as with its whole day, and says when it could compare nothing', async () => {
  const table = 'sku,time\na,2024-01-30 10:00\nb,2024-01-31 09:00\nc,2024-02-01 00:00\n';
  const kept = async (time) => (await read(table, { item: 'sku', where: { time } })).requests.join('');
  const tests = [{ '<=': ' 2024-01-31' }, { '>': '2024-01-31' }, { '>=': '2024-01-31' }, { '<=': '2024-01-31 08:00' }];
  expect(await Promise.all(tests.map(kept))).toEqual(['ab', 'c', 'bc', 'a']);
  await expect(kept({ '>': 2023 })).rejects.toThrow(/no requests.*cannot compare/);
});
