// Synthetic logs in the shapes of common exports and public sets. The first advice must pick the right columns.
import { describe, expect, it } from 'vitest';
import { Random } from '../../dist/core/random.js';
import { read, requestsOf, toText } from '../support/readers.js';

const random = new Random(7, 'shuffle');
const below = (bound) => random.below(bound);
const hex = (number) => (Math.imul(number + 1, 0x9e3779b1) >>> 0).toString(16).padStart(8, '0');

/** 300 sessions of 120 users, with their clicks together. One in eight ends in an order. */
const GROUPED = Array.from({ length: 300 }, (_, session) => {
  const user = below(120);
  return Array.from({ length: 1 + below(5) }, (_, place) => {
    const item = below(1 + below(400));
    const seconds = 1.7e9 + 40 * session + 50 * place + below(40);
    const date = new Date(1000 * seconds).toISOString();
    const [kind, price] = [['view', 'cart', 'view'][below(3)], `${item % 40}.49`];
    return {
      session,
      user,
      item,
      place,
      seconds,
      date,
      kind,
      price,
      isSale: session % 8 === 0,
      line: hex(8 * session + place),
    };
  });
}).flat();
const BY_TIME = GROUPED.toSorted((a, b) => a.seconds - b.seconds);
const SESSIONS = [...new Set(GROUPED.map(({ session }) => session))].map((one) =>
  GROUPED.filter(({ session }) => session === one),
);

const table = (header, events, cellsOf, between = ',') =>
  toText([...(header ? [header.split(',')] : []), ...events.map(cellsOf)], between);
const jsonl = (events, recordOf) => events.map((event) => JSON.stringify(recordOf(event))).join('\n');
const adviceOn = (text, options) =>
  read(text, options).then(
    ({ advice }) => advice,
    ({ advice }) => advice,
  );

const tracked = (e) => ({
  event: e.kind,
  properties: {
    distinct_id: hex(e.user),
    $insert_id: e.line,
    time: e.seconds,
    $session_id: hex(e.session),
    $browser: 'Firefox',
    product_id: e.item,
    tags: ['a', 'b'],
  },
});

