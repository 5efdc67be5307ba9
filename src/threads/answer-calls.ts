// The side of a Helper that runs on its thread.
import { type MessagePort, type Transferable, workerData } from 'node:worker_threads';

export type Calls = Record<string, (...args: never[]) => unknown>;
export type Answer = { result?: unknown; error?: Error };

export interface Line {
  port: MessagePort;
  /** Shared, so that the caller can sleep until something happens. */
  news: Int32Array;
}

/** In `news`: a count of the answers and the thread's end, and a 1 once it has ended. */
export const EVENTS = 0;
export const HAS_ENDED = 1;

/** Answers in the order of the calls, if none follows an async one too soon. `buffersOf` names what is moved, not copied. */
export function answerCalls(calls: Calls, buffersOf: (result: never) => Transferable[] = () => []): void {
  const { port, news }: Line = workerData;
  const announce = (): void => {
    Atomics.add(news, EVENTS, 1);
    Atomics.notify(news, EVENTS);
  };
  port.on('message', async ({ name, args }: { name: string; args: never[] }) => {
    try {
      const returned = calls[name](...args);
      const result = returned instanceof Promise ? await returned : returned;
      port.postMessage({ result } satisfies Answer, buffersOf(result as never));
    } catch (error) {
      port.postMessage({ error: error as Error } satisfies Answer);
    }
    announce();
  });
  process.on('exit', () => {
    Atomics.store(news, HAS_ENDED, 1);
    announce();
  });
}
