// Seeded tables and JSON, with the options to read them by. Most are sound, and some have one fault or another.
import { createHash } from 'node:crypto';
import { Random } from '../../dist/core/random.js';

const LABELS = [
  'tea',
  'Tea',
  'jam',
  'rye bread',
  '7',
  '007',
  '7.0',
  '12',
  'café',
  'cafe\u0301',
  '茶',
  '🍓',
  'NA',
  'a,b',
  'x;y',
];
const ODD_CELLS = [
  '',
  ' ',
  '\u00a0',
  ' tea ',
  'say "hi"',
  'two\nlines',
  'a\r\nb,c,d,e,f',
  'a label of more than sixteen bytes',
  'tea|jam| rye',
  "['tea', 'jam']",
];
const AMOUNTS = [
  '0',
  '1',
  '2',
  '-1',
  '10',
  '2.5',
  '2,5',
  '1,234',
  '01',
  '1e1',
  '+3',
  '-0',
  '',
  'many',
  '0.10',
  '12345678901234567',
];
const two = (number) => String(number).padStart(2, '0');

export function dice(seed) {
  const random = new Random(seed, 'workload');
  const below = (bound) => random.below(bound);
  const pick = (values) => values[below(values.length)];
  const shuffled = (values) => Array.from(random.shuffle(Uint32Array.from(values.keys())), (at) => values[at]);
  return {
    below,
    pick,
    shuffled,
    oneIn: (count) => below(count) === 0,
    many: (count, make) => Array.from({ length: count }, (_, i) => make(i)),
  };
}

/** Makes times in one form. */
export function timesOf({ below, pick, oneIn }) {
  const parts = () => [1999 + below(30), 1 + below(12), 1 + below(oneIn(80) ? 31 : 28)];
  const zone = () => pick(['', '', 'Z', ' UTC', '+02:00', ' -0530', '+01']);
  const clocks = [
    () => '',
    () => ` ${below(24)}:${two(below(60))}`,
    () => `T${two(below(24))}:30:${two(below(60))}.${below(999)}${zone()}`,
    () => ` ${1 + below(12)}:15:07 ${pick(['AM', 'pm'])}`,
  ];
  const clock = pick(clocks);
  const month = (number) =>
    ['Jan', 'FEB', 'mar', 'Apr', 'May', 'June', 'Jul', 'Aug', 'Sep', 'Oct', 'Nov', 'Dec'][number - 1];
  const form = pick([
    ([y, m, d]) => `${y}-${two(m)}-${two(d)}${clock()}`,
    ([y, m, d]) => `${y}/${m}/${d}${clock()}`,
    ([y, m, d]) => `${two(d)}/${two(m)}/${y}${clock()}`,
    ([y, m, d]) => `${m}/${d}/${two(y % 100)}${clock()}`,
    ([y, m, d]) => `${1 + (d % 12)}.${m}.${y}${clock()}`,
    ([y, m, d]) => `${d}-${month(m)}-${y}${clock()}`,
    ([y, m, d]) => `${month(m)} ${d}, ${y}`,
    () => `${1600000000 + below(50)}`,
    () => `${below(50)}.${below(100)}`,
    () => `17000000000000000${two(below(99))}`,
  ]);
  return () => (oneIn(300) ? pick(['', 'soon', '5', '2024-01-01']) : form(parts()));
}

function someOptions({ oneIn, pick }, names) {
  const tests = [
    [names.qty, { '>': 0 }],
    [names.qty, { '>=': '1', '<': '2.6' }],
    [names.qty, ['1', '2.5', '']],
    [names.key, { '!=': ['NA', '3'] }],
    [names.item, { '!=': 'tea' }],
    [names.time, { '>=': pick(['2010-06-01', '03/04/2012 10:00', '25']) }],
  ];
  return {
    ...(oneIn(2) && { request: oneIn(4) ? [names.key, names.qty] : names.key }),
    ...(oneIn(3) && { time: names.time }),
    ...(oneIn(2) && { where: Object.fromEntries([pick(tests), ...(oneIn(3) ? [pick(tests)] : [])]) }),
    ...(oneIn(6) && { split: pick(['|', ',', ' ']) }),
    ...(oneIn(6) && { ignoreCase: true }),
    ...(oneIn(8) && { numbers: true }),
    ...(oneIn(8) && { ignore: ['jam'] }),
  };
}

