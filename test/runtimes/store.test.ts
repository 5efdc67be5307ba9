import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { ClassicLevel } from 'classic-level';
import { Ranker } from 'mssc';
import { Rankings } from 'mssc/store';
import { afterAll, describe, expect, it, onTestFinished } from 'vitest';
import { launchChromium } from '../../bench/chromium.js';
import { Random } from '../../dist/core/random.js';
import { NAMES, OPTIONS, requestAt } from './store-writer.mjs';

const scratch = mkdtempSync(join(tmpdir(), 'mssc-store-'));
afterAll(() => rmSync(scratch, { recursive: true, force: true }));

async function openPage(url) {
  const browser = await launchChromium();
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  await page.goto(url);
  return page;
}

it('loses no resolved call on LevelDB in 200 kills at random moments', async () => {
  const [folder, random] = [join(scratch, 'kills'), new Random(1, 'workload')];
  const { maxOpen, ...options } = OPTIONS;
  const models = new Map(NAMES.map((name) => [name, new Ranker([], options)]));
  let resolved = 0;
  for (let kill = 0; kill < 200; kill++) {
    const child = spawn('node', ['test/runtimes/store-writer.mjs', '--write', folder], {
      stdio: ['ignore', 'pipe', 'inherit'],
    });
    let output = '';
    child.stdout.on('data', (chunk) => {
      output += chunk;
    });
    // Most kills fall among the writes, and some while the database opens.
    if (kill % 10 > 0) await once(child.stdout, 'data');
    await setTimeout(random.below(kill % 10 > 0 ? 80 : 300));
    child.kill('SIGKILL');
    await once(child, 'close');

    const rankings = new Rankings(new ClassicLevel(folder), OPTIONS);
    for (const [name, model] of models) {
      const counts = [...output.matchAll(new RegExp(`^${name} (\\d+)\\n`, 'gm'))].map(([, count]) => Number(count));
      const { requests } = await rankings.totals(name);
      expect(requests).toBeGreaterThanOrEqual(Math.max(model.totals.requests, ...counts));
      for (let t = model.totals.requests; t < requests; t++) model.record(requestAt(t));
      expect(await rankings.snapshot(name)).toEqual(model.snapshot());
      resolved += counts.length;
    }
    await rankings.close();
  }
  console.log(`${resolved} calls resolved before 200 kills`);
  expect(resolved).toBeGreaterThan(2000);
}, 900_000);

it.runIf(process.platform === 'linux').each([
  ['whole', 'ClassicLevel', 'classic-level'],
  ['sublevel', 'ClassicLevel', 'classic-level'],
  ['sublevel', 'Level', 'level8'],
])('keeps every call that resolves after a torn write (%s, %s of %s)', async (part, kind, library) => {
  const folder = join(scratch, `full-${part}-${library}`);
  const script = `
    import { execFileSync } from 'node:child_process';
    import { readdirSync, statSync } from 'node:fs';
    import { ${kind} as ClassicLevel } from '${library}';
    import { Rankings } from 'mssc/store';
    const [, folder, part] = process.argv;
    process.on('SIGXFSZ', () => {});
    const limit = (bytes) => execFileSync('prlimit', ['--pid', process.pid, '--fsize=' + bytes + ':']);
    const open = (db) => new Rankings(part === 'whole' ? db : db.sublevel('shop'));
    const db = new ClassicLevel(folder);
    const rankings = open(db);
    for (let t = 0; t < 100; t++) await rankings.record('q', ['k' + t]);
    limit(statSync(folder + '/' + readdirSync(folder).find((name) => name.endsWith('.log'))).size + 20);
    const failure = await rankings.record('q', ['torn']).catch(({ message }) => message);
    limit('unlimited');
    for (let t = 0; t < 2000; t++) await rankings.record('q', ['k' + (t % 50)]);
    await rankings.close();
    await db.close();
    console.log(JSON.stringify([failure, (await open(new ClassicLevel(folder)).totals('q')).requests]));`;
  const output = execFileSync('node', ['--input-type=module', '-e', script, folder, part], { encoding: 'utf8' });
  expect(JSON.parse(output)).toEqual([expect.stringMatching(/too large/), 2100]);
});

