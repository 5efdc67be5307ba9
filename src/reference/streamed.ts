// The passes of assembly/streamed, written plainly: one lane at a time, on requests that are arrays of distinct items.
import { ONE } from '../wasm/streamed-layout.generated.js';

type Requests = readonly number[][];

/** By item: the requests that hold it, and those that it won by having the most wins, and then the most requests, so far. */
export function plainCounts(n: number, requests: Requests): { requested: number[]; wins: number[] } {
  const requested: number[] = Array(n).fill(0);
  const wins: number[] = Array(n).fill(0);
  for (const request of requests) {
    for (const item of request) requested[item]++;
    wins[request.toSorted((a, b) => wins[b] - wins[a] || requested[b] - requested[a])[0]]++;
  }
  return { requested, wins };
}

/** The next order: by the requests that each item serves in this one. */
export function plainRound(order: readonly number[], requests: Requests): number[] {
  const served: number[] = order.map(() => 0);
  for (const request of requests) served[order.find((item) => request.includes(item)) as number]++;
  return order.toSorted((a, b) => served[b] - served[a]);
}

/** By k: the requests that one lane proves any k items to leave unserved. It rounds to 32-bit floats as the passes do. */
export function plainUnserved(n: number, requests: Requests, cap: number, passes: number): number[] {
  const float = Math.fround;
  const { requested } = plainCounts(n, requests);
  const seen: number[] = Array(n).fill(0);
  const loads: number[] = Array(n).fill(0);
  let prices = 0;
  for (const request of Array(passes).fill(requests).flat() as Requests) {
    let excess = 0;
    for (const item of request) {
      const progress = float(++seen[item] * float(1 / requested[item]));
      excess = float(excess + Math.max(0, float(loads[item] - float(cap * progress))));
    }
    if (excess >= float(Math.sqrt(cap * passes))) continue;
    prices++;
    for (const item of request) loads[item]++;
  }
  return loads
    .sort((a, b) => b - a)
    .map((load) => {
      const unserved = Math.ceil(prices / passes);
      prices -= load;
      return unserved;
    });
}

/** By k: the misses and entries that one lane proves of prefix k. Every level falls with every request. */
export function plainLeastCosts(order: readonly number[], requests: Requests, size: number, rent: number): number[] {
  let levels: number[] = order.map((_, item) => (order.indexOf(item) < size ? ONE : 0));
  let prices = 0;
  for (const request of requests) {
    const [highest, ...others] = request.map((item) => levels[item]).sort((a, b) => b - a);
    const room = others.reduce((left, level) => left - Math.floor(level / 2), ONE + rent - highest);
    const price = Math.min(Math.max(room, 0), ONE);
    levels = levels.map((level, item) => Math.max(0, level + (request.includes(item) ? price : 0) - rent));
    prices += price;
  }
  return order.map((_, k) => Math.ceil((prices - k * rent * requests.length) / ONE) - Math.max(0, k - size));
}
