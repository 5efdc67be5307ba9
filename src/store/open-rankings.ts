// The rankings that are in memory.
import { describe } from '../core/text.js';
import { SnapshotError } from '../engine/snapshot.js';
import type { Backend } from './backend.js';
import { Ranking, type Setting } from './ranking.js';

export function cannotOpen(name: string, error: unknown): Error {
  const message = `The ranking ${describe(name)} cannot be opened. ${error instanceof Error ? error.message : error}`;
  return error instanceof SnapshotError
    ? new SnapshotError(error.reason, message)
    : new Error(message, { cause: error });
}

export class OpenRankings {
  /** The least recently used first. */
  readonly #byName = new Map<string, Ranking>();

  constructor(
    private readonly backend: Backend,
    private readonly setting: Setting,
  ) {}

  use(name: string): Ranking | undefined {
    const ranking = this.#byName.get(name);
    if (ranking && this.#byName.delete(name)) this.#byName.set(name, ranking);
    return ranking;
  }

  /** Returns the errors of those that cannot be opened. */
  async open(names: string[]): Promise<Map<string, Error>> {
    const errors = new Map<string, Error>();
    try {
      for (const [i, stored] of (await this.backend.read(names)).entries()) {
        try {
          this.#byName.set(names[i], new Ranking(names[i], this.setting, stored));
        } catch (error) {
          errors.set(names[i], cannotOpen(names[i], error));
        }
      }
    } catch (error) {
      for (const name of names) errors.set(name, cannotOpen(name, error));
    }
    return errors;
  }

  forget(name: string): void {
    this.#byName.get(name)?.ranker.dispose();
    this.#byName.delete(name);
  }

  /** Closes the least recently used, until no more than `most` are open. */
  trim(most: number): void {
    if (this.#byName.size <= most) return;
    for (const name of this.#byName.keys()) {
      this.forget(name);
      if (this.#byName.size <= most) return;
    }
  }
}
