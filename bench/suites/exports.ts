// Order tables and event logs, as shops export them, beside DuckDB.
import { execSync } from 'node:child_process';
import { appendFileSync, existsSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { generate } from 'mssc/workloads';
import { type Finished, node } from '../command.js';
import { median, table, times } from '../format.js';

const ORDERS = 1e6;
const ROUNDS = 3;
/** It is 70 MB, so only this benchmark installs it. */
const DUCKDB = 'build/duckdb';
const COLUMNS = [
  'InvoiceNo',
  'StockCode',
  'Description',
  'Quantity',
  'InvoiceDate',
  'UnitPrice',
  'CustomerID',
  'Country',
];
const GROUPING = '--request InvoiceNo --item StockCode';
const EVERYTHING = `${GROUPING} --where Quantity>0 --time InvoiceDate`;

interface Export {
  name: string;
  head?: string;
  textOf(order: number, ids: number[]): string;
  /** Flags, and the query with the same filter, grouping and sort. */
  calls: [flags: string, query: string][];
}

function rowOf(order: number, id: number): string[] {
  const time = new Date(Date.UTC(2021, 0) + 61_000 * order).toISOString();
  const quantity = (order + 3 * id) % 47 === 0 ? -1 : 1 + (id % 8);
  const price = (1 + (id % 800) / 100).toFixed(2);
  return [
    536000 + order,
    `S${id}`,
    `CERAMIC STORAGE JAR NO ${id}`,
    quantity,
    `${time.slice(0, 10)} ${time.slice(11, 19)}`,
    price,
    13000 + (order % 4300),
    'United Kingdom',
  ].map(String);
}

function savedRowOf(order: number, id: number): string {
  const cells = rowOf(order, id);
  cells[0] = `INV-${cells[0]}`;
  cells[4] = cells[4].replace(/(\d+)-(\d+)-(\d+)(.*):\d+/, '$3/$2/$1$4');
  return `"${cells.join('";"')}"\r\n`;
}

function sessionOf(session: number, ids: (number | string)[]): string {
  return `${JSON.stringify({ session, events: ids.map((aid, i) => ({ aid, ts: 1.66e12 + 9 * session + i, type: 'clicks' })) })}\n`;
}

const sorted = (source: string): string =>
  `SELECT list(StockCode) FROM ${source} WHERE Quantity > 0 GROUP BY InvoiceNo ORDER BY min(InvoiceDate)`;
const EVENTS: Export['calls'] = [['--item events.aid', 'SELECT [event.aid FOR event IN events] FROM FILE']];
const orders = {
  head: `${COLUMNS.join()}\n`,
  textOf: (order: number, ids: number[]) => ids.map((id) => `${rowOf(order, id).join()}\n`).join(''),
};

const EXPORTS: Export[] = [
  {
    name: 'orders.csv',
    ...orders,
    calls: [
      [EVERYTHING, sorted('FILE')],
      [GROUPING, 'SELECT list(StockCode) FROM FILE GROUP BY InvoiceNo'],
    ],
  },
  { name: 'orders.csv.gz', ...orders, calls: [[EVERYTHING, sorted('FILE')]] },
  {
    name: 'quoted.csv',
    head: `"${COLUMNS.join('";"')}"\r\n`,
    textOf: (order, ids) => ids.map((id) => savedRowOf(order, id)).join(''),
    calls: [[EVERYTHING, sorted("read_csv(FILE, timestampformat = '%d/%m/%Y %H:%M')")]],
  },
  { name: 'events.jsonl', textOf: sessionOf, calls: EVENTS },
  {
    name: 'spaced.jsonl',
    textOf: (session, ids) =>
      sessionOf(
        session,
        ids.map((id) => `sku-${id}`),
      ).replace(/[:,]/g, '$& '),
    calls: EVENTS,
  },
];

function write(path: string, { head = '', textOf }: Export, requests: number): void {
  writeFileSync(path, head);
  let order = 0;
  for (const { items, offsets } of generate('zipf', { n: 1e5, requests })) {
    appendFileSync(
      path,
      Array.from(offsets.subarray(1), (end, t) => textOf(order++, [...items.subarray(offsets[t], end)])).join(''),
    );
  }
  if (path.endsWith('.gz')) writeFileSync(path, gzipSync(readFileSync(path)));
}

function installDuckDb(): void {
  if (existsSync(`${DUCKDB}/node_modules/@duckdb/node-api`)) return;
  execSync(`npm install --no-save --no-package-lock --prefix ${DUCKDB} @duckdb/node-api`, { stdio: ['ignore', 2, 2] });
}

function run(root: string, path: string, flags: string): Finished {
  return node(join(root, 'dist/cli/main.js'), 'run', path, '--json', ...flags.split(' '));
}

export function timeExports(folder: string, against: string | undefined, full: boolean): void {
  installDuckDb();
  const head = [
    'file'.padStart(28),
    'file, MB',
    'seconds',
    'memory, MB',
    'DuckDB, s',
    'DuckDB, MB',
    'vs other',
    'other, MB',
  ];
  const row = table(`A whole \`mssc run\` on 10^6 orders of 4 items: the median of ${ROUNDS} turns`, head);
  for (const one of EXPORTS) {
    const path = join(folder, one.name);
    write(path, one, ORDERS);
    for (const [flags, query] of one.calls) {
      const turns = Array.from({ length: ROUNDS }, () => {
        const duckDb = node('build/bench/baselines/duckdb.js', DUCKDB, query.replace('FILE', `'${path}'`));
        const runs = [run('.', path, flags), duckDb, ...(against ? [run(against, path, flags)] : [])];
        const [ours, theirs, other = ours] = runs.map(({ output }) => JSON.parse(output));
        if (ours.requests !== theirs.requests || ours.total !== other.total)
          throw new Error(`They differ on ${one.name}`);
        return runs.flatMap(({ seconds, megabytes }) => [seconds, megabytes]);
      });
      const [seconds, megabytes, duckSeconds, duckMegabytes, other, otherMegabytes = ''] = turns[0].map((_, i) =>
        median(turns.map((turn) => turn[i])),
      );
      const name = one.name + (flags === GROUPING ? ', only grouped' : '');
      row(
        name,
        statSync(path).size / 1e6,
        seconds,
        megabytes,
        duckSeconds,
        duckMegabytes,
        times(other / seconds),
        otherMegabytes,
      );
    }
    if (full && !one.name.endsWith('.gz')) {
      write(path, one, 10 * ORDERS);
      const { seconds, megabytes } = run('.', path, one.calls[0][0]);
      row('ten times the rows', statSync(path).size / 1e6, seconds, megabytes);
    }
    rmSync(path);
  }
}
