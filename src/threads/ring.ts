// A stream of 32-bit words from one thread to another, through shared memory of a fixed size.

const RING_WORDS = 2 ** 19;
/** Waking a thread is slow, so the reader sleeps until this much is there. */
const WAKE_FROM_WORDS = RING_WORDS / 4;
// The control words, a cache line apart. WRITTEN and READ count words, and wrap round.
const WRITTEN = 0;
const READ = 16;
/** It changes whenever the reader should look again. */
const NEWS = 1;
const CONTROL_BYTES = 128;

type WaitAsync = (array: Int32Array, index: number, value: number) => { value: unknown };

export class Ring {
  readonly #control: Int32Array;
  readonly #words: Uint32Array;
  #failure: Error | undefined;

  /** Each thread makes its own Ring over the one buffer. */
  constructor(readonly buffer = new SharedArrayBuffer(CONTROL_BYTES + 4 * RING_WORDS)) {
    this.#control = new Int32Array(buffer, 0, CONTROL_BYTES / 4);
    this.#words = new Uint32Array(buffer, CONTROL_BYTES);
  }

  /** Wakes the reader for whatever has been written. */
  flush(): void {
    Atomics.add(this.#control, NEWS, 1);
    Atomics.notify(this.#control, NEWS);
  }

  /** Blocks the thread while the ring is full. */
  write(words: Uint32Array): void {
    const control = this.#control;
    for (let done = 0; done < words.length; ) {
      const written = Atomics.load(control, WRITTEN);
      const read = Atomics.load(control, READ);
      const at = written & (RING_WORDS - 1);
      const count = Math.min(words.length - done, RING_WORDS - ((written - read) | 0), RING_WORDS - at);
      if (count === 0) {
        Atomics.wait(control, READ, read);
        continue;
      }
      this.#words.set(words.subarray(done, done + count), at);
      done += count;
      Atomics.add(control, WRITTEN, count);
      if (((written - read) | 0) + count >= WAKE_FROM_WORDS) this.flush();
    }
  }

  /** Fills `words`. It waits without blocking, so that the writer's death can be noticed. */
  async read(words: Uint32Array): Promise<void> {
    const control = this.#control;
    for (let done = 0; done < words.length; ) {
      const news = Atomics.load(control, NEWS);
      const read = Atomics.load(control, READ);
      const at = read & (RING_WORDS - 1);
      const count = Math.min(words.length - done, (Atomics.load(control, WRITTEN) - read) | 0, RING_WORDS - at);
      if (count === 0) {
        if (this.#failure) throw this.#failure;
        await (Atomics as unknown as { waitAsync: WaitAsync }).waitAsync(control, NEWS, news).value;
        continue;
      }
      words.set(this.#words.subarray(at, at + count), done);
      done += count;
      Atomics.add(control, READ, count);
      Atomics.notify(control, READ);
    }
  }

  /** On the reader's side: nothing more will be written, so a read that has to wait throws this instead. */
  abandon(failure: Error): void {
    this.#failure ??= failure;
    this.flush();
  }
}