it.each(['whole', 'sublevel'])('names the lock, and opens once the old process has gone (%s)', async (part) => {
  const folder = join(scratch, `rolling-${part}`);
  const old = spawn('node', ['test/runtimes/store-writer.mjs', '--write', folder]);
  onTestFinished(() => old.kill());
  await once(old.stdout, 'data');
  const db = new ClassicLevel(folder);
  const rankings = new Rankings(part === 'whole' ? db : db.sublevel('shop'));
  for (const call of [() => rankings.record('new', ['a']), () => rankings.names(), () => rankings.drop('new')]) {
    await expect(call()).rejects.toThrow(/Another process holds the database's lock/);
  }
  old.kill('SIGKILL');
  await once(old, 'close');
  await rankings.record('new', ['b']);
  expect(await rankings.top('new', 9)).toEqual(['b']);
  await db.close();
});

async function startExample(folder) {
  const child = spawn('node', ['examples/search-rankings.mjs', join(scratch, folder), '0']);
  onTestFinished(() => child.kill());
  return { child, url: String((await once(child.stdout, 'data'))[0]).trim() };
}

it('has an example in which a result from off the page reaches the top by clicks, and stays through a kill', async () => {
  const first = await startExample('example');
  const page = await openPage(first.url);
  const shown = async () => {
    await page.locator('li').first().waitFor();
    return page.locator('li').allTextContents();
  };
  expect(await shown()).toEqual(['apple tea', 'cherry tea', 'ginger tea', 'honey tea', 'lemon tea']);
  // Every visitor wants plum tea, and leaves without a click if it is not there.
  for (let visits = 0; visits < 150 && (await shown())[0] !== 'plum tea'; visits++) {
    if ((await shown()).includes('plum tea')) await page.getByRole('button', { name: 'plum tea' }).click();
    else await page.reload();
  }
  expect((await shown())[0]).toBe('plum tea');
  first.child.kill('SIGKILL');
  await once(first.child, 'close');
  const { url } = await startExample('example');
  expect((await (await fetch(`${url}search?q=Tea`)).json())[0]).toBe('plum tea');
});

describe("the example's page", () => {
  async function openExample(folder) {
    const page = await openPage((await startExample(folder)).url);
    const reports = [];
    page.on('request', (request) => request.method() === 'POST' && reports.push(new URL(request.url()).searchParams));
    const results = page.getByRole('listitem');
    await results.first().waitFor();
    const expectStatus = (text) => expect.poll(() => page.getByRole('status').textContent()).toMatch(text);
    return { page, reports, results, expectStatus };
  }

  it('confirms each click, and soon shows something new to one who always takes the last result', async () => {
    const { results, expectStatus } = await openExample('last');
    const seen = new Set();
    for (let clicks = 0; clicks < 20; clicks++) {
      const last = await results.last().textContent();
      for (const result of await results.allTextContents()) seen.add(result);
      await results.last().getByRole('button').click();
      await expectStatus(`Your click on ${last} was saved.`);
      await results.first().waitFor();
    }
    expect([...seen]).toEqual(expect.arrayContaining(['mint tea', 'peach tea', 'plum tea']));
  });

  it('counts a double-click once, under the query that was shown', async () => {
    const { page, reports, results } = await openExample('double');
    await page.getByRole('searchbox').fill('jam');
    await results.nth(1).getByRole('button').hover();
    for (const clickCount of [1, 2]) {
      await page.mouse.down({ clickCount });
      await page.mouse.up({ clickCount });
      await results.first().waitFor();
    }
    expect(await results.first().textContent()).toMatch(/tea/);
    expect(reports.map((fields) => [fields.get('q'), fields.get('clicked')])).toEqual([['tea', 'cherry tea']]);
  });

  it('keeps the focus, the query and the news of a failure, and says when nothing matches', async () => {
    const { page, results, expectStatus } = await openExample('keeps');
    await page.route('**/visit?*', (route) => route.abort(), { times: 1 });
    await results.nth(2).getByRole('button').press('Enter');
    await results.first().waitFor();
    await expectStatus(/not saved/);
    expect(await page.evaluate(() => document.activeElement.textContent)).toBe('ginger tea');
    await page.getByRole('searchbox').fill('no such');
    await page.getByRole('searchbox').press('Enter');
    await expectStatus('Nothing matches.');
    await page.reload();
    expect(await page.getByRole('searchbox').inputValue()).toBe('no such');
  });
});

it('has an example that refuses a report which no page of its own would send', async () => {
  const { url } = await startExample('forged');
  const status = async (fields, headers) =>
    (await fetch(`${url}visit?q=tea&${fields}`, { method: 'POST', headers })).status;
  const honest = 'shown=plum+tea&clicked=plum+tea';
  for (const fields of ['shown=plum+jam', 'shown=mint+tea&clicked=plum+tea', 'shown=plum+tea&'.repeat(6)]) {
    expect(await status(fields)).toBe(400);
  }
  expect([await status(honest, { origin: 'http://localhost:1' }), await status(honest)]).toEqual([403, 200]);
});
