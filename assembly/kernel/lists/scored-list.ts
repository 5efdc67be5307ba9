// The list of the policy page: a sorted tree, followed in its block by statistics of the whole list and of each id.
// Snapshots hold these fields as doubles, in this order, so none may be added, moved or dropped.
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

const EVIDENCE: usize = offsetof<ListStats>();
const ITEMS: usize = EVIDENCE + 3 * offsetof<Evidence>();

@unmanaged
export class ScoredList extends TreeList {
  @inline
  get stats(): ListStats {
    return changetype<ListStats>(this.end);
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
    memory.fill(this.end, 0, ITEMS);
  }
}
