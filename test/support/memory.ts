import { setTimeout } from 'node:timers/promises';
import { vi } from 'vitest';

/** The bytes of WebAssembly memory that can still be reached, and of the JavaScript heap. */
export function watchMemory() {
  const memories = [];
  const { Instance } = WebAssembly;
  vi.stubGlobal(
    'WebAssembly',
    Object.create(WebAssembly, {
      Instance: {
        value: class extends Instance {
          constructor(...args) {
            super(...args);
            memories.push(new WeakRef(this.exports.memory));
          }
        },
      },
    }),
  );
  const measure = async () => {
    for (let i = 0; i < 4; i++) {
      await setTimeout(20);
      globalThis.gc();
    }
    const wasm = memories.reduce((bytes, memory) => bytes + (memory.deref()?.buffer.byteLength ?? 0), 0);
    return { wasm, heap: process.memoryUsage().heapUsed };
  };
  return Object.assign(measure, { instances: () => memories.length });
}
