import { strToU8, zipSync } from 'fflate';
import { readTrace } from 'mssc/readers';
import { describe, expect, it } from 'vitest';
import { BLOCK_BYTES } from '../../dist/readers/bytes/blocks.js';
import { read, requestsOf } from '../support/readers.js';

const LONG = { request: 'order', item: 'sku' };
const TYPE = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';
const FORMATS = [0, 22, 'yyyy\\-mm\\-dd;@', '0.00 &quot;days&quot;', '[Red]#,##0_);[$-409]General', '[h]:mm:ss.00'];

/** A cell is a number, a text, or its own XML. */
function cellOf(value, at) {
  if (typeof value === 'number') return `<c r="${at}"><v>${value}</v></c>`;
  return value.startsWith('<c') ? value : value && `<c r="${at}" t="inlineStr"><is><t>${value}</t></is></c>`;
}

const rowsOf = (rows) =>
  rows
    .map((cells, y) => `<row r="${y + 1}">${cells.map((cell, x) => cellOf(cell, 'ABCD'[x] + (y + 1))).join('')}</row>`)
    .join('');
const sheetOf = (rows, behind = '') => `<worksheet><sheetData>${rowsOf(rows)}</sheetData>${behind}</worksheet>`;

function workbook(sheets, { strings = [], settings = '', level = 1, rename = (name) => name } = {}) {
  const names = Object.keys(sheets).map((name) => name.trim());
  const codes = FORMATS.map((code, i) =>
    typeof code === 'string' ? `<numFmt numFmtId="${164 + i}" formatCode="${code}"/>` : '',
  );
  const styles = FORMATS.map((code, i) => `<xf numFmtId="${typeof code === 'string' ? 164 + i : code}"/>`);
  const parts = {
    'xl/workbook.xml': `<workbook xmlns:r="${TYPE}">${settings}<sheets>${names.map((name, i) => `<sheet name="${name}" r:id="r${i}"/>`).join('')}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${names.map((_, i) => `<Relationship Id="r${i}" Type="${TYPE}/worksheet" Target="${i % 2 ? '/xl/' : ''}worksheets/s${i}.xml"/>`).join('')}</Relationships>`,
    'xl/sharedStrings.xml': `<sst>${strings.map((text) => `<si>${text}</si>`).join('')}</sst>`,
    'xl/styles.xml': `<styleSheet><numFmts>${codes.join('')}</numFmts><cellStyleXfs><xf numFmtId="14"/></cellStyleXfs><cellXfs>${styles.join('')}</cellXfs></styleSheet>`,
    ...Object.fromEntries(Object.values(sheets).map((sheet, i) => [`xl/worksheets/s${i}.xml`, sheet])),
  };
  return zipSync(Object.fromEntries(Object.entries(parts).map(([name, text]) => [rename(name), strToU8(text)])), {
    level,
  });
}

const ORDERS = [
  ['order', 'sku'],
  [1, 4006381333931],
  [1, 'a, "b"; c'],
  [2, '007'],
];
const REQUESTS = [['4006381333931', 'a, "b"; c'], ['007']];

