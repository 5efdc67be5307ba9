import { strToU8, zipSync } from 'fflate';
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

describe('JUnit XML', () => {
  const report = (...cases) =>
    `<?xml version="1.0"?>\n<testsuites><testsuite name="s">${cases.join('\n')}</testsuite></testsuites>`;
  const test = (name, inside = '') => `<testcase classname="Shop" name="${name}">${inside}</testcase>`;

  it('gives a request for each report with a failure, and lists every test', async () => {
    const reports = files(
      report(test('a'), test('b &amp; c', '<failure>\x1b[31m&#27;</failure>'), test('d', '<error/><error/>')),
      report(test('a'), test('e', '<skipped/><system-out><![CDATA[<failure/>]]></system-out>')),
    );
    const { requests, labels, skipped, format } = await read(reports);
    expect([format, [...new Set(requests[0])], labels.size, skipped]).toEqual([
      'junit',
      ['Shop.b & c', 'Shop.d'],
      4,
      { 'no failed test': 1 },
    ]);
  });

  it("tells the tests of Node's runner apart by their suites, and lets one that is to do fail", async () => {
    const suite = (name, inside) =>
      `<testsuite name="${name}"><testcase classname="test" name="works">${inside}</testcase></testsuite>`;
    const { requests, labels } = await read(
      `<testsuites>${suite('cart', '<failure/>')}${suite('login', '<skipped/><failure/>')}</testsuites>`,
    );
    expect([requests, labels.size]).toEqual([[['cart.works']], 2]);
  });

  it.each([
    [
      `<!DOCTYPE x [<!ENTITY e SYSTEM "secret.txt">]>\n<testsuite>${test('&e;', '<failure/>')}</testsuite>`,
      /line 2: .*undefined entity/,
    ],
    [report(test('a', '<failure/>')).slice(0, -15), /not valid XML/],
    ['<?xml version="1.0"?><orders/>', /no JUnit report/],
  ])('expands no entity, and refuses what is no whole report (%#)', (text, message) =>
    expect(read(text)).rejects.toThrow(message),
  );
});

describe('.xlsx', () => {
  const cellOf = (value, at) =>
    typeof value === 'number'
      ? `<c r="${at}"><v>${value}</v></c>`
      : `<c r="${at}" t="inlineStr"><is><t>${value}</t></is></c>`;
  const sheetOf = (rows) =>
    `<worksheet><sheetData>${rows.map((cells, y) => `<row r="${y + 1}">${cells.map((cell, x) => cellOf(cell, 'ABC'[x] + (y + 1))).join('')}</row>`).join('')}</sheetData></worksheet>`;
  const TYPE = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';
  const workbook = (...sheets) =>
    zipSync({
      'xl/workbook.xml': strToU8(
        `<workbook xmlns:r="${TYPE}"><sheets>${sheets.map((_, i) => `<sheet name="S${i}" sheetId="${i + 1}" r:id="r${i}"/>`).join('')}</sheets></workbook>`,
      ),
      'xl/_rels/workbook.xml.rels': strToU8(
        `<Relationships>${sheets.map((_, i) => `<Relationship Id="r${i}" Type="${TYPE}/worksheet" Target="worksheets/sheet${i}.xml"/>`).join('')}</Relationships>`,
      ),
      ...Object.fromEntries(
        sheets.map((sheet, i) => [`xl/worksheets/sheet${i}.xml`, typeof sheet === 'string' ? strToU8(sheet) : sheet]),
      ),
    });
  const orders = sheetOf([
    ['order', 'sku'],
    [1, 4006381333931],
    [1, 'a, "b"; c'],
    [2, '007'],
  ]);

  it('reads a sheet as a table, with long numbers whole', async () => {
    const expected = [['4006381333931', 'a, "b"; c'], ['007']];
    expect(await read(workbook(orders, sheetOf([['x']])), LONG)).toMatchObject({
      requests: expected,
      notes: [expect.stringContaining('--sheet')],
    });
    for (const sheet of ['S1', '2'])
      expect(await requestsOf(workbook(sheetOf([['x']]), orders), { ...LONG, sheet })).toEqual(expected);
    await expect(read(workbook(orders), { sheet: 'Sales' })).rejects.toThrow(/Sales/);
  });

  it('reads a large sheet', async () => {
    const rows = Array.from({ length: 20_000 }, (_, i) => [i >> 1, `sku-${i % 50}`]);
    expect((await read(workbook(sheetOf([['order', 'sku'], ...rows])), LONG)).requests.length).toBe(10_000);
  });

  it('refuses one that unpacks to too much, or spans too many cells', async () => {
    await expect(read(workbook(new Uint8Array(2 ** 28 + 1)))).rejects.toThrow(/limit of 256 MiB/);
    await expect(read(workbook(orders.replace('B4', 'XFD1048576')))).rejects.toThrow(/50 million cells/);
  });
});

it('compares with a date as with its whole day, and says when it could compare nothing', async () => {
  const table = 'sku,time\na,2024-01-30 10:00\nb,2024-01-31 09:00\nc,2024-02-01 00:00\n';
  const kept = async (time) => (await read(table, { item: 'sku', where: { time } })).requests.join('');
  const tests = [{ '<=': ' 2024-01-31' }, { '>': '2024-01-31' }, { '>=': '2024-01-31' }, { '<=': '2024-01-31 08:00' }];
  expect(await Promise.all(tests.map(kept))).toEqual(['ab', 'c', 'bc', 'a']);
  await expect(kept({ '>': 2023 })).rejects.toThrow(/no requests.*cannot compare/);
});
