import { Readable } from 'node:stream';
import { readTrace, TraceReader } from 'mssc/readers';
import { describe, expect, it } from 'vitest';
import { read, requestsOf } from '../support/readers.js';

describe('labels', () => {
  it('are strings', async () => {
    expect((await read('007 7 7.0\n7\n')).labels.size).toBe(3);
    expect(await requestsOf('[[9007199254740993, 9007199254740992, 1.0, 1, "a 1.5"]]')).toEqual([
      ['9007199254740993', '9007199254740992', '1.0', '1', 'a 1.5'],
    ]);
  });

  it('stay apart by case with one warning, or are joined on request', async () => {
    const text = 'Tea,tea,É\nTEA\né\n';
    const apart = await read(text);
    expect([apart.labels.size, apart.warnings]).toEqual([5, [expect.stringMatching(/"Tea" and "tea".*--ignore-case/)]]);
    const joined = await read(text, { ignoreCase: true });
    expect([joined.requests, joined.warnings]).toEqual([[['Tea', 'Tea', 'É'], ['Tea'], ['É']], []]);
  });

  it('can be ignored, and a request left empty is skipped', async () => {
    const trace = await read('1 NONE\nNONE\n2\n', { format: 'baskets', ignore: ['NONE'] });
    expect([trace.requests, trace.skipped]).toEqual([[['1'], ['2']], { 'only ignored labels': 1 }]);
    expect(await requestsOf('@ITEM=1=bag\n@ITEM=2=tea\n1 2\n', { ignore: ['bag'] })).toEqual([['tea']]);
  });

  it('in SPMF are ids, which may share a name', async () => {
    const { labels } = await read('@CONVERTED_FROM_TEXT\n@ITEM=5=a=b\n@ITEM=6=a=b\n5 6 7\n');
    expect([0, 1, 2].map((id) => [labels.key(id), labels.name(id)])).toEqual([
      ['5', 'a=b'],
      ['6', 'a=b'],
      ['7', '7'],
    ]);
  });

  it('are numbered behind the initial ones, through many growths of the table', async () => {
    const words = Array.from({ length: 100_000 }, (_, i) => (i % 2 ? `${i}` : `Product-Number-${i}`));
    const trace = await read(`${words.join(' ')}\n${words.toReversed().join(' ')}`, {
      initial: ['zz', '3'],
      format: 'baskets',
    });
    expect([...trace.items.subarray(0, 5), trace.labels.size]).toEqual([2, 3, 4, 1, 5, 100_001]);
    expect(trace.requests[1].join()).toBe(words.toReversed().join());
  });
});

describe('a long table', () => {
  const table = 'day,till,item,kind\n2,1,tea,sale\n1,1,jam,sale\n2,1,rye,sale\n1,2,oat,return\n1,1,tea,sale\n';

  it('groups rows that are not adjacent, and numbers items in the order served', async () => {
    const trace = await read(table, { request: ['day', 'till'], item: 'item' });
    expect([trace.requests, [...trace.items]]).toEqual([
      [['tea', 'rye'], ['jam', 'tea'], ['oat']],
      [0, 1, 2, 0, 3],
    ]);
  });

  it('filters and sorts', async () => {
    const options = { request: 'day', item: 'item', time: 'day', where: { kind: 'sale' } };
    expect(await requestsOf(table, options)).toEqual([
      ['jam', 'tea'],
      ['tea', 'rye'],
    ]);
  });

  it('takes each row as a request without --request', async () => {
    expect(await requestsOf(table, { item: 'item', where: { till: '2' } })).toEqual([['oat']]);
  });

  it('takes column numbers, and spaces for a delimiter', async () => {
    expect(await requestsOf('1,a\n2,b\n1,c\n', { request: '1', item: '2' })).toEqual([['a', 'c'], ['b']]);
    expect(await requestsOf('user  item\n1 a\n1   b\n', { request: 'user', item: 'item' })).toEqual([['a', 'b']]);
  });

  it('warns of rows without a request, and of lists in a cell', async () => {
    expect((await read('o,i\n1,a\n,b\n', { request: 'o', item: 'i' })).warnings).toEqual([
      expect.stringContaining('left out: 1'),
    ]);
    expect((await read('o,i\n1,"a,b"\n', { item: 'i' })).warnings).toEqual([
      expect.stringContaining('look like lists'),
    ]);
  });
});

