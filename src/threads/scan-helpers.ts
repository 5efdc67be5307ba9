import { MessageChannel, type MessagePort, receiveMessageOnPort, Worker } from 'node:worker_threads';
import type { Helpers, Part } from '../readers/scan/ahead.js';
import type { Plan } from '../readers/scan/scanner.js';
import { scannerBytes, threadLimits } from './addresses.js';

/** Enough that a helper never runs dry while the reading thread is busy with a part of its own. */
const PARTS_EACH = 4;
/** The reading thread must still number and serve every row, so more would have nothing to do. */
export const MOST_HELPERS = 3;

export interface Job {
  part: Part;
  plan: Plan;
  state: number;
}

export interface Start {
  port: MessagePort;
  module: WebAssembly.Module;
  scannerBytes: number;
}

/** One thread, which answers in the order in which it is asked. Its first message says that it is ready. */
class Helper {
  readonly #worker: Worker;
  readonly #port: MessagePort;
  readonly #receivers: ((part: Part) => void)[] = [];
  readonly #died: Promise<never>;
  #isReady = false;

  constructor(module: WebAssembly.Module, entry: URL) {
    const { port1, port2 } = new MessageChannel();
    this.#port = port1.on('message', (part) => this.#receive(part));
    this.#worker = new Worker(entry, {
      ...threadLimits(),
      workerData: { port: port2, module, scannerBytes: scannerBytes() } satisfies Start,
      transferList: [port2],
    });
    this.#died = new Promise((_, reject) => {
      const died = (why: string): void => reject(new Error(`A thread that scans the input died: ${why}`));
      this.#worker.on('error', ({ message }) => died(message)).on('exit', (code) => died(`exit code ${code}`));
    });
    // One that dies with no part in hand is not missed.
    this.#died.catch(() => {});
  }

  #receive(part: Part): void {
    this.#isReady = true;
    this.#receivers.shift()?.(part);
  }

  /** Reading a file never returns to the event loop, so the answers are fetched. */
  #fetch(): void {
    for (let next = receiveMessageOnPort(this.#port); next; next = receiveMessageOnPort(this.#port))
      this.#receive(next.message);
  }

  get free(): number {
    this.#fetch();
    return this.#isReady ? PARTS_EACH - this.#receivers.length : 0;
  }

  scan(job: Job): () => Part | Promise<Part> {
    let scanned: Part | undefined;
    const answer = new Promise<Part>((resolve) => {
      this.#receivers.push((part) => {
        scanned = part;
        resolve(part);
      });
    });
    this.#port.postMessage(job, [job.part.text.buffer, job.part.columns.buffer]);
    return () => {
      if (!scanned) this.#fetch();
      return scanned ?? Promise.race([answer, this.#died]);
    };
  }

  close(): void {
    this.#port.close();
    void this.#worker.terminate();
  }
}

/** Threads that scan parts of a table or of JSON. Until they have started, the reading thread does without them. */
export class ScanHelpers implements Helpers {
  readonly most: number;
  readonly #helpers: Helper[];

  constructor(count: number, module: WebAssembly.Module, entry = new URL('./scan-worker.js', import.meta.url)) {
    this.#helpers = Array.from({ length: count }, () => new Helper(module, entry));
    this.most = count * PARTS_EACH;
  }

  get free(): number {
    return this.#helpers.reduce((sum, helper) => sum + helper.free, 0);
  }

  scan(part: Part, plan: Plan, state: number): () => Part | Promise<Part> {
    return this.#helpers
      .reduce((idlest, helper) => (helper.free > idlest.free ? helper : idlest))
      .scan({ part, plan, state });
  }

  close(): void {
    for (const helper of this.#helpers) helper.close();
  }
}
