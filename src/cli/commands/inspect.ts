import type { Command } from 'commander';
import { idRange, requestAt, requestCount, withRoom } from '../../core/batch.js';
import { describe, formatCount, formatDecimal } from '../../core/text.js';
import { describeSkipped } from '../../readers/outcome.js';
import { addInputFlags, examples, type InputFlags } from '../flags.js';
import { type Input, openInput } from '../input.js';
import { print, printAll, printFields, printJson, printTable } from '../terminal.js';

const COMMONEST = 10;
const FIRST_REQUESTS = 5;
const SHOWN_PER_REQUEST = 8;
const BAR_WIDTH = 40;

interface Survey {
  requests: number;
  /** By size: how many requests have it. */
  sizes: Map<number, number>;
  /** By item: how many requests hold it. */
  counts: Float64Array;
  first: number[][];
}

async function survey({ batches, labels }: Input): Promise<Survey> {
  const sizes = new Map<number, number>();
  const first: number[][] = [];
  let counts = new Float64Array(0);
  let lastSeen = new Float64Array(0);
  let requests = 0;
  for await (const batch of batches) {
    const { items, offsets } = batch;
    counts = withRoom(counts, labels.size);
    lastSeen = withRoom(lastSeen, labels.size);
    for (let t = 0; t < requestCount(batch); t++) {
      if (++requests <= FIRST_REQUESTS) first.push([...new Set(requestAt(batch, t))]);
      let size = 0;
      for (let at = offsets[t]; at < offsets[t + 1]; at++) {
        if (lastSeen[items[at]] === requests) continue;
        lastSeen[items[at]] = requests;
        counts[items[at]]++;
        size++;
      }
      sizes.set(size, (sizes.get(size) ?? 0) + 1);
    }
  }
  return { requests, sizes, counts: counts.subarray(0, labels.size), first };
}

/** Sizes 1, 2, 3-4, 5-8, and so on. */
function histogram(sizes: Map<number, number>, largest: number): { from: number; to: number; requests: number }[] {
  const bandOf = (size: number): number => 32 - Math.clz32(size - 1);
  const bands = Array.from({ length: bandOf(largest) + 1 }, (_, band) => ({
    from: Math.floor(2 ** (band - 1)) + 1,
    to: Math.min(2 ** band, largest),
    requests: 0,
  }));
  for (const [size, requests] of sizes) bands[bandOf(size)].requests += requests;
  return bands;
}

async function inspect(file: string | undefined, flags: InputFlags & { json?: boolean }): Promise<void> {
  const input = await openInput(file, flags);
  const { labels, info } = input;
  const { requests, sizes, counts, first } = await survey(input);
  const maxRequestSize = Math.max(...sizes.keys());
  const meanRequestSize = counts.reduce((sum, count) => sum + count, 0) / requests;
  const bands = histogram(sizes, maxRequestSize);
  const leastCommon = counts.toSorted().at(-COMMONEST) ?? 0;
  const byCount = idRange(labels.size)
    .filter((id) => counts[id] >= leastCommon)
    .sort((a, b) => counts[b] - counts[a] || a - b);
  const commonest = Array.from(byCount.subarray(0, COMMONEST), (id) => ({
    label: labels.name(id),
    requests: counts[id],
  }));
  const firstRequests = first.map((request) => request.map((id) => labels.name(id)));
  const format = info?.format ?? 'synthetic';
  if (flags.json) {
    return printJson({
      ...info,
      format,
      items: labels.size,
      requests,
      maxRequestSize,
      meanRequestSize,
      sizes: bands,
      commonest,
      firstRequests,
    });
  }

  const few = (names: string[]): string =>
    names.slice(0, SHOWN_PER_REQUEST).map(describe).join(', ') +
    (names.length > SHOWN_PER_REQUEST ? `, and ${formatCount(names.length - SHOWN_PER_REQUEST)} more` : '');
  const fields: [string, string | undefined][] = [
    ['input', input.title],
    ['format', format],
    ['encoding', info && info.encoding + (info.gzip ? ', in gzip' : '')],
    ['delimiter', info?.delimiter && JSON.stringify(info.delimiter)],
    ['header', info?.header && few(info.header)],
    ['items (n)', formatCount(labels.size)],
    ['requests', formatCount(requests)],
    ['size', `mean ${formatDecimal(meanRequestSize)}, largest ${formatCount(maxRequestSize)}`],
    ['skipped rows', (info && describeSkipped(info)) || 'none'],
  ];
  printFields(fields.filter((field): field is [string, string] => field[1] !== undefined));
  const tallest = Math.max(...bands.map((band) => band.requests));
  print('', 'Request sizes');
  printTable({
    head: [],
    rows: bands.map(({ from, to, requests }) => [
      from === to ? `${from}` : `${from}-${to}`,
      '█'.repeat(Math.ceil((BAR_WIDTH * requests) / tallest)),
      formatCount(requests),
    ]),
    textColumns: 2,
  });
  print('', 'Commonest items');
  printTable({
    head: [],
    rows: commonest.map(({ label, requests }) => [describe(label), formatCount(requests)]),
    textColumns: 1,
  });
  printAll(['', 'First requests', ...firstRequests.map(few)]);
}

export function addInspect(program: Command): void {
  addInputFlags(program.command('inspect').description('show how a file was read').option('--json', 'print JSON'))
    .addHelpText('after', examples(['inspect baskets.csv', 'inspect clicks.jsonl.gz --item events.sku']))
    .action(inspect);
}
