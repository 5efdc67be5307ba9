// Usage: duckdb.js FOLDER QUERY. Runs the query on the DuckDB that is installed in FOLDER, and counts its rows.
import { createRequire } from 'node:module';
import { resolve } from 'node:path';

const [folder, query] = process.argv.slice(2);
const { DuckDBInstance } = createRequire(resolve(folder, 'package.json'))('@duckdb/node-api');
const connection = await (await DuckDBInstance.create()).connect();
await connection.run(`CREATE TABLE requests AS ${query}`);
const [[requests]] = (await connection.runAndReadAll('SELECT count(*) FROM requests')).getRows();
console.log(JSON.stringify({ requests: Number(requests) }));