describe('--time', () => {
  const order = async (times, options) =>
    (
      await requestsOf(`at;item\n${times.map((time, i) => `${time};${i}`).join('\n')}`, {
        item: 'item',
        time: 'at',
        ...options,
      })
    ).join('');

  it.each([
    ['2024-02-01', '2024-01-31 23:59:59.5'],
    ['2024-01-31T12:00:00Z', '2024-01-31T13:00:00+02:00'],
    ['2024/1/10', '2024/1/9'],
    ['01/02/2024', '13/01/2024'],
    ['2/1/24 12:00 AM', '1/13/24 11:00 PM'],
    ['1/13/24 12:01 PM', '1/13/24 11:00 AM'],
    ['01.02.2024', '31.01.2024 08:00'],
    ['1 Feb 2024', 'January 2nd, 2024'],
    ['Thu, 01 Feb 2024 10:00:00 GMT', '02-Jan-24'],
    ['10/Oct/2000:13:55:36 -0700', '10/Oct/2000:14:00:00 +0000'],
    ['20240201T000000', '20240131T235959'],
    ['1700000000000000002', '1700000000000000001'],
    ['1700000000', '999999999.5'],
  ])('puts %s after %s', async (later, earlier) => expect(await order([later, earlier, later])).toBe('102'));

  it('refuses day/month ambiguity until it is settled', async () => {
    const times = ['01/02/2024', '02/01/2024'];
    await expect(order(times)).rejects.toThrow(/line 2: "01\/02\/2024".*--date-order/);
    expect([await order(times, { dateOrder: 'dmy' }), await order(times, { dateOrder: 'mdy' })]).toEqual(['10', '01']);
  });

  it.each([
    [['13/01/2024', '01/13/2024'], /line 3: .*other way round/],
    [['2024-02-30'], /line 2: the time "2024-02-30"/],
    [['2024-01-01 25:00'], /line 2: the time/],
    [['01.2024'], /the time "01.2024"/],
    [['5', 'soon'], /line 3: the time "soon"/],
    [['5', '2024-01-01'], /mixes numbers with dates/],
  ])('refuses %j', (times, message) => expect(order(times)).rejects.toThrow(message));

  it('joins a date column and a time column', async () => {
    const text = 'd,t,i\n2024-01-02,08:00,a\n2024-01-01,9:30,b\n2024-01-01,10:00,c\n';
    expect((await requestsOf(text, { item: 'i', time: ['d', 't'] })).join('')).toBe('bca');
  });
});

describe('a one-hot matrix', () => {
  it('takes true and false, and skips rows of zeros', async () => {
    const trace = await read('id,a,b\n7,TRUE,false\n8,False,false\n9,true,true\n', { skipColumns: ['ID'] });
    expect([trace.requests, trace.skipped]).toEqual([[['a'], ['a', 'b']], { 'no item': 1 }]);
  });

  it('numbers its columns when it has no header', async () => {
    expect(await requestsOf('0,1,1\n1,0,0\n', { format: 'onehot' })).toEqual([['2', '3'], ['1']]);
  });
});

describe('JSON', () => {
  const sessions =
    '{"id":2,"events":[{"sku":"a","type":"view"},{"sku":"b","type":"buy"}]}\n{"id":1,"events":[{"sku":"c","type":"buy"}]}';

  it('follows a path through arrays, and filters and sorts beside it', async () => {
    expect(await requestsOf(sessions, { item: 'events.sku' })).toEqual([['a', 'b'], ['c']]);
    expect(await requestsOf(sessions, { item: 'events.sku', where: { 'events.type': 'buy' }, time: 'id' })).toEqual([
      ['c'],
      ['b'],
    ]);
  });

  it('groups flat records', async () => {
    expect(await requestsOf('[{"o":1,"i":"a"},{"o":2,"i":"b"},{"o":1,"i":"c"}]', { request: 'o', item: 'i' })).toEqual([
      ['a', 'c'],
      ['b'],
    ]);
  });

  it('finds the one list of labels by itself', async () => {
    expect(await requestsOf('{"id":1,"items":["a",null,2]}\n{"id":2,"items":[]}')).toEqual([['a', '2']]);
  });

  it('tells lines that are arrays from an array', async () => {
    expect(await requestsOf('[{"s":1},{"s":2}]\n[{"s":3}]\n', { item: 's' })).toEqual([['1', '2'], ['3']]);
  });
});