function damaged({ below, pick, oneIn }, text, strays) {
  if (!oneIn(8)) return text;
  const at = below(text.length + 1);
  return (oneIn(4) ? text.slice(0, at) : text.slice(0, at) + pick(strays) + text.slice(at + below(2))).toWellFormed();
}

function randomTable(chance) {
  const { below, pick, oneIn, shuffled } = chance;
  const [kind, time] = [pick(['long', 'long', 'long', 'rows', 'onehot']), timesOf(chance)];
  const label = () => pick(oneIn(10) ? ODD_CELLS : LABELS);
  let order = 0;
  const makers = {
    order: () =>
      oneIn(30) ? pick(['', 'NA', 'é', 'e\u0301']) : `${oneIn(10) ? below(order + 1) : below(2) ? ++order : order}`,
    qty: () => pick(oneIn(4) ? AMOUNTS : AMOUNTS.slice(0, 5)),
    when: time,
    ...(kind === 'long' && { product: label, note: label }),
    ...(kind === 'rows' && { 'Item 1': label, 'Item 2': label, 'Item 3': () => (oneIn(2) ? '' : label()) }),
    ...(kind === 'onehot' &&
      Object.fromEntries(
        ['tea', 'jam', 'Straße'].map((name) => [name, () => pick(oneIn(200) ? ['2', 'NA'] : ['0', '1', '', 'TRUE'])]),
      )),
  };
  let names = kind === 'rows' ? Object.keys(makers) : shuffled(Object.keys(makers));
  const [delimiter, lineEnd, quotesAll] = [
    pick([',', ',', ';', '\t', '|', ' ']),
    pick(['\n', '\n', '\r\n', '\r']),
    oneIn(4),
  ];
  const quoted = (cell) =>
    quotesAll || /["\r\n]/.test(cell) || cell.includes(delimiter)
      ? `"${cell.replaceAll('"', '""')}"`
      : cell || (delimiter === ' ' ? '""' : '');
  const lineOf = (cells) => cells.map((cell) => (oneIn(20) ? ` ${quoted(cell)} ` : quoted(cell))).join(delimiter);
  const lines = [...(oneIn(6) ? ['Sales report', ''] : []), lineOf(names)];
  for (let left = below(40); left > 0; left--) {
    if (oneIn(25)) {
      names = oneIn(2) ? shuffled(names) : names;
      lines.push(lineOf(oneIn(2) ? names.map((name) => name.toUpperCase()) : names));
    }
    const cells = names.map((name) => makers[name]());
    lines.push(
      oneIn(20)
        ? pick(['', ' ', delimiter])
        : lineOf(oneIn(40) ? cells.slice(0, -1) : oneIn(300) ? [...cells, 'x'] : cells),
    );
  }
  const options = someOptions(chance, {
    key: 'order',
    qty: 'qty',
    time: 'when',
    item: kind === 'long' ? 'product' : 'order',
  });
  const unused = ['order', 'qty', 'when'].filter((name) => !JSON.stringify(options).includes(`"${name}"`));
  if (kind === 'long') options.item = 'product';
  else Object.assign(options, { format: kind, header: true, skipColumns: unused });
  if (kind === 'onehot')
    Object.assign(options, { split: undefined, mark: oneIn(3) ? [pick(['>0', 'TRUE', '!=0'])] : undefined });
  if (oneIn(2)) options.delimiter = delimiter;
  if (oneIn(20)) options.quotes = false;
  if (oneIn(20)) options.comment = 'Sales';
  if (options.time && oneIn(3)) options.dateOrder = pick(['dmy', 'mdy']);
  const text = damaged(chance, lines.join(lineEnd) + pick([lineEnd, lineEnd, '']), ['"', delimiter, '\n', '\r', '\0']);
  return { text, options };
}

function randomJson(chance) {
  const { below, pick, oneIn, many, shuffled } = chance;
  const [kind, time, space] = [
    pick(['nested', 'nested', 'flat', 'lists', 'field', 'arrays']),
    timesOf(chance),
    pick(['', '', ' ', '\n  ', '\r\n\t']),
  ];
  const escaped = (text) => text.replace(/[^ -~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
  const string = (text) => (oneIn(4) ? escaped(JSON.stringify(text)) : JSON.stringify(text));
  const array = (entries) => `[${space}${entries.join(`,${space}`)}${space}]`;
  const key = (name) =>
    oneIn(20)
      ? string(name.toUpperCase())
      : oneIn(40)
        ? `"\\u00${name.charCodeAt(0).toString(16)}${name.slice(1)}"`
        : string(name);
  const object = (makers) => {
    const names = Object.keys(makers).flatMap((name) => (oneIn(25) ? many(2 * below(2), () => name) : name));
    return `{${space}${(oneIn(5) ? shuffled(names) : names).map((name) => `${key(name)}:${space && ' '}${makers[name]()}`).join(`,${space}`)}${space}}`;
  };
  const label = () => {
    if (oneIn(400)) return pick(['{"a":1}', '"\\ud83c"', '[1]']);
    return oneIn(3)
      ? pick(['7', '7.0', '-0', '1E+5', '9007199254740993', 'true', 'null'])
      : string(pick(oneIn(8) ? ODD_CELLS : LABELS));
  };
  const order = () => pick([`${below(9)}`, `${below(9)}`, `"${below(9)}"`, 'null']);
  const [qty, when] = [() => (oneIn(4) ? string(pick(AMOUNTS)) : `${below(4) - 1}`), () => string(time())];
  const other = () =>
    pick([
      '{"sku":[1,{"a":"]}"}],"b":false}',
      '"a \\"long\\" text, with \\\\ and more than 16 bytes"',
      '[]',
      '{}',
      '-1.5e-3',
    ]);
  const event = () => object({ sku: () => (oneIn(6) ? array(many(below(3), label)) : label()), größe: qty, other });
  const [record, names] = {
    nested: [
      () =>
        object({
          user: () => object({ id: order, other }),
          events: () => array(many(below(4), event)),
          at: () => array([when(), other()]),
        }),
      {
        item: 'events.sku',
        key: pick(['user.id', 'User.ID']),
        qty: pick(['events.größe', 'Events.GRÖSSE', 'at.length']),
        time: 'at.0',
      },
    ],
    flat: [
      () => object({ order, sku: label, qty, when, other }),
      { item: 'sku', key: 'order', qty: 'qty', time: 'when' },
    ],
    arrays: [
      () => array([order(), oneIn(2) ? label() : array(many(2, label)), qty(), when()]),
      { item: '2', key: '1', qty: '3', time: '4' },
    ],
    field: [() => object({ order, items: () => array(many(below(4), label)) })],
    lists: [() => array(many(below(4), label))],
  }[kind];
  const records = many(1 + below(20), record);
  const [format, text] = pick([
    ['jsonl', records.join(pick(['\n', '\r\n', '\n\n', ' ']))],
    ['json', array(records)],
    ['json-keyed', `{${records.map((one, t) => `"k\\"${t}"${space}:${one}`).join(`,${space}`)}}`],
  ]);
  const options = {
    ...(names && { item: names.item, ...someOptions(chance, names) }),
    ...((format === 'json-keyed' || oneIn(2)) && { format }),
  };
  return {
    text: damaged(chance, text + pick(['', '\n']), [
      '"',
      ',',
      ':',
      '}',
      '[',
      '\\',
      '\n',
      '0',
      '.',
      'e',
      '\t',
      '['.repeat(64),
    ]),
    options,
  };
}

export function randomInput(seed) {
  return (seed % 2 === 0 ? randomTable : randomJson)(dice(seed));
}

/** All that a reading tells, as plain data. */
export async function outcomeOf(readTrace, { text, options }) {
  try {
    const { items, offsets, labels, info } = await readTrace(Buffer.from(text), options);
    const keys = Array.from({ length: labels.size }, (_, id) => labels.key(id));
    const { format, skipped, notes, warnings, advice } = info;
    return {
      items: [...items],
      offsets: [...offsets],
      keys,
      format,
      skipped: Object.entries(skipped).sort(),
      notes,
      warnings,
      advice: advice.map(({ flags }) => flags),
    };
  } catch ({ name, reason, message, line, advice = [] }) {
    return { name, reason: reason ?? message, line, advice: advice.map(({ flags }) => flags) };
  }
}

/** The same in short, with the requests as a digest. The fixture holds what the release's `readTrace` gave here. */
export async function summaryOf(readTrace, input) {
  const { items, offsets, keys, reason, ...rest } = await outcomeOf(readTrace, input);
  const digest = createHash('sha256')
    .update(JSON.stringify([items, offsets, keys]))
    .digest('hex')
    .slice(0, 12);
  // Node's releases word a syntax error differently, and that release listed skipped rows in the order met.
  const worded = reason
    ?.replace(/(valid JSON).*/s, '$1')
    .replace(/(?<=skipped: )[^)]*/, (all) => all.split(', ').sort().join());
  return { ...(items ? { requests: offsets.length - 1, digest } : { reason: worded }), ...rest };
}
