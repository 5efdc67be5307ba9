// The passes that find a good fixed order. They go from item to item, so SIMD has nothing to add.
import { items, n, records, Window } from './window';

/**
 * A record has the item's requests, and in its high word its wins. A request is won by the item with the most wins so far,
 * or among those with the most requests: a guess at which would serve it in a good order.
 */
export function count(requests: u32): void {
  for (let t: u32 = 0, at = Window.start(0); t < requests; t++) {
    Window.lookAhead(t, requests, 8);
    let winner: usize = 0;
    let highest: u64 = 0;
    for (const end = Window.start(t + 1); at < end; at += 4) {
      const record = records + (load<u32>(at) << 3);
      const score = load<u64>(record) + 1;
      store<u64>(record, score);
      winner = select<usize>(record, winner, score > highest);
      highest = max(highest, score);
    }
    store<u64>(winner, highest + (1 << 32));
  }
}

/** The records are each item's rank, from 0, and then for each rank the requests that it has served. */
export function serveFixed(requests: u32): void {
  const wins = records + (n << 2);
  for (let t: u32 = 0, at = Window.start(0); t < requests; t++) {
    let first = n;
    for (const end = Window.start(t + 1); at < end; at += 4)
      first = min(first, load<u32>(records + (load<u32>(at) << 2)));
    store<u32>(items + (t << 2), first);
  }
  // Apart from the loop above, whose loads would wait for these stores.
  for (let t: u32 = 0; t < requests; t++) {
    const won = wins + (load<u32>(items + (t << 2)) << 2);
    store<u32>(won, load<u32>(won) + 1);
  }
}
