// The same synthetic baskets as other programs save them. Each is read right, or its best advice reads it right.
import { TraceError } from 'mssc/readers';
import { generate, joinBatches } from 'mssc/workloads';
import { describe, expect, it } from 'vitest';
import { toRequests } from '../support/kernel.js';
import { read, toText } from '../support/readers.js';

const NAMES = 'tea jam rye egg oat fig ham nut cod leek plum kale'.split(' ');
const IDS = toRequests(joinBatches(generate('uniform', { n: 12, requests: 60, size: [1, 4], seed: 5 })));
const WORDS = IDS.map((ids) => ids.map((id) => NAMES[id]));
const NUMBERS = IDS.map((ids) => ids.map((id) => String(101 + id)));
const SPACED = WORDS.map((words) => words.map((word) => word.replace('tea', 'green tea')));
const PAIRS = WORDS.flatMap((words, t) => words.map((word) => [t + 1, word]));
const FIRST_ROWS = WORDS.flatMap((words, t) => words.map((word, i) => [i ? '' : t + 1, word]));
const PATHS = WORDS.map((words) => words.map((word) => `src/${word}.c`));
const LONG = { request: 'order', item: 'product' };

const lines = (rows, lineOf) => `${rows.map(lineOf).join('\n')}\n`;
const padded = (rows, filler) => rows.map((row) => [...row, ...Array(4).fill(filler)].slice(0, 4));
const marks = (yes, no) => WORDS.map((words, t) => NAMES.map((name, i) => (words.includes(name) ? yes(t + i) : no)));
const numbered = (rows) => rows.map((row, t) => [t + 1, ...row]);
const quoted = (words, between) => words.map((word) => `'${word}'`).join(between);
const sorted = (requests) => requests.map((request) => [...new Set(request)].sort());

async function outcome(text, options) {
  return read(text, options).catch((error) => {
    expect(error).toBeInstanceOf(TraceError);
    return { advice: error.advice, warnings: [error.reason] };
  });
}

