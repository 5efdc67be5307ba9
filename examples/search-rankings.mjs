// A search page whose results learn from clicks, with a ranking for each query that outlives the process.
//   npm install classic-level; node examples/search-rankings.mjs [FOLDER] [PORT]
// With DATABASE_URL set, it needs the package pg instead, and any number of instances can share that database.
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { inPostgres, Rankings } from 'mssc/store';

const [folder = 'rankings', port = '3000'] = process.argv.slice(2);

async function database(connectionString) {
  if (!connectionString) return new (await import('classic-level')).ClassicLevel(folder);
  const { Pool } = (await import('pg')).default;
  // Without a listener, an idle connection that breaks ends the process.
  return inPostgres(new Pool({ connectionString, query_timeout: 10_000 }).on('error', console.error));
}

const rankings = new Rankings(await database(process.env.DATABASE_URL), {
  policy: 'auto',
  objective: 'access',
  maxKeys: 1000,
});
const page = readFileSync(new URL('search-rankings.html', import.meta.url));

// A synthetic shop, and a search engine that knows nothing better than the alphabet.
const flavours = ['apple', 'cherry', 'ginger', 'honey', 'lemon', 'mint', 'peach', 'plum'];
const products = flavours.flatMap((flavour) => ['cake', 'jam', 'soap', 'tea'].map((good) => `${flavour} ${good}`));
const search = (query) => products.filter((product) => product.includes(query));

async function answer({ method, url, headers }) {
  const { pathname, searchParams } = new URL(url, 'http://127.0.0.1');
  const query = (searchParams.get('q') ?? '').trim().toLowerCase();
  if (method === 'GET' && pathname === '/') return [200, page, 'text/html'];
  // Only clicked results are in a ranking, so the rest keep the search engine's order behind them.
  if (method === 'GET' && pathname === '/search')
    return [200, JSON.stringify(await rankings.sort(query, search(query)))];
  if (method !== 'POST' || pathname !== '/click') return [404, '"There is no such page"'];
  if (headers.origin && headers.origin !== `http://${headers.host}`) return [403, '"Clicks must come from this page"'];
  const clicked = searchParams.getAll('product');
  if (!clicked.every((product) => search(query).includes(product))) return [400, '"That is no result of this query"'];
  return [200, JSON.stringify(await rankings.record(query, clicked))];
}

const server = createServer(async (request, response) => {
  const [status, body, type = 'application/json'] = await answer(request).catch((error) => {
    console.error(error);
    return [500, '"The ranking failed"'];
  });
  response.writeHead(status, { 'content-type': `${type}; charset=utf-8` }).end(body);
});
server.listen(Number(port), '127.0.0.1', () => console.log(`http://127.0.0.1:${server.address().port}/`));
