import { readFileSync } from 'node:fs';
import { readTrace } from 'mssc/readers';
import { describe, expect, it } from 'vitest';
import { joinBatches } from '../../dist/core/batch.js';
import { guessLayout } from '../../dist/readers/detect/index.js';
import { headOf } from '../../dist/readers/detect/sample.js';
import { openForm } from '../../dist/readers/forms/index.js';
import { startReading } from '../../dist/readers/reading.js';
import { scanPart } from '../../dist/readers/scan/ahead.js';
import { ScannedRows } from '../../dist/readers/scan/rows.js';
import { Scanner, scannerModule } from '../../dist/readers/scan/scanner.js';
import { tablePlan } from '../../dist/readers/scan/table-plan.js';
import { readMoment } from '../../dist/readers/values/moments.js';
import { numberIn } from '../../dist/readers/values/numbers.js';
import { Kind } from '../../dist/wasm/scanner-layout.generated.js';
import { dice, randomInput, summaryOf, timesOf } from '../support/random-inputs.js';
import { read, requestsOf } from '../support/readers.js';

const RELEASED = readFileSync('test/fixtures/readings-5fea702.jsonl', 'utf8').trim().split('\n').map(JSON.parse);

/** Helpers that scan at once, on a scanner of their own. */
function helpersOn(scanner) {
  const helpers = {
    free: 1,
    most: 1,
    partBytes: 20,
    parts: 0,
    scan(part, plan, state) {
      helpers.parts++;
      const scanned = scanPart(scanner, part, plan, state);
      return () => scanned;
    },
  };
  return helpers;
}

function layoutOf(scanner, { text, options }) {
  try {
    return guessLayout(scanner, headOf(Buffer.from(text), true), options);
  } catch {
    return undefined;
  }
}

/** All that the forms and the stage behind them make of a text that comes `size` characters at a time. */
async function readInBlocks(scanner, { text, options }, layout, size, helpers) {
  const reading = startReading(options, scanner);
  const { pending, vocabulary, info, noticed } = reading;
  try {
    const form = await openForm(reading, layout, '', helpers);
    const characters = [...text];
    for (let at = 0; at < characters.length; at += size)
      await form.push(Buffer.from(characters.slice(at, at + size).join('')));
    await form.end();
    const { items, offsets } = joinBatches(
      [...pending.ready, ...pending.held()].map((batch) => vocabulary.resolve(batch)),
    );
    return {
      labels: Array.from(items, (id) => vocabulary.key(id)),
      offsets: [...offsets],
      skipped: JSON.stringify(info.skipped),
      ...noticed,
    };
  } catch (error) {
    if (error.name !== 'TraceError') throw error;
    return error.message;
  }
}

describe.each(['simd', 'scalar'])('the %s scanner', (build) => {
  const newScanner = () => {
    scannerModule(new WebAssembly.Module(readFileSync(`dist/wasm/scanner-${build}.wasm`)));
    return new Scanner();
  };

  it('reads random tables and JSON as the release 5fea702 did', async () => {
    newScanner();
    for (const { seed, ...released } of RELEASED) {
      const summary = await summaryOf(readTrace, randomInput(seed));
      // That release counted such rows without a warning.
      if (summary.warnings) summary.warnings = summary.warnings.filter((one) => !one.includes('with no item'));
      expect(summary, `seed ${seed}`).toEqual(released);
    }
  });

  it('reads them alike wherever the blocks end, and whichever thread scans them', async () => {
    const [scanner, helpers] = [newScanner(), helpersOn(newScanner())];
    for (let seed = 0; seed < 200; seed++) {
      const input = randomInput(seed);
      const layout = layoutOf(scanner, input);
      if (!layout) continue;
      const whole = await readInBlocks(scanner, input, layout, Infinity);
      // Blocks of one character cut every cell everywhere.
      for (const [size, others] of [
        [seed % 4 < 2 ? 1 : 3],
        [7 + (seed % 60)],
        [5 + (seed % 31), helpers],
        [90 + seed, helpers],
      ]) {
        expect(await readInBlocks(scanner, input, layout, size, others), `seed ${seed}, blocks of ${size}`).toEqual(
          whole,
        );
      }
    }
    expect(helpers.parts).toBeGreaterThan(500);
  });

  it('reads the common numbers and dates itself, to the same value as the whole rules', () => {
    const [scanner, chance] = [newScanner(), dice(1)];
    const mangled = (text) => {
      const at = chance.below(text.length);
      return (
        (
          text.slice(0, at) +
          chance.pick([...'0123456789 -+./,:TzpaM', '']) +
          text.slice(at + chance.below(2))
        ).trim() || '0'
      );
    };
    const texts = chance
      .many(400, () => chance.many(50, timesOf(chance)))
      .flat()
      .map((text) => (chance.oneIn(2) ? mangled(text) : text || '0'));
    const bytes = Buffer.from(`${texts.join('\n')}\n`);
    const start = scanner.write(scanner.input, bytes);
    scanner.scan(tablePlan(scanner, { delimiter: '\n', fields: [0] }), start, start + bytes.length, 0);
    const amounts = new ScannedRows(scanner, { fieldCount: 1 }).amounts(0);
    const known = texts
      .map((text, row) => [text, ...amounts.subarray(3 * row, 3 * row + 3)])
      .filter(([, kind]) => kind > 0);
    const byTheRules = (text) =>
      Number.isNaN(numberIn(text)) ? [Kind.Date, ...readMoment(text)] : [Kind.Number, numberIn(text), numberIn(text)];
    expect(known.filter(([text, ...amount]) => amount.join() !== byTheRules(text).join())).toEqual([]);
    expect(known.length).toBeGreaterThan(texts.length / 3);
  });
});