describe('the best advice reads', () => {
  it.each([
    ["R's row names", `,itemList\n${toText(numbered(WORDS))}`],
    ['names before baskets', lines(WORDS, (words, t) => [`cust-${(t * 7919) % 1009}x`, ...words])],
    ['names before words', lines(NUMBERS, (ids, t) => [`u${(t * 7919) % 1009}`, ...ids].join(' ')), NUMBERS],
    ['an id and a colon', lines(WORDS, (words, t) => `T${t}: ${words.join(', ')}`)],
    ['an id and a colon before ids', lines(NUMBERS, (ids, t) => `${t}: ${ids.join(' ')}`), NUMBERS],
    ['an id and a tab', lines(WORDS, (words, t) => `${t + 1}\t${words}`)],
    ["Orange's type rows", toText([NAMES, NAMES.map(() => 'discrete'), ['class'], ...marks(() => 1, '')], '\t')],
    ['a type row of a long table', toText([['order', 'product'], ['int64', 'varchar'], ...PAIRS]), WORDS, LONG],
    [
      'columns that spaces line up',
      lines(
        [['order', 'product'], ['------', '-----------'], ...PAIRS],
        ([t, word]) => `${String(t).padEnd(8)}${word.replace('tea', 'green tea').padEnd(11)}`,
      ),
      SPACED,
    ],
    [
      'columns to the right',
      lines(
        [['order', 'product'], ['------', '-------'], ...PAIRS],
        ([t, word]) => `${String(t).padStart(6)} ${word.replace('tea', 'green tea')}`,
      ),
      SPACED,
    ],
    ['decimal commas', `order;product;price\n${lines(PAIRS, ([t, word]) => `${t};${word};${t % 7},5`)}`],
    [
      "R's write.table",
      `"order" "item"\n${lines(PAIRS, ([t, word], i) => `"${i + 1}" ${t} "${word.replace('tea', 'green tea')}"`)}`,
      SPACED,
    ],
    [
      "pandas' JSON table",
      JSON.stringify({
        schema: { fields: [{ name: 'sku' }] },
        data: PAIRS.map(([order_id, sku]) => ({ order_id, sku })),
      }),
    ],
    [
      "pandas' pivot table",
      toText([
        ['', ...NAMES.map(() => 'qty')],
        ['product', ...NAMES],
        ['order', ...NAMES.map(() => '')],
        ...numbered(marks((k) => `${1 + (k % 3)}.0`, '')),
      ]),
    ],
    ['JSON pairs', JSON.stringify(PAIRS)],
    ['a long table of three rows', 'order,sku\n1,a\n1,b\n2,b\n', [['a', 'b'], ['b']]],
    ['JSON ids with lists', JSON.stringify(WORDS.map((words, t) => [t, words]))],
    ['flat JSON records', JSON.stringify(PAIRS.map(([order_id, sku]) => ({ order_id, sku, price: 2 })))],
    [
      "pandas' floats",
      toText([
        [0, 1, 2, 3],
        ...padded(
          NUMBERS.map((ids) => ids.map((id, i) => (i ? `${id}.0` : id))),
          '',
        ),
      ]),
      NUMBERS,
    ],
    ['leading zeros', lines(NUMBERS, (ids, t) => ids.map((id) => (t % 2 ? `00${id}` : id)).join(' ')), NUMBERS],
    [
      'counts after =',
      lines(WORDS, (words, t) => words.map((word, i) => ((t + i) % 3 ? word : `${word}=${2 + (t % 2)}`))),
    ],
    ['counts after :', lines(NUMBERS, (ids, t) => ids.map((id) => `${id}:${1 + (t % 3)}`).join(' ')), NUMBERS],
    ['LIBSVM', lines(NUMBERS, (ids, t) => [t % 2 ? '+1' : '-1', ...ids.map((id) => `${id}:1`)].join(' ')), NUMBERS],
    ["numpy's arrays", `items\n${lines(NUMBERS, (ids) => `[${ids.join('  ')}]`)}`, NUMBERS],
    ["numpy's strings", toText([['id', 'items'], ...WORDS.map((words, t) => [t, `[${quoted(words, ' ')}]`])])],
    ["numpy's scalars", lines(NUMBERS, (ids) => `[${ids.map((id) => `np.int64(${id})`).join(', ')}]`), NUMBERS],
    ["Python's lists", lines(WORDS, (words) => `[${quoted(words, ', ')}]`)],
    ["Python's tuples", lines(WORDS, (words) => `(${quoted(words, ', ')},)`)],
    ["Python's sets in a cell", `,items\n${lines(WORDS, (words, t) => `${t},"frozenset({${quoted(words, ', ')}})"`)}`],
    ["arules' sets", lines(WORDS, (words) => `{${words}}`)],
    ['a list in a cell', `order,date,products\n${lines(WORDS, (words, t) => `${t},2024-01-01,"${words.join(', ')}"`)}`],
    ['a list with bars in a cell', `order,products\n${lines(WORDS, (words, t) => `${t},${words.join('|')}`)}`],
    [
      'commas in brackets',
      lines(WORDS, (words) => words.map((word) => `${word}(1,2)`).join(' ')),
      WORDS.map((words) => words.map((word) => `${word}(1,2)`)),
    ],
    [
      'commas in brackets and between',
      lines(WORDS, (words) => words.map((word) => `${word}[1,2]`)),
      WORDS.map((words) => words.map((word) => `${word}[1,2]`)),
    ],
    ...['0', '-', '?', 'NA', 'nothing', '9999'].map((filler) => [
      `padding by ${filler}`,
      toText(padded(WORDS, filler)),
    ]),
    ['padding of ids', toText(padded(NUMBERS, '0'), ' '), NUMBERS],
    ['padding of JSON', JSON.stringify(padded(NUMBERS, 0)), NUMBERS],
    [
      'padding in front',
      toText(
        padded(
          NUMBERS.map((ids) => ids.toReversed()),
          '0',
        ).map((row) => row.toReversed()),
        ' ',
      ),
      NUMBERS,
    ],
    ...['# a note', '#note', '// a note, in short', '% a note'].map((note) => [
      `the comment ${note}`,
      `${note}\n${toText(WORDS)}`,
    ]),
    [
      'a comment among rows',
      toText([['order', 'product'], ...PAIRS.toSpliced(9, 0, ['# checked', 'twice'])]),
      WORDS,
      LONG,
    ],
    [
      'stray quotes',
      toText(
        [['order', 'note', 'product'], ...PAIRS.map(([t, word], i) => [t, { 4: '"big', 30: '12"' }[i] ?? 'x', word])],
        '\t',
      ),
      WORDS,
      LONG,
    ],
    [
      'one stray quote',
      toText([['order', 'note', 'product'], ...PAIRS.map(([t, word], i) => [t, i === 4 ? '"big' : 'x', word])], '\t'),
      WORDS,
      LONG,
    ],
    [
      'a status in two cases',
      toText([
        ['order', 'product', 'status'],
        ...PAIRS.flatMap((pair, i) => [
          [...pair, i % 3 ? 'failed' : 'FAILED'],
          [pair[0], 'x', 'ok'],
        ]),
      ]),
      WORDS,
      { ...LONG, where: { status: 'failed' } },
    ],
    ['keys that are NULL', toText([['order', 'product'], ...PAIRS, ['NULL', 'tea'], ['NULL', 'jam']]), WORDS, LONG],
    [
      'a long table',
      toText([
        ['Date', 'InvoiceNo', 'Qty', 'Description', 'Price'],
        ...PAIRS.map(([t, word]) => ['2024-01-01', t, 1 + (t % 3), word, '2.55']),
      ]),
    ],
    [
      'a long table with foreign names',
      toText([['Kunde', 'Ware', 'Menge'], ...PAIRS.map(([t, word]) => [t, word, 1 + (t % 3)])], ';'),
    ],
    ['a log without a header', toText(PAIRS.map(([t, word]) => ['2024-03-01', `10:${10 + (t >> 1)}:00`, t, word]))],
    [
      'ratings between ::',
      toText(
        NUMBERS.flatMap((ids, t) => ids.map((id, i) => [t + 1, id, 1 + ((t + i) % 5), 9e8 + 50 * t + i])),
        '::',
      ),
      NUMBERS,
    ],
    [
      'pairs with a header',
      toText([['user', 'item'], ...NUMBERS.flatMap((ids, t) => ids.map((id) => [t + 1, id]))], ' '),
      NUMBERS,
    ],
    ['quantities', toText([['order', ...NAMES], ...numbered(marks((i) => 1 + (i % 3), 0))])],
    ['quantities with blanks', toText([['order', ...NAMES], ...numbered(marks((i) => `${1 + (i % 4)}.0`, ''))])],
    ['passes and failures', toText([NAMES, ...marks((i) => (i % 4 ? 'FAILED' : 'ERROR'), 'PASSED')])],
    [
      'marks with gaps',
      toText([
        NAMES,
        ...marks(() => 1, 0).map((row, t) => row.map((cell, i) => (cell === 0 && (t + i) % 29 === 0 ? 'NA' : cell))),
      ]),
    ],
    [
      'a key on the first row only',
      toText([['order', 'product', 'qty'], ...FIRST_ROWS.map(([t, word]) => [t, word, 1])]),
    ],
    [
      'a key and a date on the first row only',
      toText([
        ['order', 'product', 'day'],
        ...FIRST_ROWS.map(([t, word]) => [t, word, t && `2024-01-01 10:${String(t - 1).padStart(2, '0')}`]),
      ]),
      WORDS,
      { ...LONG, time: 'day' },
    ],
    ['paragraphs', lines(PATHS, (paths) => `${paths.join('\n')}\n`), PATHS],
    ['paragraphs with CRLF', lines(SPACED, (words) => `${words.join('\n')}\n`).replaceAll('\n', '\r\n'), SPACED],
    [
      'product names with commas, beside a customer',
      toText([
        ['Row ID', 'Order ID', 'Order Date', 'Customer ID', 'Customer Name', 'Product Name', 'Sales'],
        ...PAIRS.map(([t, word], i) => [
          i + 1,
          `CA-${t}`,
          `1/${13 + (t >> 3)}/2024`,
          `C${t % 7}`,
          `Ann ${t % 7}`,
          `"${word}, large"`,
          `${i}.25`,
        ]),
      ]),
      WORDS.map((words) => words.map((word) => `${word}, large`)),
    ],
    [
      'orders called by their name, beside an e-mail address',
      toText([
        ['Name', 'Email', 'Total', 'Lineitem quantity', 'Lineitem name', 'Billing Name', 'Tags'],
        ...PAIRS.map(([t, word], i) => [
          `#${t}`,
          `u${t % 9}@example.com`,
          FIRST_ROWS[i][0] && '9.50',
          1,
          word,
          FIRST_ROWS[i][0] && `Ann ${t % 9}`,
          '"new, web"',
        ]),
      ]),
    ],
    [
      "an order's item numbers beside its products",
      toText([
        ['order_id', 'order_item_id', 'product_id', 'seller_id'],
        ...WORDS.flatMap((words, t) => words.map((word, i) => [`o${(t * 37) % 61}`, i + 1, word, `s${word.length}`])),
      ]),
    ],
    ['other marks', toText([['user', ...NAMES], ...numbered(marks(() => 'bought', '-'))])],
  ])('%s', async (_, text, expected = WORDS, options = {}) => {
    const { advice, warnings } = await outcome(text, options);
    expect(advice.length, warnings.join()).toBeGreaterThan(0);
    const again = await read(text, advice[0].options);
    expect(sorted(again.requests), advice[0].flags).toEqual(sorted(expected));
    expect([again.warnings, advice[0].firstRequest]).toEqual([[], [...new Set(again.requests[0])]]);
  });
});

