// A process that records on one name for some seconds, and prints its rate and its slowest call.
import { inPostgres, Rankings } from 'mssc/store';
import pg from 'pg';
import { keysOf } from './store-load.js';

const SECONDS = 8;

const pool = new pg.Pool(JSON.parse(process.argv[2]));
const rankings = new Rankings(inPostgres(pool), { policy: 'auto', objective: 'access' });
await rankings.size('hot');
const end = performance.now() + 1000 * SECONDS;
let [calls, slowest] = [0, 0];

async function lane(): Promise<void> {
  for (let started = performance.now(); started < end; started = performance.now()) {
    await rankings.record('hot', keysOf(calls++));
    slowest = Math.max(slowest, performance.now() - started);
  }
}

await Promise.all(Array.from({ length: Number(process.argv[3]) }, lane));
await pool.end();
console.log(JSON.stringify([calls / SECONDS, slowest]));
