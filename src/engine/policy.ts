/** What a policy can do to its list while it serves a request. Each operation takes O(log n). */
export interface PolicyList {
  readonly size: number;
  position(item: number): number;
  itemAt(position: number): number;
  /** Takes the item out and puts it back at `position`. */
  move(item: number, position: number): void;
  /** A number kept with the item. It starts at 0, and snapshots carry it. */
  value(item: number): number;
  setValue(item: number, value: number): void;
  /** A seeded integer from 0 to bound - 1. Snapshots carry the generator. */
  random(bound: number): number;
}

/** A policy of your own. The library charges the access, calls `serve`, and counts what the moves cost. */
export interface Policy {
  /** `request` has each item once, front-most first. */
  serve(request: number[], list: PolicyList): void;
  /** An item is about to join at the rear. Its id may be one that another item had before it left. */
  onJoin?(item: number): void;
  /** An item is about to leave. */
  onLeave?(item: number): void;
  /** After many deletes, and on a restore, the items get new ids: what was `oldIds[id]` is now `id`. */
  onRenumber?(oldIds: number[]): void;
  /** A policy with fields of its own needs `save` and `load` to go into a snapshot, as JSON. */
  save?(): unknown;
  load?(saved: unknown): void;
}

export interface PolicyContext {
  /** The items that the list starts with. */
  n: number;
  /** The size of the largest request, if the caller gave it. */
  r?: number;
  /** The numbers that the caller gave as `parameters`. */
  parameters: Readonly<Record<string, number>>;
}

export interface PolicyClass {
  new (context: PolicyContext): Policy;
  /** A snapshot opens only with a class of the same id. The class's name would not do: minifiers change it. */
  readonly id?: string;
  /** If the class lists its parameters, any other is refused. */
  readonly parameterNames?: readonly string[];
}