describe('the only plausible reading is taken, and named, for', () => {
  const rule = '+-------+---------+';
  const barred = (bar) => lines(PAIRS, (pair) => `${bar} ${pair.join(` ${bar} `)} ${bar}`);

  it.each([
    ['Markdown', `\`\`\`\n| order | product |\n|:-|-:|\n${barred('|')}\`\`\`\n`, LONG],
    ['psql', ` order | product\n-------+--------\n${toText(PAIRS, ' | ')}(${PAIRS.length} rows)\n`, LONG],
    ['MySQL', `${rule}\n| order | product |\n${rule}\n${barred('|')}${rule}\n150 rows in set (0.01 sec)\n`, LONG],
    ["SQLite's boxes", `┌─────┬─────┐\n│ order │ product │\n├─────┼─────┤\n${barred('│')}└─────┴─────┘\n`, LONG],
    ['sqlcmd', `order product\n----- -------\n${toText(PAIRS, '   ')}\n(150 rows affected)\n`, LONG],
    ["R's short header", toText([['order', 'product'], ...numbered(PAIRS)], '\t'), LONG],
    ['JSON keyed by order', JSON.stringify(Object.fromEntries(WORDS.map((words, t) => [`o${t}`, words])), null, 1), {}],
  ])('%s', async (_, text, options) => {
    const { requests, notes, warnings } = await read(text, options);
    expect([requests, notes.length, warnings]).toEqual([WORDS, 1, []]);
  });

  it.each([
    ['utilities', (ids) => `${ids.join(' ')}:9:${ids.map(() => 3).join(' ')}`],
    ['time stamps', (ids) => `${ids.map((id, i) => `<${i}> ${id} -1`).join(' ')} -2`],
  ])("SPMF's %s", async (_, lineOf) => {
    const { requests, notes } = await read(lines(NUMBERS, lineOf));
    expect([requests, notes]).toEqual([NUMBERS, [expect.stringContaining('utilities')]]);
  });
});

