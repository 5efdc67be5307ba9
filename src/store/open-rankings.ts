// The rankings that are in memory between rounds. A round takes its own out, so that none is closed while in use.
import type { Ranking } from './ranking.js';

export class OpenRankings {
  /** Each map has the least recently used first. Names that were only read go first, so that they push out no other. */
  readonly #neverStored = new Map<string, Ranking>();
  readonly #stored = new Map<string, Ranking>();
  #bytes = 0;

  constructor(
    private readonly most: number,
    private readonly mostBytes: number,
  ) {}

  take(name: string): Ranking | undefined {
    const ranking = this.#stored.get(name) ?? this.#neverStored.get(name);
    if (!ranking) return undefined;
    this.#mapOf(ranking).delete(name);
    this.#bytes -= ranking.bytes;
    return ranking;
  }

  put(ranking: Ranking): void {
    this.#mapOf(ranking).set(ranking.name, ranking);
    this.#bytes += ranking.bytes;
  }

  #mapOf({ isStored }: Ranking): Map<string, Ranking> {
    return isStored ? this.#stored : this.#neverStored;
  }

  /** For a read that ends at once. */
  use(name: string): Ranking | undefined {
    const ranking = this.take(name);
    if (ranking) this.put(ranking);
    return ranking;
  }

  close(name: string): void {
    this.take(name)?.ranker.dispose();
  }

  closeAll(): void {
    for (const name of [...this.#neverStored.keys(), ...this.#stored.keys()]) this.close(name);
  }

  /** Closes rankings until the limits hold. The last one used stays, however large. */
  trim(): void {
    for (const map of [this.#neverStored, this.#stored]) {
      if (!this.#isOverLimit) return;
      for (const name of map.keys()) {
        if (!this.#isOverLimit || (map === this.#stored && map.size === 1)) return;
        this.close(name);
      }
    }
  }

  get #isOverLimit(): boolean {
    return this.#neverStored.size + this.#stored.size > this.most || this.#bytes > this.mostBytes;
  }
}
