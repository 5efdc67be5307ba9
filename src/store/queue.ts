// Takes a store's calls in the order made, and serves all that are waiting as one round.
// On a shared database a round can hang on a lock or a connection. The queue then goes on without that round's names.
import { describe } from '../core/text.js';
import { byName, type Call, type Outcome, type Store, serveRound } from './round.js';

/** Work on the database itself, which takes a round of its own. */
interface Task {
  name?: string;
  work(): Promise<unknown>;
}

type Job<T = Call | Task> = T & {
  hasEnded: boolean;
  tries: number;
  resolve(value: never): void;
  reject(error: unknown): void;
};

/** How long the next round waits for the one before. Waiting is what gathers calls into batches. */
const PATIENCE_MS = 100;
/** How often locked rankings are tried again. */
const RETRY_MS = 50;
const MOST_TRIES = 20;

/** Whether `work` settles within so many milliseconds. */
function settlesWithin(work: Promise<unknown>, milliseconds: number): Promise<boolean> {
  return new Promise((resolve) => {
    const timer = setTimeout(resolve, milliseconds, false);
    void work.then(() => {
      clearTimeout(timer);
      resolve(true);
    });
  });
}

function neverTaken(name: string): Outcome {
  const cause = 'Row-level security, a rule or a trigger may be keeping this role from changing the tables';
  return { error: new Error(`The database left out ${MOST_TRIES} writes to the ranking ${describe(name)}. ${cause}`) };
}

export class Queue {
  /** By name: the jobs that have not ended. */
  readonly #unfinished = new Map<string | undefined, number>();
  /** The rounds that the queue has stopped waiting for. */
  readonly #slow = new Set<Promise<void>>();
  /** For each name in such a round: its later jobs, which must not overtake it. */
  readonly #heldBack = new Map<string | undefined, Job[]>();
  #waiting: Job[] = [];
  #isRunning = false;
  #onEmpty: (() => void) | undefined;

  constructor(
    private readonly store: Store,
    private readonly namesInRound: number,
  ) {}

  call<T>({ name, change, run }: Call): Promise<T> | T {
    // A read with nothing ahead of it need not wait for other rankings' writes.
    const idle = !change && !this.#unfinished.has(name) && this.store.open.use(name);
    if (idle && this.store.backend.isCurrent(idle.generation)) return run(idle) as T;
    return new Promise<T>((resolve, reject) =>
      this.#enqueue({ name, change, run, outcome: undefined, hasEnded: false, tries: 0, resolve, reject }),
    );
  }

  task<T>(work: () => Promise<T>, name?: string): Promise<T> {
    return new Promise<T>((resolve, reject) =>
      this.#enqueue({ name, work, hasEnded: false, tries: 0, resolve, reject }),
    );
  }