it('says where its advice is a guess, and offers baskets where they fit', async () => {
  const adviceOn = async (text) =>
    (await outcome(text)).advice.map(({ flags, isGuess }) => flags + (isGuess ? '?' : ''));
  expect(await adviceOn('1,2,3\n1,4,5\n2,3,6\n2,5,7\n')).toEqual([
    '--request 1 --item 2?',
    '--format rows?',
    '--request 1 --item 3?',
  ]);
  expect(
    (
      await adviceOn(toText([['order', 'colour', 'product'], ...PAIRS.map(([t, word], i) => [t, `c${i % 5}`, word])]))
    )[0],
  ).toBe('--request order --item product');
  await expect(read('1,2,3\n1,4,5\n2,3,6\n2,5,7\n', { format: 'long' })).rejects.toThrow(
    /\n +This is a guess. The first request/,
  );
});

it('fills down and reads paragraphs over the ends of blocks', async () => {
  const many = Array.from({ length: 6 }, (_, t) => Array.from({ length: 30_000 }, (_, i) => `k${t}-${i}`));
  const table = `order,product\n${many.map((labels, t) => `${t},${labels.join('\n,')}\n`).join('')}`;
  const sizesOf = async (text, options) => (await read(text, options)).requests.map(({ length }) => length);
  expect(await sizesOf(table, { ...LONG, fillDown: ['order'] })).toEqual(Array(6).fill(30_000));
  expect(await sizesOf(many.map((labels) => labels.join('\n')).join('\n \n\n'), { format: 'paragraphs' })).toEqual(
    Array(6).fill(30_000),
  );
  await expect(read(table, { ...LONG, fillDown: ['product'] })).rejects.toThrow(/--fill-down takes only/);
});

