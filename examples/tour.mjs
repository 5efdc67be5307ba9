// What `npm start` runs: a live ranking for a small shop, then a large simulation. All the data is synthetic.
import { Engine, kernelBuild, Ranker } from 'mssc';
import { generate } from 'mssc/workloads';

const count = (number) => Math.round(number).toLocaleString('en-US');

const flavours = ['apple', 'cherry', 'ginger', 'honey', 'lemon', 'mint', 'peach', 'plum', 'rye', 'walnut'];
const goods = ['bread', 'cake', 'candle', 'jam', 'juice', 'pie', 'soap', 'syrup', 'tea', 'yogurt'];
const products = flavours.flatMap((flavour) => goods.map((good) => `${flavour} ${good}`));

console.log('A synthetic shop: 100 products, and 20,000 customers who would each take any of a few.');
const rankers = { dlm: new Ranker(products), fixed: new Ranker(products, { policy: 'fixed' }) };
for (const { items, offsets } of generate('drift', { n: 100, requests: 20_000, size: [1, 5], segments: 2 })) {
  for (let t = 1; t < offsets.length; t++) {
    const wanted = Array.from(items.subarray(offsets[t - 1], offsets[t]), (id) => products[id]);
    for (const ranker of Object.values(rankers)) ranker.record(wanted);
  }
}
const depth = ({ totals }) => (totals.access / totals.requests).toFixed(1);
console.log(
  `  A customer looks at ${depth(rankers.dlm)} products under DLM, and ${depth(rankers.fixed)} in alphabetical order.`,
);
console.log(`  The front page now: ${rankers.dlm.top(5).join(', ')}`);

console.log(`\nA simulation on the ${kernelBuild()} kernel: 1,000,000 items, and 5,000,000 Zipf requests of 4.`);
const engine = new Engine(1_000_000);
let milliseconds = 0;
for (const batch of generate('zipf', { n: engine.size, requests: 5_000_000 })) {
  const started = performance.now();
  engine.serveBatch(batch);
  milliseconds += performance.now() - started;
}
const { requests, access, reorder } = engine.totals;
console.log(
  `  Access ${count(access)}, reorder ${count(reorder)}, at ${count((1000 * requests) / milliseconds)} requests a second.`,
);
console.log('\nNext: npx mssc --help, npm run playground, npm run bench');