describe('a cell', () => {
  const strings = [
    '<t>tea</t>',
    '<r><t>green</t></r><r><t xml:space="preserve"> tea</t></r><rPh><t>ちゃ</t></rPh>',
    '<t>a_x000D_\nb_x005F_x0041_</t>',
  ];
  const labelOf = async (cell, settings) =>
    (
      await requestsOf(workbook({ S: sheetOf([['sku'], [cell], ['end']]) }, { strings, settings }), { item: 'sku' })
    )[0][0];

  it.each([
    ['<c><v>9000000000000000011</v></c>', '9000000000000000011'],
    ['<c><v>2.5499999999999998</v></c>', '2.55'],
    ['<c><v>1.2E+3</v></c>', '1200'],
    ['<c s="1"><v>45292.916666666664</v></c>', '2024-01-01T22:00:00'],
    ['<c s="2"><v>45292</v></c>', '2024-01-01'],
    ['<c s="2"><v>59</v></c>', '1900-02-28'],
    ['<c s="3"><v>45292</v></c>', '45292'],
    ['<c s="4"><v>45292</v></c>', '45292'],
    ['<c s="5"><v>0.75</v></c>', '18:00:00'],
    ['<c t="d"><v>2024-01-01T22:00:00</v></c>', '2024-01-01T22:00:00'],
    ['<c t="inlineStr"><v>12</v><is><t>12</t></is></c>', '12'],
    ['<c t="inlineStr"><is><t>tea</t></is><v>0</v></c>', 'tea'],
    ['<c t="b"><v>0</v></c>', 'false'],
    ['<c t="e"><v>#N/A</v></c>', 'end'],
    ['<c t="str"><f>A1&amp;"x"</f><v>sum</v></c>', 'sum'],
    ['<c t="inlineStr"><is><t>jam &#127827;&#x1F375;</t></is></c>', 'jam 🍓🍵'],
    ['<c t="s"><v>1</v></c>', 'green tea'],
    ['<c t="s"><v>2</v></c>', 'a\r\nb_x0041_'],
  ])('%s is %j', async (cell, label) => expect(await labelOf(cell)).toBe(label));

  it.each(['1', 'true'])('counts its days from 1904 under date1904="%s"', async (value) =>
    expect(await labelOf('<c s="2"><v>45292</v></c>', `<workbookPr date1904="${value}"/>`)).toBe('2028-01-02'),
  );
});

it.each([0, 1])('reads a sheet packed at level %i, with prefixes and without references', async (level) => {
  const bare = sheetOf(ORDERS)
    .replace(/ r="\w+"/g, '')
    .replace(/<(\/?)/g, '<$1x:');
  expect(await requestsOf(workbook({ S: bare }, { level }), LONG)).toEqual(REQUESTS);
});

it('reads plain rows as it does any others, and no row in a comment', async () => {
  const rows = [
    ...ORDERS,
    [3, 'x &amp; y'],
    [3, 2.5],
    [4, '<c t="inlineStr"><is><t><![CDATA[</row>]]></t></is></c>'],
    [4, 'z'],
  ];
  const text = sheetOf(rows).replace('<row r="3">', '<row/><!-- </row><row><c><v>9</v></c></row> --><row r="3">');
  expect(await requestsOf(workbook({ S: text }), LONG)).toEqual([...REQUESTS, ['x & y', '2.5'], ['</row>', 'z']]);
});

it('takes a sheet by its name first, and then by its number', async () => {
  const book = workbook({
    ' 2024': sheetOf([['sku'], ['a']]),
    Sales: sheetOf([['sku'], ['b']]),
    ' 2': sheetOf([['sku'], ['c']]),
  });
  const labels = await Promise.all(
    [undefined, '2024', '2', '3', 'sales'].map((sheet) => requestsOf(book, { item: 'sku', sheet })),
  );
  expect(labels.join('')).toBe('aaccb');
  expect((await read(book, { item: 'sku' })).notes).toEqual([expect.stringContaining('first of 3 sheets')]);
  await expect(read(book, { sheet: '4' })).rejects.toThrow(
    'there is no sheet "4". The workbook has "2024", "Sales", "2"',
  );
});

it.each([
  [{}, [['Sales of the shop']]],
  [LONG, [['Sales of the shop']]],
  [{}, []],
])('advises the sheet behind a cover, under %j', async (options, cover) => {
  const book = workbook({ Cover: sheetOf(cover), Notes: sheetOf([['none']]), Data: sheetOf(ORDERS) });
  const { advice } = await read(book, options).catch((error) => error);
  expect(advice[0].flags).toBe('--sheet Data --request order --item sku');
});

it("gives a merged cell's value to all its rows, and counts no range as cells", async () => {
  const rows = [['Sales'], ['order', 'sku'], [1, 'a'], ['', 'b', '', 'a side note'], ['', 'c'], [2, 'a'], ['', 'd']];
  const behind =
    '<autoFilter ref="A1:XFD1048576"/><mergeCells><mergeCell ref="A6:A1048576"/><mergeCell ref="A1:C1"/><mergeCell ref="A3:A5"/></mergeCells>';
  expect(await read(workbook({ S: sheetOf(rows, behind) }), LONG)).toMatchObject({
    requests: [
      ['a', 'b', 'c'],
      ['a', 'd'],
    ],
    warnings: [],
  });
});

