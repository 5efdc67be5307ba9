// Takes a store's calls in the order made, and serves all that are waiting as one round.
import type { Backend } from './backend.js';
import type { OpenRankings } from './open-rankings.js';
import { type Call, type Outcome, serveRound } from './round.js';

/** Work on the database itself, which takes a round of its own. */
interface Task {
  name?: string;
  work(): Promise<unknown>;
}

type Promised<T> = T & { resolve(value: never): void; reject(error: unknown): void };

export class Queue {
  /** By name: the calls that have not ended. */
  readonly #unfinished = new Map<string | undefined, number>();
  #waiting: Promised<Call | Task>[] = [];
  #isRunning = false;

  constructor(
    private readonly backend: Backend,
    private readonly open: OpenRankings,
    private readonly options: { maxOpen: number; sync: boolean },
  ) {}

  call<T>({ name, change, run }: Call): Promise<T> | T {
    // A read with nothing ahead of it need not wait for other rankings' writes.
    const idle = !change && !this.#unfinished.has(name) && this.open.use(name);
    if (idle && this.backend.isCurrent(idle.generation)) return run(idle) as T;
    return new Promise<T>((resolve, reject) =>
      this.#enqueue({ name, change, run, outcome: undefined, resolve, reject }),
    );
  }

  task<T>(work: () => Promise<T>, name?: string): Promise<T> {
    return new Promise<T>((resolve, reject) => this.#enqueue({ name, work, resolve, reject }));
  }

  #enqueue(call: Promised<Call | Task>): void {
    this.#waiting.push(call);
    this.#unfinished.set(call.name, (this.#unfinished.get(call.name) ?? 0) + 1);
    if (this.#isRunning) return;
    this.#isRunning = true;
    void this.#run();
  }

  #end({ name, resolve, reject }: Promised<Call | Task>, outcome: Outcome): void {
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
        await this.#serveCalls();
      }
    } while (this.#waiting.length > 0);
    this.#isRunning = false;
  }

  /** The first calls, up to a task, and with no more names than may be open. */
  #takeCalls(): Promised<Call>[] {
    const names = new Set<string>();
    const end = this.#waiting.findIndex((call) => 'work' in call || names.add(call.name).size > this.options.maxOpen);
    return this.#waiting.splice(0, end < 0 ? Infinity : end) as Promised<Call>[];
  }

  /** Those that must be tried again go alone, or a read would wait for as long as new writes kept failing. */
  async #serveCalls(): Promise<void> {
    for (let calls = this.#takeCalls(); calls.length > 0; calls = calls.filter(({ outcome }) => !outcome)) {
      await serveRound(calls, this.open, this.backend, this.options.sync);
      this.open.trim(this.options.maxOpen);
      for (const call of calls) if (call.outcome) this.#end(call, call.outcome);
    }
  }
}
