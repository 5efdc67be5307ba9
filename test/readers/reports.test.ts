import { describe, expect, it } from 'vitest';
import { read, requestsOf } from '../support/readers.js';

const named = (texts) => Object.entries(texts).map(([name, text]) => ({ name, source: Buffer.from(text) }));
const files = (...texts) => named(Object.fromEntries(texts.map((text, i) => [`day-${i + 1}.xml`, text])));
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

/** A class's report, as Maven writes it. A capital letter is a test that failed. */
const ofClass = (name, tests, at = '2024-01-01T10:00:00') =>
  `<testsuite name="${name}" timestamp="${at}">${[...tests].map((one) => `<testcase classname="${name}" name="${one.toLowerCase()}" time="${one === 'A' ? 9 : 1}">${one < 'a' ? '<failure/>' : ''}</testcase>`).join('')}</testsuite>`;

describe('a file for each class', () => {
  const builds = named({
    'b1/Mixer.xml': ofClass('Mixer', 'aB', '2024-02-01T10:00:00'),
    'b1/Oven.xml': ofClass('Oven', 'Ab', '2024-02-01T10:00:05'),
    'b2/Mixer.xml': ofClass('Mixer', 'Ab'),
    'b2/Oven.xml': ofClass('Oven', 'abc'),
  });

  it('is noticed, and the advice makes a request of each build', async () => {
    const { requests, warnings, advice } = await read(builds);
    expect([requests.length, warnings, advice]).toMatchObject([
      3,
      [expect.stringContaining('2 reports in "b1"')],
      [{ flags: '--request build', firstRequest: ['Mixer.b', 'Oven.a'] }],
    ]);
    expect(await read(builds, advice[0].options)).toMatchObject({
      requests: [['Mixer.b', 'Oven.a'], ['Mixer.a']],
      warnings: [],
      labels: { size: 5 },
    });
    expect((await read(builds, { request: 'report' })).warnings).toEqual([]);
  });

  it('is not seen in a folder of whole runs', async () => {
    expect((await read(files(ofClass('A', 'aB'), ofClass('B', 'A'), ofClass('A', 'Ab')))).warnings).toEqual([]);
  });

  it.each([
    [{ request: 'build', item: 'class', time: 'timestamp' }, 'Mixer;Mixer,Oven', 2],
    [{ time: 'Timestamp' }, 'Mixer.a;Mixer.b;Oven.a', 5],
    [{ request: 'build', where: { suite: 'Oven' } }, 'Oven.a', 3],
    [{ request: 'build', where: { seconds: { '>': 5 } } }, 'Oven.a;Mixer.a', 2],
    [{ request: 'build', item: 'name', where: { status: 'passed' } }, 'a,b;b,a,b,c', 3],
  ])('is a table under %j', async (options, requests, items) => {
    const trace = await read(builds, options);
    expect([trace.requests.join(';'), trace.labels.size]).toEqual([requests, items]);
  });

  it('has only its own columns', () =>
    expect(read(builds, { item: 'sku' })).rejects.toThrow(/no column "sku".*build, report/));
});

it('keeps a report of many batches one request, in its place among other files', async () => {
  const many = report(...Array.from({ length: 10_000 }, (_, i) => test(i, i % 4000 ? '' : '<error/>')));
  const all = named({ 'a.txt': '1\n', 'b.xml': many, 'c.txt': '2\n' });
  expect(await requestsOf(all)).toEqual([['1'], ['Shop.0', 'Shop.4000', 'Shop.8000'], ['2']]);
});

it('warns of two tests of one name, and advises an item that tells them apart', async () => {
  const suite = (file, inside) =>
    `<testsuite name="${file}"><testcase classname="" name="starts" file="${file}">${inside}</testcase></testsuite>`;
  const text = `<testsuites>${suite('oven.js', '')}${suite('mixer.js', '<failure/>')}</testsuites>`;
  const { labels, warnings, advice } = await read(text);
  expect([labels.size, warnings]).toEqual([1, [expect.stringContaining('"oven.js > starts" and "mixer.js > starts"')]]);
  expect(await read(text, advice[0].options)).toMatchObject({
    requests: [['mixer.js > starts']],
    labels: { size: 2 },
    warnings: [],
  });
});

it('lets a green build, and a test that passed on a retry, pass', async () => {
  const retried = report(test('a', '<flakyFailure/>'), test('b', '<failure/>'), test('b', '<failure/>'), test('b'));
  expect(await read(retried)).toMatchObject({
    requests: [],
    labels: { size: 2 },
    warnings: [],
    notes: [expect.stringMatching(/retry.*: 1/)],
  });
  const inTwoBrowsers = `<testsuites><testsuite>${test('b', '<failure/>')}</testsuite><testsuite>${test('b')}</testsuite></testsuites>`;
  expect(await requestsOf(inTwoBrowsers)).toEqual([['Shop.b']]);
  await expect(read(report())).rejects.toThrow(/no requests/);
});

it('goes on past a case without a name, and past other XML beside the reports', async () => {
  const nameless = '<testcase name=""><error/></testcase>';
  const all = named({
    'coverage.xml': '<coverage a="1"/>',
    'junit.xml': `<testsuites><testsuite name="a.js">${nameless}</testsuite><testsuite>${nameless}</testsuite></testsuites>`,
  });
  expect(await read(all)).toMatchObject({
    format: 'junit',
    requests: [['a.js']],
    warnings: [expect.stringMatching(/no name.*: 2/), expect.stringMatching(/"coverage.xml".*: 1/)],
  });
  await expect(read([all[0], ...named({ 'b.txt': '1' })])).rejects.toThrow(/^coverage.xml: this is a coverage report/);
});

it.each([
  ["<test-results name='a'>\n<results/>\n</test-results>", /an NUnit 2 report/],
  ['<!-- <testsuite> -->\n<test-run id="2"><test-suite/></test-run>', /an NUnit 3 report/],
  ['<orders>\n <order>tea</order>\n</orders>', /XML that starts with "<orders>"/],
])('names what %j is', (text, message) => expect(read(text)).rejects.toThrow(message));

it('takes no words for XML that only start with a mark', async () => {
  expect((await read('<s> <unk> tea </s>\n<s> jam </s>\n', { asIs: true })).requests).toHaveLength(2);
});

it('refuses deep nesting, and holds no output', async () => {
  await expect(read(`<testsuite>${'<a>'.repeat(1e6)}`)).rejects.toThrow(/deeper than the limit of 256/);
  let grown = 0;
  async function* chatty() {
    const output = Buffer.from('\x1b[31m a line of output\n'.repeat(40_000));
    yield Buffer.from('<testsuite><testcase name="a"><failure/><system-out><![CDATA[');
    for (let i = 0; i < 24; i++) {
      if (i === 3 || i === 23) {
        gc();
        grown = process.memoryUsage().heapUsed - grown;
      }
      yield output;
    }
    yield Buffer.from(']]></system-out></testcase></testsuite>');
  }
  expect(await requestsOf(chatty())).toEqual([['a']]);
  expect(grown).toBeLessThan(8e6);
});
