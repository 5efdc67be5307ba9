import { execFile } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { ClassicLevel } from 'classic-level';
import { inPostgres, Rankings, type RankingsOptions } from 'mssc/store';
import pg from 'pg';
import { importBuild } from '../builds.js';
import { inScratchFolder } from '../command.js';
import { median, table, times } from '../format.js';
import { hasPostgres, type Server, startPostgres } from '../postgres.js';
import type { Settings } from '../settings.js';
import { callsPerSecond, IN_FLIGHT, keysOf } from '../store-load.js';

const POLICIES: RankingsOptions[] = [{}, { policy: 'auto', objective: 'access' }];
const NAMES = [1, 500, 5000];
const TURNS = 5;

/** For each contender, its rate in each turn. */
async function rates(calls: number, contenders: ((i: number) => Promise<unknown>)[]): Promise<number[][]> {
  const all = contenders.map((): number[] => []);
  for (let turn = 0; turn < TURNS; turn++) {
    for (const [k, call] of contenders.entries())
      all[k].push(await callsPerSecond(calls, (i) => call(turn * calls + i)));
  }
  return all;
}

function ratio(ours: number[], other?: number[]): number {
  return other ? median(ours.map((rate, turn) => rate / other[turn])) : NaN;
}

function recording(rankings: Rankings, names: number): (i: number) => Promise<unknown> {
  return (i) => rankings.record(`query ${(i * 7919) % names}`, keysOf(i));
}

export async function store({ against }: Settings): Promise<void> {
  const builds: (typeof Rankings)[] = [Rankings];
  if (against) builds.push((await importBuild<typeof import('mssc/store')>(against, 'store/index.js')).Rankings);
  const head = ['policy', 'names', 'calls a second', 'vs bare put', 'vs other'];
  const row = table(`record of 2 keys on LevelDB, with ${IN_FLIGHT} calls in flight`, head);
  for (const options of POLICIES) {
    for (const names of NAMES) {
      await inScratchFolder(async (folder) => {
        const bare = new ClassicLevel(`${folder}/bare`);
        const stores = builds.map((Build, i) => new Build(new ClassicLevel(`${folder}/${i}`), options));
        const put = (i: number): Promise<void> => bare.put(`bare/${i}`, keysOf(i).join());
        const [puts, ours, other] = await rates(60_000, [put, ...stores.map((one) => recording(one, names))]);
        await Promise.all([bare, ...stores].map((one) => one.close()));
        row(String(options.policy ?? 'dlm'), names, median(ours), ratio(ours, puts), times(ratio(ours, other)));
      });
    }
  }
}

async function onPostgres({ config }: Server): Promise<void> {
  const pool = new pg.Pool({ ...config, max: IN_FLIGHT });
  await pool.query('CREATE TABLE bare (id bigint PRIMARY KEY, keys text)');
  const insert = (i: number): Promise<unknown> => pool.query('INSERT INTO bare VALUES ($1, $2)', [i, keysOf(i).join()]);
  const head = ['policy', 'names', 'calls a second', 'vs bare INSERT'];
  const row = table(`The same on PostgreSQL, where the INSERTs have ${IN_FLIGHT} connections`, head);
  for (const options of POLICIES) {
    for (const names of NAMES) {
      await pool.query('TRUNCATE bare; DROP TABLE IF EXISTS mssc_rankings, mssc_records');
      const rankings = new Rankings(inPostgres(pool), options);
      const [inserts, ours] = await rates(20_000, [insert, recording(rankings, names)]);
      await rankings.close();
      row(String(options.policy ?? 'dlm'), names, median(ours), ratio(ours, inserts));
    }
  }
  await pool.end();
}

async function onOneHotName({ config }: Server): Promise<void> {
  const row = table('Four processes on one name', ['in flight', 'calls a second', 'slowest call, ms']);
  const program = fileURLToPath(new URL('../store-writer.js', import.meta.url));
  const lanes = [IN_FLIGHT, IN_FLIGHT, IN_FLIGHT, 1];
  const writers = lanes.map((count) =>
    promisify(execFile)(process.execPath, [program, JSON.stringify(config), `${count}`]),
  );
  for (const [i, { stdout }] of (await Promise.all(writers)).entries()) row(lanes[i], ...JSON.parse(stdout));
}

export async function postgres(): Promise<void> {
  if (!hasPostgres()) return console.log('This suite needs a PostgreSQL server to be installed.');
  const server = startPostgres();
  try {
    await onPostgres(server);
    await onOneHotName(server);
  } finally {
    server.remove();
  }
}
