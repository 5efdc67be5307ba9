// The list of the policy page: a sorted tree, followed in its block by statistics of the whole list and of each id.
// Snapshots hold these fields as doubles, in this order, so a change needs a new version of them. Those of version 3
// lack the attention.
import { TreeList } from './tree-list';

/** A factor that is learnt as a quotient: the clicks that it predicted, over the looks at which it could have. @shared */
@unmanaged
export class Evidence {
  clicks: f64;
  looks: f64;
}

/** @shared */
@unmanaged
export class ListStats {
  /** The visits that had a click. */
  served: f64;
  /** How many items at the front the sweep has passed. */
  swept: f64;
  /** The score of the last item of the last visit: about what it takes to be shown. */
  threshold: f64;
  /** The trials that new items can still be given. */
  trials: f64;
  /** The items that have joined at the rear since the last visit. */
  newcomers: f64;
}

/** @shared */
@unmanaged
export class ItemStats {
  /** With the credit that it has been given. */
  clicks: f64;
  looks: f64;
  /** Its recent clicks, less those that its rate predicted. */
  streak: f64;
  /** `served` when it was last scored. */
  scoredAt: f64;
  /** What the initial order says of it: the further back it joined, the less. */
  standing: f64;
}

@unmanaged
export class Attention {
  visits: f64;
  sinceExchange: f64;
  /** The first pair of places that the last exchange took: 0 or 1. */
  firstPair: f64;
}

/** The visits that showed a pair of places, and their clicks on each. */
@unmanaged
export class Clicks {
  visits: f64;
  upper: f64;
  lower: f64;
}

/** Two neighbouring places of the page. Its `Clicks` follow it. */
@unmanaged
export class Pair {
  /** What its items were given when they were last exchanged. */
  upperScore: f64;
  lowerScore: f64;

  @inline
  get plain(): Clicks {
    return changetype<Clicks>(changetype<usize>(this) + offsetof<Pair>());
  }

  @inline
  get exchanged(): Clicks {
    return changetype<Clicks>(changetype<usize>(this.plain) + offsetof<Clicks>());
  }
}

/** Attention is learnt for the first ten places. */
export const PAIRS: u32 = 9;
const PAIR_BYTES: usize = offsetof<Pair>() + 2 * offsetof<Clicks>();
/** With the pairs. @shared */
const ATTENTION_BYTES: usize = offsetof<Attention>() + <usize>PAIRS * PAIR_BYTES;
const EVIDENCE: usize = ATTENTION_BYTES + offsetof<ListStats>();
const ITEMS: usize = EVIDENCE + 3 * offsetof<Evidence>();

@unmanaged
export class ScoredList extends TreeList {
  /** While a store replays a journal of version 3 or lower: the rule that wrote it. */
  isFirstRule: bool;

  @inline
  get attention(): Attention {
    return changetype<Attention>(this.end);
  }

  @inline
  pairAt(place: u32): Pair {
    return changetype<Pair>(this.end + offsetof<Attention>() + <usize>place * PAIR_BYTES);
  }

  @inline
  get stats(): ListStats {
    return changetype<ListStats>(this.end + ATTENTION_BYTES);
  }

  @inline
  scoreOf(item: u32): f64 {
    return reinterpret<f64>(this.record(item).value);
  }

  /** How well the initial order foretells the clicks on unproven items. */
  @inline
  get byOrder(): Evidence {
    return changetype<Evidence>(this.end + EVIDENCE);
  }

  /** How often an unproven item is clicked, wherever it started. */
  @inline
  get byChance(): Evidence {
    return changetype<Evidence>(this.end + EVIDENCE + offsetof<Evidence>());
  }

  /** How well a streak foretells the next click. */
  @inline
  get byStreak(): Evidence {
    return changetype<Evidence>(this.end + EVIDENCE + 2 * offsetof<Evidence>());
  }

  @inline
  statsOf(item: u32): ItemStats {
    return changetype<ItemStats>(this.end + ITEMS + <usize>item * offsetof<ItemStats>());
  }

  clearStats(): void {
    this.isFirstRule = false;
    memory.fill(this.end, 0, ITEMS);
  }
}