describe('the first advice is right for', () => {
  it.each([
    [
      'a shop with categories and brands',
      table(
        'event_time,event_type,product_id,category_id,category_code,brand,price,user_id,user_session',
        BY_TIME,
        (e) => [
          e.date,
          e.kind,
          1e6 + e.item,
          2e15 + (e.item % 30),
          `c.${e.item % 30}`,
          `b${e.item % 50}`,
          e.price,
          5e8 + e.user,
          hex(e.session),
        ],
      ),
      '--request user_session --item product_id',
    ],
    [
      'views with few users known',
      table(
        'session_id,user_id,item_id,timeframe,eventdate',
        GROUPED,
        (e) => [e.session, e.isSale ? e.user : 'NA', e.item, below(1e6), e.date.slice(0, 10)],
        ';',
      ),
      '--request session_id --item item_id',
    ],
    [
      'searches of which some have a click',
      table(
        'AnonID,Query,QueryTime,ItemRank,ClickURL',
        GROUPED,
        (e) => [
          e.session >> 2,
          `red q${e.session}`,
          e.date,
          ...(e.kind === 'cart' ? ['', ''] : [1 + e.place, `http://s${e.item}.example`]),
        ],
        '\t',
      ),
      '--request Query --item ClickURL',
    ],
    [
      'nameless users, items, categories, kinds and seconds',
      table('', GROUPED, (e) => [e.session, 2e6 + e.item, 4e6 + (e.item % 60), e.kind, e.seconds]),
      '--request 1 --item 2',
    ],
    [
      'nameless check-ins',
      table('', GROUPED, (e) => [e.session, e.date, `30.${e.item}7`, `-97.${e.item}1`, 2e4 + e.item], '\t'),
      '--request 1 --item 5',
    ],
    [
      'nameless ratings in no order',
      table('', BY_TIME, (e) => [e.user, e.item, 1 + below(5), e.seconds - 8.2e8], '\t'),
      '--request 1 --item 2',
    ],
    [
      'nameless clicks with a few categories',
      table('', GROUPED, (e) => [e.session, e.date, 214e6 + e.item, ['S', 0, 1, 2][e.item % 4]]),
      '--request 1 --item 3',
    ],
    [
      'lists of ids in a cell',
      table(
        '',
        SESSIONS,
        ([e], t) => [t + 1, `U${e.user}`, e.date, SESSIONS[t].map(({ item }) => `N${item}`).join(' ')],
        '\t',
      ),
      "--item 4 --split ' '",
    ],
    [
      'purchases by day and customer',
      table('t_dat,customer_id,article_id,price,sales_channel_id', GROUPED, (e) => [
        e.date.slice(0, 10),
        hex(e.session),
        `0${66e7 + e.item}`,
        e.price,
        1 + (e.session & 1),
      ]),
      '--request customer_id --item article_id',
    ],
    [
      'shuffled lines of orders',
      table(
        'order_id,product_id,add_to_cart_order,reordered',
        SESSIONS.flatMap(([e]) => e),
        (e) => [hex(e.session), e.item, 1 + below(12), below(2)],
      ),
      '--request order_id --item product_id',
    ],
    [
      "a line's own id and a buyer's address",
      table(
        'order-id,order-item-id,buyer-email,ship-address-1,sku,quantity',
        GROUPED,
        (e) => [hex(e.session), e.line, `u${e.user}@example.com`, `${e.user} High St`, `S${e.item}`, 1],
        '\t',
      ),
      '--request order-id --item sku',
    ],
    [
      'the same without telling names',
      table(
        'Beleg,Zeile,Anschrift,Ware,Gruppe',
        GROUPED,
        (e) => [e.session, e.line, `Weg ${e.user}`, `W${e.item}`, `G${e.item % 6}`],
        ';',
      ),
      '--request Beleg --item Ware',
    ],
    [
      'a transaction on purchases only',
      table('timestamp,visitorid,event,itemid,transactionid', BY_TIME, (e) => [
        1000 * e.seconds,
        e.user,
        e.isSale ? 'buy' : e.kind,
        e.item,
        e.isSale ? e.session : '',
      ]),
      /^--request (visitor|transaction)id --item itemid$/,
    ],
    [
      'a table that starts with rows of another kind',
      table('time,session,event,sku', [...BY_TIME, ...BY_TIME, ...BY_TIME, ...BY_TIME], (e, i) => [
        e.date,
        e.session,
        'x',
        i < 3000 ? '' : e.item,
      ]),
      '--request session --item sku',
    ],
    [
      'tickets in JSON',
      jsonl(GROUPED, (e) => ({ ticket: e.session, product: `P${e.item}`, quantity: 1 })),
      '--request ticket --item product',
    ],
    ['tracked events', jsonl(BY_TIME, tracked), "--request 'properties.$session_id' --item properties.product_id"],
    [
      'tracked events behind a megabyte of others',
      `${jsonl(GROUPED.slice(0, 400), (e) => ({ event: 'identify', name: `Ann ${e.user}`, note: 'x'.repeat(3000) }))}\n${jsonl(BY_TIME, tracked)}`,
      "--request 'properties.$session_id' --item properties.product_id",
    ],
    [
      'reviews',
      jsonl(BY_TIME, (e) => ({
        rating: 1 + below(5),
        title: `Fine ${below(30)}`,
        asin: `B${e.item}`,
        user_id: hex(e.user),
        timestamp: 1000 * e.seconds,
      })),
      '--request user_id --item asin',
    ],
    [
      'orders with their lines',
      JSON.stringify(
        SESSIONS.map((all) => ({
          id: all[0].session,
          name: `#${all[0].session}`,
          customer: { id: all[0].user, first_name: 'Ann' },
          tax_lines: [{ title: 'VAT' }],
          line_items: all.map((e) => ({ id: e.line, sku: `S${e.item}`, price: e.price })),
        })),
      ),
      '--item line_items.sku',
    ],
    [
      'sessions with their events',
      jsonl(SESSIONS, (all) => ({
        session: all[0].session,
        events: all.map((e) => ({ aid: e.item, ts: 1000 * e.seconds, type: e.kind })),
      })),
      '--item events.aid',
    ],
  ])('%s', async (_, text, expected) => {
    const [{ flags }] = await adviceOn(text);
    expect(flags).toEqual(typeof expected === 'string' ? expected : expect.stringMatching(expected));
  });
});

