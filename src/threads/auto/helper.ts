import { once } from 'node:events';
import { MessageChannel, type MessagePort, receiveMessageOnPort, Worker } from 'node:worker_threads';
import type { Totals } from '../../core/types.js';
import type { Member } from '../../engine/auto/member.js';
import { threadLimits } from '../addresses.js';
import type { Answer, Calls, Start } from './worker.js';

/** A thread of `worker.ts`. The referee is synchronous, so answers are waited for by blocking. */
export class Helper {
  /** A thread that cannot start says so only through the event loop. Once started, it ends with the process. */
  readonly ready: Promise<unknown>;
  readonly #worker: Worker;
  readonly #port: MessagePort;
  readonly #news = new Int32Array(new SharedArrayBuffer(4));
  readonly #awaited: Answer[] = [];
  #received = 0;

  constructor(entry = new URL('./worker.js', import.meta.url)) {
    const { port1, port2 } = new MessageChannel();
    this.#port = port1;
    this.#worker = new Worker(entry, {
      ...threadLimits(),
      workerData: { port: port2, news: this.#news } satisfies Start,
      transferList: [port2],
    });
    this.ready = once(this.#worker, 'message').then(() => this.#worker.unref());
  }

  /** The function that it returns waits for the result. It throws if this call or an earlier one failed. */
  call<Name extends keyof Calls>(name: Name, ...args: Parameters<Calls[Name]>): () => ReturnType<Calls[Name]> {
    const answer: Answer = {};
    this.#awaited.push(answer);
    this.#port.postMessage({ name, args });
    return () => {
      while (!('result' in answer)) this.#receive();
      return answer.result as ReturnType<Calls[Name]>;
    };
  }

  #receive(): void {
    while (Atomics.wait(this.#news, 0, this.#received) !== 'not-equal');
    this.#received = (this.#received + 1) | 0;
    const answer: Answer | undefined = receiveMessageOnPort(this.#port)?.message;
    if (!answer || answer.error) throw answer?.error ?? new Error("A thread that serves auto's lists died");
    Object.assign(this.#awaited.shift() as Answer, answer);
  }
}

/** One of a helper's lists. `twin` is a list on this thread that has the same items. */
export class RemoteMember implements Member {
  constructor(
    readonly helper: Helper,
    readonly index: number,
    readonly twin: Member,
  ) {}

  totals(): Totals {
    return this.helper.call('totals', this.index)();
  }

  get size(): number {
    return this.twin.size;
  }

  read(offset: number, count: number): Uint32Array {
    return this.helper.call('read', this.index, offset, count)();
  }

  positionsOf(items: Uint32Array): Uint32Array {
    return this.helper.call('positionsOf', this.index, items)();
  }

  get capacity(): number {
    return this.twin.capacity;
  }
}