it('follows a header that comes again in another order and case, also past the first block', async () => {
  const many = Array.from({ length: 40_000 }, (_, t) => [`o${t}`, NAMES[t % 12]]);
  const text = toText([
    ['order', 'product'],
    ...many,
    ['PRODUCT', 'Order'],
    ...many.map(([key, word]) => [word, `${key}b`]),
  ]);
  const { requests, labels } = await read(text, LONG);
  expect([requests.length, labels.size, requests.at(-1)]).toEqual([80_000, 12, ['egg']]);
});

it.each([
  ['lines tagged by a letter', lines(WORDS, (words, t) => `C,${t}\nV,${words[0]},1`), {}, /each line's kind/],
  ['barcodes cut short', 'order,product\n1,4.00632E+12\n2,4.00631E+12\n', LONG, /has cut labels/],
  ['keys cut short', 'order,product\n5.1E+11,tea\n5.2E+11,jam\n', LONG, /has cut keys/],
  ['HTML', lines(WORDS, (words) => `<tr><td>${words.join('</td><td>')}</td></tr>`), {}, /HTML/],
  ['a label in every request', toText(WORDS.map((words) => ['bag', ...words])), {}, /"bag" is in nearly every/],
  ['a short row', 'order,product\n1,tea\n2\n', LONG, /end before a column.*: 1/],
  [
    'stray quotes far into a file',
    `order\tproduct\n${'1\ttea\n'.repeat(1e5)}2\t"a\n3\tb"\n`,
    LONG,
    /from line 100002 on/,
  ],
])('speaks up about %s, unless told to read it as it is', async (_, text, options, message) => {
  expect((await outcome(text, options)).warnings).toEqual([expect.stringMatching(message)]);
  expect((await read(text, { ...options, asIs: true })).warnings).toEqual([]);
});

it.each([
  ['words', toText(WORDS)],
  ['ids', toText(NUMBERS, ' ')],
  ['sorted ids', toText(sorted(NUMBERS), ' ')],
  ['JSON', JSON.stringify(WORDS)],
  ['hashtags', toText(WORDS.map((words) => words.map((word) => `#${word}`)))],
  ['attributes', toText(IDS.map((ids) => ids.map((id) => `${NAMES[id % 4]}=${id}`)))],
  [
    'a dense set',
    toText(
      IDS.map((_, t) => Array.from({ length: 14 }, (_, i) => 2 * i + Number(t % (i + 1) === 1))),
      ' ',
    ),
  ],
  [
    'addresses',
    toText([['order', 'to', 'product'], ...PAIRS.map(([t, word]) => [t, '"1 High St,\nYork"', word])]),
    LONG,
  ],
  ...['uniform', 'zipf', 'drift'].flatMap((kind) =>
    [10, 1000, 1e6].map((n) => [
      `${kind} ids below ${n}`,
      toText(toRequests(joinBatches(generate(kind, { n, requests: 3000 }))), ' '),
    ]),
  ),
])('has no doubt about %s', async (_, text, options) => {
  expect(await read(text, options)).toMatchObject({ warnings: [], notes: [], advice: [] });
});
