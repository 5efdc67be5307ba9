import { gzipSync } from 'node:zlib';
import { TraceError } from 'mssc/readers';
import { describe, expect, it } from 'vitest';
import { read } from '../support/readers.js';

async function expectRefusal(input, options, message) {
  const error = await read(input, { name: 'shop.dat', ...options }).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(TraceError);
  expect(error.message).toMatch(/^shop\.dat/);
  expect(error.message).toMatch(message);
}

/** The one warning, and its advice. */
async function saidOf(text) {
  const { warnings, advice } = await read(text);
  expect(warnings).toHaveLength(1);
  return [...warnings, ...advice.map(({ flags }) => flags)].join('\n');
}

describe('a file that has two readings', () => {
  it.each([
    [
      'a long table',
      'Date,Transaction,Item\n2020-01-01,1,tea\n2020-01-01,1,jam\n',
      /--request Transaction --item Item/,
    ],
    ['one with foreign names', 'Kunde;Ware\n1;Tee\n1;Brot\n2;Tee\n', /--request COL --item COL/],
    ['one with words only', 'who,what\nann,tea\nann,jam\nbob,tea\n', /--request/],
    ['one without a header', '1,tea\n1,jam\n2,tea\n', /--request 1 --item 2/],
    ['one of numbers', '196\t242\t3\n186\t196\t3\n22\t3\t1\n', /--request 1 --item 2/],
    ['one with spaces', 'user item\n1 5\n1 6\n', /looks like a header/],
    ['sizes under a header', 'Item(s),Item 1,Item 2\n2,tea,jam\n1,rye,\n', /--skip-column 'Item\(s\)'/],
    ['sizes without one', '2,tea,jam\n1,rye\n', /size.*\nTry: --skip-column 1/],
    ['ids before baskets', 'T1,tea,jam\nT2,rye\nT3,tea,rye,jam\n', /rising ids.*\nTry: --skip-column 1/],
    ['dates before baskets', '2020-01-01,tea,jam\n2020-01-01,rye\n', /a date or a time.*\nTry: --skip-column 1/],
    ['a matrix with ids', 'user,a,b\n7,0,1\n8,1,1\n', /--skip-column user/],
    ['a matrix without names', '0,1,1\n1,0,0\n', /--format onehot/],
    ['two delimiters', 'a,b;c\nd;e,f\n', /--delimiter/],
    ['an odd comma', 'a b\nc d,e\nf g\nh i\n', /--format baskets/],
    ['an odd tab', 'a b c\nc\nd\ta\nb d\n', /--format baskets/],
    ['a doubtful header', 'first,second\na,b\nb,\na,b\nb,a\na,\n', /Try: --header.*Try: --no-header/s],
    ['JSON objects', '{"id":1,"events":[{"sku":2}]}\n', /--item with one of id, events.sku/],
    ["pandas' index", ',0,1,2\n0,milk,bread,\n1,tea,,\n2,milk,jam,tea\n', /--skip-column 1/],
    ['a click log', '2024-01-01T10:00:00Z u0 /p/31\n2024-01-01T10:00:01Z u1 /p/7\n', /date or a time/],
    [
      "a web server's log",
      'h - - [10/Oct/2000:13:55:36 -0700] /a\nh - - [10/Oct/2000:13:55:37 -0700] /b\n',
      /date or a time/,
    ],
    ['lists in brackets', "['milk', 'bread']\n['tea']\n", /--format lines --split ,/],
    ['a matrix of letters', 'milk,tea,jam\nY,N,Y\nN,Y,N\n', /--format onehot/],
    ['customers before baskets', 'customer,first,second\nAnn,milk,tea\nBob,jam,\nCy,milk,jam\n', /--header/],
  ])('stops at %s', (_, text, message) => expectRefusal(text, {}, message));

  it('stops when skipping a column leaves a long table', () =>
    expectRefusal(
      'Date,Transaction,Item\n2020-01-01,1,tea\n2020-01-01,1,jam\n',
      { skipColumns: ['date'] },
      /--request/,
    ));

  it.each([
    ['names on lines', 'whole milk\nrye bread\ntea\n', /--format lines/],
    ['pairs of ids', '1 7\n1 8\n1 9\n2 7\n2 5\n', /--request 1 --item 2/],
    [
      'ids before baskets',
      Array.from({ length: 9 }, (_, i) => `${i} 7 ${'8 '.repeat(i % 2)}`).join('\n'),
      /--skip-column 1/,
    ],
    [
      'ratings',
      Array.from({ length: 20 }, (_, i) => `${100 + ((7 * i) % 20)} ${i % 3} 9787${i}`).join('\n'),
      /may be a table/,
    ],
    ['late marks', `${'1 2\n3\n'.repeat(150_000)}3 -1 -2\n`, /--format spmf/],
  ])('warns of %s, unless told to read it as it is', async (_, text, message) => {
    expect(await saidOf(text)).toMatch(message);
    expect((await read(text, { asIs: true })).warnings).toEqual([]);
  });

  it.each([
    ['item1,item2\nitem3\nitem4,item5,item6\n', 3],
    ['1,2,3\n4\n2,5\n', 3],
    ['tea,jam\njam,rye\nrye,tea\n', 3],
    ['0,1,2\ntea,jam,\nrye,,\n', 2],
    ['item\ntea\njam\n', 2],
    ['cookies, cream;tea\njam;tea;rye\ntea;rye\nrye\n', 4],
  ])('reads %j as %i requests', async (text, requests) => {
    expect((await read(text)).info).toMatchObject({ format: 'rows', requests, warnings: [] });
  });
});

