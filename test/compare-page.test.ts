import { compare } from 'mssc/compare';
import { comparisonCsv, comparisonReport } from 'mssc/report';
import { generate, joinBatches } from 'mssc/workloads';
import { expect, it } from 'vitest';
import { sandbox } from './support/cli.js';
import { toBatch } from './support/kernel.js';

const { mssc, json } = sandbox();
const always = (item, visitors) => ({ n: 9, trace: toBatch(Array(visitors).fill([item])) });
const shop = { n: 400, trace: joinBatches(generate('zipf', { n: 400, requests: 8000, size: 2 })) };

it('has visitors who go on with the chance given, and no further than the page', () => {
  const unchanged = (item, options) => compare(always(item, 20_000), { policies: ['dlm'], ...options }).unchanged.share;
  expect(unchanged(3, { page: 5 })).toBeCloseTo(0.9 ** 3, 1.7);
  expect(unchanged(2, { page: 5, patience: 0.5 })).toBeCloseTo(0.25, 1.7);
  expect([0, 1].map((item) => unchanged(item, { page: 5, patience: 0 }))).toEqual([1, 0]);
  expect([4, 5].map((item) => unchanged(item, { page: 5, patience: 1 }))).toEqual([1, 0]);
});

it('tells the policies only the clicks, and the yardstick the baskets', () => {
  const { results, toldBaskets, visitors } = compare(always(8, 700), {
    page: 2,
    warmup: 300,
    policies: ['auto', 'page'],
  });
  expect([visitors, results[0].served, results[1].served, toldBaskets.served]).toEqual([400, 0, 400, 400]);
  expect(toldBaskets.overTime).toEqual([500, 700].map((visitor) => ({ visitor, share: 1 })));
});

it('runs page by default, and gives every policy the same seeded visitors', () => {
  const { results } = compare(shop, { page: 10 });
  expect(results.toSorted((a, b) => b.share - a.share)[0].policy).toBe('page');
  const [one, same, other] = [1, 1, 2].map((seed) => compare(shop, { page: 10, policies: ['fixed'], seed }));
  expect([one.results[0], same]).toEqual([one.unchanged, one]);
  expect(other.unchanged.overTime).not.toEqual(one.unchanged.overTime);
});

it('reports every click of a visitor, and not just the first', () => {
  const heard = [];
  class Listener {
    serve(request) {
      heard.push(request);
    }
  }
  compare({ n: 9, trace: toBatch([[3, 1, 8]]) }, { page: 5, patience: 1, policies: [Listener] });
  expect(heard).toEqual([[1, 3]]);
});

it('has auto aim at access, since a page reorders for free', () => {
  const [unstated, access, total] = [undefined, 'access', 'total'].map((objective) =>
    compare(shop, { page: 10, policies: ['auto'], objective }),
  );
  expect(unstated).toEqual(access);
  expect(unstated).not.toEqual(total);
});

it('puts the policy that served most first', () => {
  const html = comparisonReport(compare(shop, { page: 10, policies: ['fixed', 'page', 'dlm'] }));
  expect([...html.matchAll(/data-label="policy">([\w-]+)<\/td/g)].map(([, name]) => name)).toEqual([
    'page',
    'dlm',
    'fixed',
  ]);
});

it.each([
  [{ page: 0 }, /page must be an integer of at least 1/],
  [{ page: 5, patience: 10 }, /from 0 to 1, but is 10/],
  [{ patience: 0.5 }, /needs a page size/],
  [{ page: 5, dynamic: true }, /no bounds/],
])('refuses %o', (options, message) => expect(() => compare(shop, options)).toThrow(message));

it('reports with a chart for each policy, says that the visitors are simulated, and keeps labels as text', () => {
  const comparison = compare(shop, { page: 10, policies: ['page', 'dlm'], nameOf: () => '=<script>' });
  const html = comparisonReport(comparison);
  expect([html.match(/<svg/g).length, html.includes('<script'), /visitors are simulated/.test(html)]).toEqual([
    2,
    false,
    true,
  ]);
  expect(comparisonCsv(comparison)).toMatch(
    /^policy,simulated_visitors,served,share,top_item\r?\npage,8000,\d+,0\.\d+,"?'=/,
  );
});

it('gives the same on the command line, on one thread and on two', () => {
  const call = 'compare --workload zipf --n 400 --size 2 --requests 2e5 --page 10 --patience .8 --policies page,dlm';
  const trace = joinBatches(generate('zipf', { n: 400, requests: 2e5, size: 2 }));
  const expected = compare({ n: 400, trace }, { page: 10, patience: 0.8, policies: ['page', 'dlm'] });
  for (const workers of [1, 2]) expect(json(`${call} --workers ${workers}`)).toEqual(expected);
  expect(mssc(call).stdout).toMatch(/simulated visitors.*page +\d.*left as it is.*told whole baskets/s);
});