describe('a long table', () => {
  const LONG = { request: 'order', item: 'sku' };
  const tableOf = (keys) => `order,sku\n${keys.map((key, i) => `${key},s${i % 7}\n`).join('')}`;
  const rising = Array.from({ length: 80_000 }, (_, i) => `K${i}`);

  it.each([
    ['rise', rising],
    ['fall', rising.toReversed()],
  ])('finds a key again after thousands that %s', async (_, keys) => {
    const requests = await requestsOf(tableOf([...keys, keys[5], 'new', keys[70_001]]), LONG);
    expect([requests.length, requests[5], requests[70_001]]).toEqual([80_001, ['s5', 's4'], ['s1', 's6']]);
  });

  it.each([[['7', 'NA', 'K100']], [['K100', 'NA', '7']], [['NA', '7', 'K100']]])(
    'warns of the missing key among %j',
    async (keys) => {
      expect((await read(tableOf(keys), LONG)).warnings).toEqual([expect.stringContaining('the key "NA"')]);
    },
  );

  it('filters by more distinct values than it remembers', async () => {
    const table = tableOf([...rising, ...rising, 'k79999']);
    const { requests, warnings } = await read(table, { item: 'sku', where: { order: ['K3', 'K79999'] } });
    expect([requests.join(), warnings]).toEqual(['s3,s3,s0,s0', [expect.stringContaining('"k79999"')]]);
  });

  it('names the line of a label that is too long, also within a request', () =>
    expect(read(`order,sku\n1,a\n1,${'x'.repeat(65_537)}\n`, LONG)).rejects.toThrow(/^line 3: a label is longer/));

  it('reports the first fault, whichever step finds it', async () => {
    const options = { item: 'sku', time: 'at', where: { day: { '>': '2024-02-01' } } };
    await expect(read('sku,at,day\na,soon,2025-01-01\nb,1,01/03/2024\n', options)).rejects.toThrow(/^line 2: the time/);
    await expect(read('sku,at,day\nb,1,01/03/2024\na,soon,2025-01-01\n', options)).rejects.toThrow(/^line 2: "01/);
  });
});

it('blames the filter, not a path, when no JSON record passes it', () =>
  expect(read('{"o":1,"i":"a","q":0}\n', { request: 'o', item: 'i', where: { q: '1' } })).rejects.toThrow(
    /no requests.*1 filtered by --where/,
  ));

it('matches keys in any case, among more than it remembers', async () => {
  const others = (t) => Array.from({ length: 100 }, (_, i) => `"É${100 * t + i}":1,`).join('');
  const text = Array.from({ length: 100 }, (_, t) => `{${others(t)}"ÉTÉ":${t}}\n`).join('');
  expect((await requestsOf(text, { item: 'été' })).join()).toBe([...Array(100).keys()].join());
});
