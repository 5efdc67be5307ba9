// A search page whose results learn from what was shown and clicked, with a ranking for each query that outlives the process.
//   npm install classic-level; node examples/search-rankings.mjs [FOLDER] [PORT]
// With DATABASE_URL set, it needs the package pg instead, and any number of instances can share that database.
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { inPostgres, Rankings } from 'mssc/store';

const [folder = 'rankings', port = '3000'] = process.argv.slice(2);

async function database(connectionString) {
  if (!connectionString) return new (await import('classic-level')).ClassicLevel(folder);
  const { Pool } = (await import('pg')).default;
  const limits = { connectionTimeoutMillis: 5000, statement_timeout: 8000, query_timeout: 10_000 };
  // Without a listener, an idle connection that breaks ends the process.
  return inPostgres(new Pool({ connectionString, ...limits }).on('error', console.error));
}

const rankings = new Rankings(await database(process.env.DATABASE_URL), { policy: 'page', maxKeys: 1000 });
const page = readFileSync(new URL('search-rankings.html', import.meta.url));
const PAGE_SIZE = 5;

// A synthetic shop, and a search engine that knows nothing better than the alphabet.
const flavours = ['apple', 'cherry', 'ginger', 'honey', 'lemon', 'mint', 'peach', 'plum'];
const products = flavours.flatMap((flavour) => ['cake', 'jam', 'soap', 'tea'].map((good) => `${flavour} ${good}`));
const search = (query) => products.filter((product) => product.includes(query));

async function resultsPage(query) {
  const results = search(query);
  const ranked = await rankings.sort(query, results).catch((error) => {
    console.error(error);
    return results; // While the database is down, the search engine's own order will do.
  });
  return ranked.slice(0, PAGE_SIZE);
}

/** Anyone can send anything. A public site also needs a limit on how often each visitor may report. */
function faultOfReport(results, shown, clicked) {
  if (shown.length > PAGE_SIZE || clicked.length > PAGE_SIZE) return `A page has at most ${PAGE_SIZE} results`;
  if (!shown.every((product) => results.includes(product))) return 'That is no result of this query';
  if (!clicked.every((product) => shown.includes(product))) return 'That click is on nothing that was shown';
}

async function learn(query, shown, clicked) {
  const results = search(query);
  const fault = faultOfReport(results, shown, clicked);
  if (fault) return [400, JSON.stringify(fault)];
  // A result gets its turn on the page only if the ranking has it, so all of them join, in the search engine's order.
  const known = new Set(await rankings.top(query, Infinity));
  await Promise.all(results.filter((product) => !known.has(product)).map((product) => rankings.add(query, product)));
  await rankings.visit(query, shown, clicked);
  return [200, 'true'];
}

async function answer({ method, url, headers }) {
  const { pathname, searchParams } = new URL(url, 'http://127.0.0.1');
  const query = (searchParams.get('q') ?? '').trim().toLowerCase();
  if (method === 'GET' && pathname === '/') return [200, page, 'text/html'];
  if (method === 'GET' && pathname === '/search') return [200, JSON.stringify(await resultsPage(query))];
  if (method !== 'POST' || pathname !== '/visit') return [404, '"There is no such page"'];
  if (headers.origin && headers.origin !== `http://${headers.host}`) return [403, '"Visits must come from this page"'];
  return learn(query, searchParams.getAll('shown'), searchParams.getAll('clicked'));
}

const server = createServer(async (request, response) => {
  const [status, body, type = 'application/json'] = await answer(request).catch((error) => {
    console.error(error);
    return [500, '"The ranking failed"'];
  });
  response.writeHead(status, { 'content-type': `${type}; charset=utf-8` }).end(body);
});
server.listen(Number(port), '127.0.0.1', () => console.log(`http://127.0.0.1:${server.address().port}/`));
