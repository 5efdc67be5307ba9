// Fills a store with a ranking for each query, from a log of past searches. DuckDB does the grouping and the sorting.
//   npm install @duckdb/node-api classic-level; node examples/rankings-from-log.mjs LOG [FOLDER]
// LOG is CSV, JSON Lines or Parquet, with a row for each result shown: search_id, time, query, position, sku, clicked.
// search-rankings.mjs shows how to go on from there with live visits.
import { DuckDBConnection } from '@duckdb/node-api';
import { ClassicLevel } from 'classic-level';
import { Rankings } from 'mssc/store';

const [log, folder = 'rankings'] = process.argv.slice(2);

const SEARCHES = `
  SELECT lower(trim(first(query))) AS query,
         list(sku::TEXT ORDER BY position) AS shown,
         coalesce(list(sku::TEXT ORDER BY position) FILTER (clicked::BOOLEAN), []) AS clicked
  FROM query_table($log)
  WHERE query IS NOT NULL AND sku IS NOT NULL
  GROUP BY search_id
  ORDER BY min(time), search_id`;

const searches = await (await DuckDBConnection.create()).stream(SEARCHES, { log });
const rankings = new Rankings(new ClassicLevel(folder), { policy: 'page', maxKeys: 1000 });
for await (const rows of searches.yieldRowObjectJs()) {
  // Calls on one name apply in the order made, so they need not wait for each other.
  await Promise.all(rows.map(({ query, shown, clicked }) => rankings.visit(query, shown, clicked)));
}
console.log(`${(await rankings.names()).length} rankings are in ${folder}`);
await rankings.close();