it('takes tabs among spaces as whitespace', async () => {
  expect(await requestsOf('1 2\t3\n4\n')).toEqual([['1', '2', '3'], ['4']]);
});

it.each([
  ['id,items\n1,"tea, jam"\n2,rye\n', { item: 'items', split: ',' }],
  ['u1\ttea jam\nu2\trye\n', { item: '2', split: ' ' }],
  ['"tea,jam"\n"rye"\n', { split: ',' }],
  ["['tea', 'jam']\n['rye']\n", { format: 'lines', split: ',' }],
  ['{tea,jam}\n{}\n{rye}\n', { format: 'lines', split: ',' }],
  ['tea，jam\nrye\n', { split: '，' }],
  ['{"a":"tea|jam"}\n{"a":"rye"}', { item: 'a', split: '|' }],
  ['7 tea jam\n8 rye\n', { skipColumns: ['1'] }],
  [',0,1\n0,tea,jam\n1,rye,\n', { skipColumns: ['1'] }],
  ['tea,jam,rye\nx,x,\n,,x\n', { format: 'onehot' }],
])('reads %j with %j', async (text, options) => {
  expect(await requestsOf(text, options)).toEqual([['tea', 'jam'], ['rye']]);
});

it('reads a name on each line', async () => {
  expect(await requestsOf('rye bread\n"big", red\n', { format: 'lines' })).toEqual([['rye bread'], ['"big", red']]);
});

it('reads from every kind of source, and only once', async () => {
  const bytes = new TextEncoder().encode('1 2\n3\n');
  const sources = [
    bytes.buffer,
    new Blob([bytes]),
    new Blob([bytes]).stream(),
    Readable.from([...bytes].map((byte) => Buffer.of(byte))),
  ];
  for (const source of sources) expect(await requestsOf(source)).toEqual([['1', '2'], ['3']]);
  await expect(readTrace('baskets.txt')).rejects.toThrow(TypeError);
  const reader = new TraceReader(bytes);
  for await (const batch of reader) expect(batch.items.length).toBe(3);
  await expect(reader[Symbol.asyncIterator]().next()).rejects.toThrow(/only once/);
});

it('streams, and closes its source when left early', async () => {
  let isClosed = false;
  async function* endless() {
    try {
      for (;;) yield Buffer.from('1 2 3\n'.repeat(10_000));
    } finally {
      isClosed = true;
    }
  }
  for await (const _ of new TraceReader(endless())) break;
  expect(isClosed).toBe(true);
});

it('ignores a label that the initial list or an earlier file has made an item', async () => {
  const listed = await read('1 2 3\n3 4\n', { initial: ['1', '2', '3'], ignore: ['2'] });
  expect(listed.requests).toEqual([
    ['1', '3'],
    ['3', '4'],
  ]);
  const files = ['a -1 b\n', '@CONVERTED_FROM_TEXT\nb -1 c -2\n'].map((text, i) => ({
    name: `${i}`,
    source: Buffer.from(text),
  }));
  const { items, labels } = await readTrace(files);
  expect(Array.from(items, (id) => labels.key(id))).toEqual(['a', '-1', 'b', 'b', 'c']);
});

it('does not read the item of a row that has no key', async () => {
  const text = `order,sku\n1,tea\n,${'x'.repeat(70_000)}\n2,jam\n`;
  expect((await read(text, { request: 'order', item: 'sku' })).requests).toEqual([['tea'], ['jam']]);
});
