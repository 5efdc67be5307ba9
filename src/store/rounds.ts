// Serves a store's calls in rounds. A round applies all that is waiting in memory, in order, and writes it as one batch.
import type { RankerOptions } from '../engine/ranker.js';
import { type Database, ENCODINGS, type Operation } from './database.js';
import { Ranking } from './ranking.js';

interface Promised {
  resolve(value: never): void;
  reject(error: unknown): void;
}

interface Call extends Promised {
  name: string;
  isWrite: boolean;
  run(ranking: Ranking): unknown;
}

/** Work on the database itself, which takes a round of its own. */
interface Task extends Promised {
  name?: string;
  work(): Promise<unknown>;
}

type Outcome = { value: unknown } | { error: unknown };

export interface RoundOptions {
  ranker: RankerOptions;
  maxOpen: number;
  sync: boolean;
}

function attempt(action: () => unknown): Outcome {
  try {
    return { value: action() };
  } catch (error) {
    return { error };
  }
}

export class Rounds {
  /** The least recently used first. */
  readonly #open = new Map<string, Ranking>();
  /** By name: the calls that have not ended. */
  readonly #unfinished = new Map<string | undefined, number>();
  #waiting: (Call | Task)[] = [];
  #isRunning = false;

  constructor(
    private readonly db: Database,
    private readonly options: RoundOptions,
  ) {}

  call<T>(name: string, isWrite: boolean, run: (ranking: Ranking) => T): Promise<T> | T {
    // A read with nothing ahead of it need not wait for other rankings' writes.
    const idle = !isWrite && !this.#unfinished.has(name) && this.#use(name);
    return idle
      ? run(idle)
      : new Promise<T>((resolve, reject) => this.#enqueue({ name, isWrite, run, resolve, reject }));
  }

  task<T>(work: () => Promise<T>, name?: string): Promise<T> {
    return new Promise<T>((resolve, reject) => this.#enqueue({ name, work, resolve, reject }));
  }

  write(operations: Operation[]): Promise<void> {
    return this.db.batch(operations, { ...ENCODINGS, sync: this.options.sync });
  }

  forget(name: string): void {
    this.#open.get(name)?.ranker.dispose();
    this.#open.delete(name);
  }

  /** Closes the least recently used rankings, until no more than `most` are open. */
  trim(most: number): void {
    if (this.#open.size <= most) return;
    for (const name of this.#open.keys()) {
      this.forget(name);
      if (this.#open.size <= most) return;
    }
  }

  #use(name: string): Ranking | undefined {
    const ranking = this.#open.get(name);
    if (ranking && this.#open.delete(name)) this.#open.set(name, ranking);
    return ranking;
  }

  #enqueue(call: Call | Task): void {
    this.#waiting.push(call);
    this.#unfinished.set(call.name, (this.#unfinished.get(call.name) ?? 0) + 1);
    if (this.#isRunning) return;
    this.#isRunning = true;
    void this.#run();
  }

  #end({ name, resolve, reject }: Call | Task, outcome: Outcome): void {
    const left = (this.#unfinished.get(name) as number) - 1;
    if (left > 0) this.#unfinished.set(name, left);
    else this.#unfinished.delete(name);
    if ('error' in outcome) reject(outcome.error);
    else resolve(outcome.value as never);
  }

  async #run(): Promise<void> {
    do {
      // The callers of the last round call again within a few turns, and should share the next.
      for (let turn = 0; turn < 4; turn++) await undefined;
      const [first] = this.#waiting;
      if ('work' in first) {
        this.#waiting.shift();
        this.#end(
          first,
          await first.work().then(
            (value) => ({ value }),
            (error) => ({ error }),
          ),
        );
      } else {
        await this.#serve(...this.#takeCalls());
        this.trim(this.options.maxOpen);
      }
    } while (this.#waiting.length > 0);
    this.#isRunning = false;
  }

  /** The first calls, up to a task, and with no more names than may be open. */
  #takeCalls(): [Call[], Set<string>] {
    const names = new Set<string>();
    let count = 0;
    for (const call of this.#waiting) {
      if ('work' in call || (names.size === this.options.maxOpen && !names.has(call.name))) break;
      names.add(call.name);
      count++;
    }
    return [this.#waiting.splice(0, count) as Call[], names];
  }

  /** Returns the errors of those that cannot be opened. */
  async #openAll(names: Set<string>): Promise<Map<string, unknown>> {
    const errors = new Map<string, unknown>();
    const opening = [...names]
      .filter((name) => !this.#use(name))
      .map((name) =>
        Ranking.open(this.db, name, this.options.ranker).then(
          (ranking) => this.#open.set(name, ranking),
          (error) => errors.set(name, error),
        ),
      );
    await Promise.all(opening);
    return errors;
  }

  /** Returns the errors of the rankings whose changes were not written. Those are closed, to be read from disk again. */
  async #flushAll(names: Set<string>): Promise<Map<string, unknown>> {
    const errors = new Map<string, unknown>();
    const changed = new Map<string, Operation[]>();
    for (const name of names) {
      try {
        const operations = this.#open.get(name)?.flush();
        if (operations?.length) changed.set(name, operations);
      } catch (error) {
        errors.set(name, error);
      }
    }
    try {
      if (changed.size > 0) await this.write([...changed.values()].flat());
    } catch (error) {
      for (const name of changed.keys()) errors.set(name, error);
    }
    for (const name of errors.keys()) this.forget(name);
    return errors;
  }

  async #serve(calls: Call[], names: Set<string>): Promise<void> {
    const unopened = await this.#openAll(names);
    const outcomes = calls.map(({ name, run }) =>
      unopened.has(name) ? { error: unopened.get(name) } : attempt(() => run(this.#open.get(name) as Ranking)),
    );
    const unwritten = await this.#flushAll(names);
    const again: Call[] = [];
    for (const [i, call] of calls.entries()) {
      if (!unwritten.has(call.name)) this.#end(call, outcomes[i]);
      else if (call.isWrite) this.#end(call, { error: unwritten.get(call.name) });
      // A read may have seen what was never written.
      else again.push(call);
    }
    if (again.length > 0) this.#waiting = [...again, ...this.#waiting];
  }
}