it.each([
  ['"V1","V2"\n"milk",NA\n"tea","milk"\n', /--ignore NA/],
  ['1 0 1\n0 1 0\n', /--format onehot/],
  ['[[1,0,1],[0,1,0]]', /--format onehot/],
  ['1::1193::5\n2::661::3\n', /--split/],
  ['["a,b","c,d"]', /--split/],
])('warns of the labels of %j', async (text, message) => {
  expect(await saidOf(text)).toMatch(message);
});

describe('bad input', () => {
  const long = { request: 'order', item: 'sku' };
  const zipped = gzipSync('1 2 3\n'.repeat(100_000));

  it.each([
    ['nothing', '', {}, /no requests/],
    ['nothing, with columns', '\n', long, /no requests/],
    ['a header alone', 'order,sku\n', long, /no requests/],
    ['a filter that leaves nothing', 'order,sku\n1,a\n', { ...long, where: { order: '2' } }, /1 filtered by --where/],
    ['a missing column', 'order,item\n1,a\n', long, /line 1: there is no column "sku".*"order", "item"/],
    ['a column named twice', 'order,sku,sku\n1,a,b\n', long, /two columns/],
    ['a long row', 'order,sku\n1,a\n\n2,b,c\n', long, /line 4: this row has 3 cells/],
    ['a long row after a cell of two lines', 'order,sku\r\n1,"a\r\nb"\r\n2,c,d\r\n', long, /line 4: this row has 3/],
    ['an open quote', 'a,b\nc\n"d,e\nf\n', {}, /line 3: a quote is opened/],
    ['a misplaced quote', 'a,b\nc\n"d,e\n"f",g\n', {}, /line 3: a quoted cell goes on/],
    ['a count in a matrix', 'a,b\n0,1\n2,0\n', { format: 'onehot' }, /line 3: column 1 has "2"/],
    ['a broken name line', '@ITEM=1=a\n@ITEM=2\n1\n', {}, /line 2: expected @ITEM=id=name/],
    ['a cut-off gzip', zipped.subarray(0, -3), {}, /gzip data is cut off/],
    ['text behind a gzip member', Buffer.concat([zipped, Buffer.from('\x004 5\n')]), {}, /cut off or damaged/],
    ['a damaged gzip', Uint8Array.from(zipped).with(-6, 1), {}, /gzip data is cut off or damaged/],
    [
      'mixed encodings',
      Buffer.concat([Buffer.from('é\n1\n'), Buffer.from('\xe9\n', 'latin1')]),
      {},
      /line 3: .*not UTF-8/,
    ],
    ['half a UTF-16 unit', Buffer.from('\ufeff1 2\n3', 'utf16le').subarray(0, -1), {}, /cut off/],
    ['broken JSON', '["a"]\n["b",]\n', {}, /line 2: this is not valid JSON/],
    ['cut-off JSON', '[\n["a"],\n["b"]', {}, /array is cut off/],
    ['a JSON path to nowhere', '{"a":[1]}', { item: 'b' }, /no record has a value for "b"/],
    ['a JSON path to an object', '{"a":[{"b":1}]}', { item: 'a' }, /"a" is an object.*b/],
    ['a workbook', 'PK\x03\x04....[Content_Types].xml', {}, /spreadsheet workbook.*CSV/],
    ['an old workbook', Buffer.from('d0cf11e0a1b11ae1', 'hex'), {}, /Excel workbook.*CSV/],
    ['Parquet', 'PAR1\x15\x04', {}, /Parquet/],
    ['other binary data', Uint8Array.from({ length: 999 }, (_, i) => (i * 7) % 251), {}, /binary file/],
    ['a long word', `1\n2 ${'x'.repeat(65_537)}\n3\n`, {}, /line 2: a label is longer than the limit/],
    ['a long cell', `a,b\nb\nc,${'x'.repeat(65_537)}\n`, {}, /line 3: a label is longer/],
    ['a long JSON label', `["a"]\n["${'x'.repeat(65_537)}"]`, {}, /line 2: a label is longer/],
    ['deep nesting', '['.repeat(1e6), {}, /nesting is deeper than the limit of 64/],
  ])('names the cause and the place of %s', (_, input, options, message) => expectRefusal(input, options, message));

  it.each([
    ['1\n', '1 '],
    ['a,b\nc\n"', 'x\n'],
    ['["a"]\n[', '1,'],
  ])('refuses an endless line after %j', (start, filler) => {
    async function* endless() {
      yield Buffer.from(start);
      for (;;) yield Buffer.from(filler.repeat(2 ** 16));
    }
    return expectRefusal(endless(), {}, /line [23]: .*longer than the limit of 16 MiB/);
  });

  it('refuses wrong options before it reads', async () => {
    for (const options of [
      { format: 'xml' },
      { delimiter: '"' },
      { encoding: 'morse' },
      { items: 'x' },
      { format: 'baskets', item: 'x' },
    ]) {
      await expect(read('1', options)).rejects.toThrow(RangeError);
    }
  });
});