it('finds the parts under names with backslashes, or at the root', async () => {
  const slanted = workbook({ S: sheetOf(ORDERS) }, { rename: (name) => name.replaceAll('/', '\\') });
  const link = (type, target) =>
    strToU8(`<Relationships><Relationship Id="r0" Type="${TYPE}/${type}" Target="${target}"/></Relationships>`);
  const atRoot = {
    'sheet.xml': strToU8(sheetOf(ORDERS) + ' '.repeat(5000)),
    'book.xml': strToU8(`<workbook xmlns:r="${TYPE}"><sheets><sheet name="S" r:id="r0"/></sheets></workbook>`),
    '_rels/book.xml.rels': link('worksheet', 'sheet.xml'),
    '_rels/.rels': link('officeDocument', 'book.xml'),
  };
  for (const book of [slanted, zipSync(atRoot, { level: 0 })]) expect(await requestsOf(book, LONG)).toEqual(REQUESTS);
  await expect(read(zipSync({ 'report.xml': strToU8('<testsuite/>') }))).rejects.toThrow(/this is a zip archive/);
});

it('reads a character and a merge that the end of a block cuts', async () => {
  const sheet = sheetOf(
    [
      ['order', 'sku'],
      [1, '€'],
      ['', 'b'],
    ],
    '<mergeCells><mergeCell ref="A2:A3"/></mergeCells>',
  );
  for (const cut of ['€', 'ref="A2']) {
    const padding = ' '.repeat(BLOCK_BYTES - 1 - Buffer.from(sheet).indexOf(cut));
    const book = workbook({ S: sheet.replace('<sheetData>', `${padding}<sheetData>`) });
    expect(await requestsOf(book, LONG)).toEqual([['€', 'b']]);
  }
});

it('names the row of a fault, also below cells of several lines', async () => {
  const sheet = sheetOf([['sku', 'at'], ['a\nb', 1], [], ['c', 'soon']]);
  await expect(read(workbook({ S: sheet }), { item: 'sku', time: 'at' })).rejects.toThrow(/^line 4: the time "soon"/);
});

it('reads many cells that share one long string, as items, keys or neither', async () => {
  const [long, huge] = ['é'.repeat(30_000), 'x'.repeat(5e6)];
  const rows = Array.from({ length: 20_000 }, (_, i) => [i >> 1, '<c t="s"><v>0</v></c>', '<c t="s"><v>1</v></c>']);
  const book = workbook(
    { S: sheetOf([['order', 'sku', 'note'], ...rows]) },
    { strings: [`<t>${long}</t>`, `<t>${huge}</t>`] },
  );
  const { info, labels } = await readTrace(book, { ...LONG, where: { sku: long }, asIs: true });
  expect([info.requests, labels.size, labels.key(0)]).toEqual([10_000, 1, long]);
  expect((await read(book, { request: 'sku', item: 'order', asIs: true })).info.requests).toBe(1);
  await expect(read(book, { item: 'note' })).rejects.toThrow(/a label is longer than the limit/);
});

describe('a workbook is refused', () => {
  const book = Buffer.from(workbook({ S: sheetOf(ORDERS) }));
  const withSheetSize = (size) => {
    const copy = Buffer.from(book);
    copy.writeUInt32LE(size, copy.lastIndexOf('PK\x01\x02') + 24);
    return copy;
  };

  it.each([
    ['that is cut off', book.subarray(0, -30), /cut off or damaged/],
    [
      'with a wrong checksum',
      Uint8Array.from(book).with(book.lastIndexOf('PK\x01\x02') + 16, 7),
      /a part of it is damaged/,
    ],
    ['that unpacks to more than it says', withSheetSize(9), /a part of it is damaged/],
    ['that unpacks to too much', withSheetSize(2 ** 31 + 1), /limit of 2 GiB/],
    ['with too many rows', workbook({ S: sheetOf(ORDERS).replace('r="4"', 'r="999999999"') }), /100 million cells/],
    ['with broken XML', workbook({ S: sheetOf(ORDERS).slice(0, -5) }), /cannot be read \(this is not valid XML/],
    ['with a string that is not there', workbook({ S: sheetOf([['<c t="s"><v>7</v></c>']]) }), /row 1 names a string/],
  ])('%s', (_, bytes, message) => expect(read(bytes, LONG)).rejects.toThrow(message));
});