it('calls its advice on JSON a guess only where no reading clearly wins', async () => {
  const [[unclear], [clear]] = await Promise.all([
    adviceOn(jsonl(BY_TIME, (e) => ({ a: e.user, b: e.item }))),
    adviceOn(jsonl(GROUPED, (e) => ({ order: e.session, sku: e.item }))),
  ]);
  expect([unclear.isGuess, clear.isGuess]).toEqual([true, undefined]);
});

it('does not advise filling down a column that belongs to one kind of row', async () => {
  const text = table('time,sku,transaction', BY_TIME, (e, i) => [e.date, e.item, i % 7 ? '' : i]);
  const { advice, warnings } = await read(text, { request: 'transaction', item: 'sku' });
  expect([advice, warnings]).toEqual([[], [expect.stringMatching(/no --request value/)]]);
});

it.each([
  ['letters', 'Q', 'C'],
  ['words', 'query', 'click'],
])('speaks up about lines of two kinds, told apart by %s', async (_, query, click) => {
  const text = table(
    '',
    GROUPED,
    (e) => [e.session, below(900), ...(e.place ? [click, e.item] : [query, e.user, e.item, below(400), below(400)])],
    '\t',
  );
  const said = await read(text).then(
    ({ warnings }) => warnings[0],
    ({ reason }) => reason,
  );
  expect(said).toMatch(/^column 3 .*kind/i);
});

it('counts the rows and the records that have no item', async () => {
  const options = { request: 'order', item: 'sku' };
  expect((await read('order,sku,n\n1,a,1\n1,,1\n2,,1\n', options)).warnings).toEqual([
    'Rows with no item were left out: 2.',
  ]);
  expect((await read('{"order":1,"sku":"a"}\n{"order":1}', options)).warnings).toEqual([
    'Records with no item were left out: 1.',
  ]);
});

it("reads Python's NaN and Infinity as no value, and leaves them alone in a string", async () => {
  const text =
    '{"x": NaN, "y": -Infinity, "items": [NaN, "NaN!", Infinity, -1, -Infinity]}\n{"x": Infinity, "items": ["b"]}';
  expect(await requestsOf(text)).toEqual([['NaN!', '-1'], ['b']]);
  for (const word of ['Nan', '-NaN', 'Infinit', 'NaNa'])
    await expect(read(`[["a"], [${word}]]`)).rejects.toThrow(/not valid JSON/);
});

it.each(['::', '→', '\x01', '\x02', '\x1e', '\x1f'])(
  'takes the delimiter %j, but not within quotes',
  async (delimiter) => {
    const rows = [
      ['order', 'sku'],
      [1, `"a${delimiter}b"`],
      [1, `"c ""\n${delimiter}d"`],
      [2, '5" e'],
      ...Array(9).fill([2, 'f']),
    ];
    const requests = await requestsOf(toText(rows, delimiter), { delimiter, request: 'order', item: 'sku' });
    expect(requests.map((request) => request.slice(0, 2))).toEqual([
      [`a${delimiter}b`, `c "\n${delimiter}d`],
      ['5" e', 'f'],
    ]);
  },
);

it("detects Hive's delimiter", async () => {
  expect((await adviceOn(table('', GROUPED, (e) => [e.session, `S${e.item}`], '\x01')))[0].flags).toBe(
    '--request 1 --item 2',
  );
});

it('reads numbers by one rule in --time and in --where', async () => {
  const text = 'sku;t\na;2,25\nb;.5\nc;01.5\nd;1e0\ne;3.\n';
  expect((await requestsOf(text, { item: 'sku', time: 't' })).join('')).toBe('bdcae');
  expect((await requestsOf(text, { item: 'sku', where: { t: { '<': 2 } } })).join('')).toBe('bcd');
  await expect(read(`${text}f;1,234`, { item: 'sku', time: 't' })).rejects.toThrow(
    /line 7: .*"1,234" can be read in two ways/,
  );
  expect((await read(`${text}f;1,234`, { item: 'sku', where: { t: { '<': 2 } } })).warnings[0]).toContain('"1,234"');
});
