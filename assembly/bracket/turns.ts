// A plan names the item that is to serve each request. Those requests are that item's turns.
import { m, n, nextTurn, plan, turns, Words } from './memory';

/** After every request, and by wrapping round also just before the first. */
export const NEVER: u32 = u32.MAX_VALUE;

/** One item's turns around the request in hand. */
@unmanaged
export class Turns {
  beforeLast: u32;
  last: u32;
  next: u32;
  afterNext: u32;

  @inline static of(item: u32): Turns {
    return changetype<Turns>(turns + item * offsetof<Turns>());
  }

  /** Leaves the item's next turn behind. */
  @inline static pass(item: u32): void {
    const own = Turns.of(item);
    own.next = own.afterNext;
    own.afterNext = own.next === NEVER ? NEVER : Words.get(nextTurn, own.next);
  }
}

/** Links the plan's turns, and goes to before the first request. */
export function rewind(): void {
  memory.fill(turns, 0xff, n * offsetof<Turns>());
  for (let t = m; t-- > 0; ) {
    const own = Turns.of(Words.get(plan, t));
    Words.set(nextTurn, t, own.next);
    own.afterNext = own.next;
    own.next = t;
  }
}