  /** Gives the rounds that are slow now so much more time to end. */
  async waitForSlowRounds(milliseconds: number): Promise<void> {
    if (this.#slow.size > 0) await settlesWithin(Promise.all(this.#slow), milliseconds);
  }

  /** Resolves once every job has ended. Call it only once. */
  emptied(): Promise<void> {
    return new Promise((resolve) => {
      this.#onEmpty = resolve;
      if (this.#unfinished.size === 0) resolve();
    });
  }

  #enqueue(job: Job): void {
    this.#waiting.push(job);
    this.#unfinished.set(job.name, (this.#unfinished.get(job.name) ?? 0) + 1);
    if (!this.#isRunning) void this.#run();
  }

  #end(job: Job, outcome: Outcome): void {
    const left = (this.#unfinished.get(job.name) as number) - 1;
    if (left > 0) this.#unfinished.set(job.name, left);
    else this.#unfinished.delete(job.name);
    job.hasEnded = true;
    if ('error' in outcome) job.reject(outcome.error);
    else job.resolve(outcome.value as never);
    if (this.#unfinished.size === 0) this.#onEmpty?.();
  }

  #letGoOn(name: string | undefined): void {
    const jobs = this.#heldBack.get(name);
    if (!jobs) return;
    this.#heldBack.delete(name);
    this.#waiting = jobs.concat(this.#waiting);
    if (!this.#isRunning) void this.#run();
  }

  async #run(): Promise<void> {
    this.#isRunning = true;
    do {
      // The callers of the last round call again within a few turns, and should share the next.
      for (let turn = 0; turn < 4; turn++) await undefined;
      const jobs = this.#takeRound();
      if (jobs.length === 0) continue;
      const round = this.#serve(jobs);
      if (!this.store.backend.isShared) await round;
      else if (!(await settlesWithin(round, PATIENCE_MS))) this.#leaveBehind(round, jobs);
    } while (this.#waiting.length > 0);
    this.#isRunning = false;
  }

  #leaveBehind(round: Promise<void>, jobs: Job[]): void {
    for (const { name, hasEnded } of jobs) if (name !== undefined && !hasEnded) this.#heldBack.set(name, []);
    this.#slow.add(round);
    void round.then(() => this.#slow.delete(round));
  }

  /** The first task, or the calls up to it. */
  #takeRound(): Job[] {
    if (this.#heldBack.size > 0)
      this.#waiting = this.#waiting.filter((job) => !this.#heldBack.get(job.name)?.push(job));
    const names = new Set<string>();
    const end = this.#waiting.findIndex((job) => 'work' in job || names.add(job.name).size > this.namesInRound);
    return this.#waiting.splice(0, end < 0 ? Infinity : Math.max(1, end));
  }

  #serve(jobs: Job[]): Promise<void> {
    const [first] = jobs;
    return this.store.backend
      .inTurn(() => ('work' in first ? this.#serveTask(first) : this.#serveCalls(jobs as Job<Call>[])))
      .catch((error) => {
        // The turn could not be had.
        for (const job of jobs) if (!job.hasEnded) this.#end(job, { error });
      });
  }

  async #serveTask(task: Job<Task>): Promise<void> {
    const outcome = await task.work().then(
      (value) => ({ value }),
      (error) => ({ error }),
    );
    this.#end(task, outcome);
    this.#letGoOn(task.name);
  }

  /** Serves one round, and returns the calls that must be tried again. */
  async #attempt(calls: Job<Call>[]): Promise<Job<Call>[]> {
    for (const call of calls) call.isLocked = false;
    await serveRound(calls, this.store);
    for (const call of calls) {
      const outcome = call.outcome ?? (!call.isLocked && ++call.tries === MOST_TRIES && neverTaken(call.name));
      if (outcome) this.#end(call, outcome);
    }
    return this.#unended(calls);
  }

  #unended(calls: Job<Call>[]): Job<Call>[] {
    const left = calls.filter(({ hasEnded }) => !hasEnded);
    const busy = new Set(left.map(({ name }) => name));
    for (const { name } of calls) if (!busy.has(name)) this.#letGoOn(name);
    return left;
  }

  /**
   * Of the rankings that were left out, one goes alone, and so waits for its lock for as long as the database allows. The
   * others are tried together meanwhile. That takes two connections, however many are locked, and none waits for another.
   */
  async #serveCalls(calls: Job<Call>[]): Promise<void> {
    let left = await this.#attempt(calls);
    while (left.length > 0) {
      const [first, ...others] = byName(left).values();
      const alone = this.#attempt(first);
      left = others.flat();
      for (let hasEnded = false; !hasEnded && left.length > 0; left = await this.#attempt(left)) {
        hasEnded = await settlesWithin(alone, RETRY_MS);
      }
      const again = await alone;
      // Those that are locked still have waited as long.
      const failure = first.map(({ outcome }) => outcome).find((one) => one && 'error' in one && one.isFailedWrite);
      if (failure) for (const call of left) if (call.isLocked && call.change) this.#end(call, failure);
      left = [...this.#unended(left), ...again];
    }
  }
}
