import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { BASKETS, read, requestsOf, TABLES, toText } from '../support/readers.js';

const BYTE_VARIATIONS = {
  clean: (text) => text,
  'a BOM': (text) => `\ufeff${text}`,
  'UTF-16LE': (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  'UTF-16BE': (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
  'UTF-16 without a BOM': (text) => Buffer.from(text, 'utf16le'),
  'Windows-1252': (text) => Buffer.from(text, 'latin1'),
  CRLF: (text) => text.replaceAll('\n', '\r\n'),
  CR: (text) => text.replaceAll('\n', '\r'),
  'empty lines': (text) => `\n${text.replaceAll('\n', '\n \n')}`,
  'no final newline': (text) => text.trimEnd(),
  'one decomposed accent': (text) => text.replace('é', 'e\u0301'),
  gzip: (text) => gzipSync(text),
  'gzip in two members': (text) => Buffer.concat([gzipSync(text.slice(0, 9)), gzipSync(text.slice(9))]),
  'gzip with zeros between and behind its members': (text) =>
    Buffer.concat([
      gzipSync(text.slice(0, 9)),
      Buffer.alloc(2 ** 18),
      gzipSync(''),
      gzipSync(text.slice(9)),
      Buffer.alloc(3),
    ]),
};

const mapCells = (rows, change) => rows.map((cells) => cells.map(change));

const TABLE_VARIATIONS = {
  semicolons: (rows) => toText(rows, ';'),
  tabs: (rows) => toText(rows, '\t'),
  bars: (rows) => toText(rows, '|'),
  'a sep= line': (rows) => `sep=:\n${toText(rows, ':')}`,
  quotes: (rows) => toText(mapCells(rows, (cell) => `"${cell}"`)),
  spaces: (rows) => toText(mapCells(rows, (cell) => ` ${cell}\u00a0 `)),
  'spaces around quotes': (rows) => toText(mapCells(rows, (cell) => ` " ${cell}" `)),
  'empty rows and cells': (rows) =>
    toText(
      rows.flatMap((cells) => [
        [...cells, '', ''],
        ['', '', ''],
      ]),
    ),
};

const sorted = (requests) => requests.map((request) => request.toSorted());

describe.each(Object.entries(TABLES))('a %s table', (name, { rows, options, format }) => {
  const expectClean = async (input) => {
    const trace = await read(input, options);
    expect([trace.format, sorted(trace.requests), trace.labels.size]).toEqual([format, sorted(BASKETS), 4]);
  };

  it.each(Object.entries(BYTE_VARIATIONS))('with %s', (_, vary) => expectClean(vary(toText(rows))));
  it.each(Object.entries(TABLE_VARIATIONS))('with %s', (_, vary) => expectClean(vary(rows)));
  if (name === 'ragged') return;
  it('with a title above the header', () => expectClean(`Sales, week 12\nExported on Monday\n\n${toText(rows)}`));
  it('with its header repeated', () => expectClean(toText([...rows.slice(0, 4), rows[0], ...rows.slice(4)])));
  if (name !== 'onehot')
    it('with its header in capitals', () =>
      expectClean(
        toText(
          rows.with(
            0,
            rows[0].map((cell) => cell.toUpperCase()),
          ),
        ),
      ));
});

describe.each([
  ['baskets', 'tea rye café\ncafé\njam tea\nrye  jam tea\n'],
  [
    'spmf',
    '# a shop, in short\n@ITEM=1=tea\n@ITEM=2= rye\n@ITEM=3=café\n@ITEM=9=jam\n1 2 -1 3 -1 -2\n3 -2\n% more\n9 1\n2 9 1\n',
  ],
  ['json', '[\n ["tea", "rye", "café"],\n ["café"], [],\n ["jam", "tea"], ["rye", "jam", "tea"]\n]\n'],
  ['jsonl', '["tea","rye","café"]\n["café"]\n["jam","tea"]\n["rye","jam","tea"]\n'],
])('%s', (format, text) => {
  it.each(Object.entries(BYTE_VARIATIONS))('with %s', async (_, vary) => {
    const trace = await read(vary(text));
    expect([trace.format, trace.requests]).toEqual([format, mapCells(BASKETS, (item) => item.split(' ')[0])]);
    expect(trace.labels.size).toBe(4);
  });
});

it('reads the part of Windows-1252 that is not Latin-1, even late in the file, and says so', async () => {
  const trace = await read(Buffer.concat([Buffer.from('1 2\n'.repeat(200_000)), Buffer.of(0x80, 0x92)]));
  expect([trace.requests.at(-1), trace.encoding]).toEqual([['€’'], 'windows-1252']);
  expect(trace.warnings.join()).toContain('--encoding');
  expect(await requestsOf(Buffer.of(0xe4, 0xe0), { encoding: 'windows-1251' })).toEqual([['да']]);
});

it('reads the same wherever the end of a block falls', async () => {
  const tails = {
    rows: ['"a ""b""\r\nc",日本😀\r\nz', [['a "b"\r\nc', '日本😀'], ['z']]],
    baskets: ['long-label-é 日本😀\r\nz', [['long-label-é', '日本😀'], ['z']]],
    jsonl: ['["a\\"]\\\\","日本😀"]\r\n["z"]', [['a"]\\', '日本😀'], ['z']]],
  };
  for (const [format, [tail, expected]] of Object.entries(tails)) {
    for (let before = 0; before < 32; before++) {
      const trace = await read(`${' '.repeat(2 ** 18 - before - 1)}\n${tail}`, { format, header: false });
      expect([trace.requests, trace.skipped.empty ?? 1]).toEqual([expected, 1]);
    }
  }
});

it('gives back any labels that were written as quoted CSV, or as words', async () => {
  const label = fc.string({ unit: fc.constantFrom(...'ab0é,;" \n\x1b#'), minLength: 1, maxLength: 20 });
  const requests = fc.array(
    fc.array(
      label.map((text) => `x${text}y`),
      { minLength: 1 },
    ),
    { minLength: 1 },
  );
  const property = fc.asyncProperty(requests, async (rows) => {
    const csv = toText(mapCells(rows, (cell) => `"${cell.replaceAll('"', '""')}"`));
    expect(await requestsOf(csv, { format: 'rows', delimiter: ',', header: false })).toEqual(rows);
    const words = mapCells(rows, (cell) => cell.replace(/\s/g, '_'));
    expect(await requestsOf(toText(words, ' '), { format: 'baskets' })).toEqual(words);
  });
  await fc.assert(property, { seed: 7 });
});
