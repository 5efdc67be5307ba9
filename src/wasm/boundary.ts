// The one file that knows the loader and what the WebAssembly modules export. Addresses come back signed.
import { instantiateSync } from '@assemblyscript/loader';

type Constant = { value: number };
type Flag = boolean;

/** assembly/kernel/index.ts */
export type KernelExports = {
  memory: WebAssembly.Memory;
  HAS_SIMD: Constant;
  WINDOW_REQUESTS: Constant;
  OFFSETS: Constant;
  ACCESS: Constant;
  REORDER: Constant;
  SUMS: Constant;
  firstFreeAddress(): number;
  setWorkspace(items: number, keys: number, spare: number, journal: number): void;
  highestItem(count: number): number;
  longestRequest(count: number): number;
  bytesFor(isTree: Flag, capacity: number): number;
  create(list: number, isTree: Flag, capacity: number, policy: number, parameter: number): void;
  appendItems(list: number, count: number, withValues: Flag): void;
  readItems(list: number, position: number, count: number, withValues: Flag): void;
  remove(list: number, item: number): void;
  move(list: number, item: number, to: number): void;
  has(list: number, item: number): number;
  positionOf(list: number, item: number): number;
  valueAddress(list: number, item: number): number;
  randomStateAddress(list: number): number;
  randomBelow(list: number, bound: number): number;
  serve(list: number, count: number, detail: number): number;
  journalLength(): number;
  journalInversions(list: number, length: number): number;
};

/** assembly/scanner/index.ts */
export type ScannerExports = {
  memory: WebAssembly.Memory;
  PROGRESS: Constant;
  allocate(bytes: number): number;
  createTable(seed: number): number;
  intern(table: number, start: number, length: number): number;
  startOf(table: number, id: number): number;
  isPlain(table: number, id: number): number;
  scanWords(table: number, start: number, end: number, ids: number, offsets: number, comments: number): void;
  scanCells(start: number, end: number, delimiter: number, cells: number, rows: number): void;
};

export function decodeBase64(text: string): Uint8Array<ArrayBuffer> {
  const characters = atob(text);
  return new Uint8Array(characters.length).map((_, i) => characters.charCodeAt(i));
}

export function compile(bytes: Uint8Array<ArrayBuffer>): WebAssembly.Module {
  try {
    return new WebAssembly.Module(bytes);
  } catch (cause) {
    throw new Error(
      "This host does not let mssc compile WebAssembly. Under a Content-Security-Policy, add 'wasm-unsafe-eval' to " +
        'script-src. Where modules must come compiled, import mssc/kernel.wasm and pass it to useKernel().',
      { cause },
    );
  }
}

export function instantiate<Exports extends Record<string, unknown>>(module: WebAssembly.Module): Exports {
  try {
    return instantiateSync<Exports>(module).exports;
  } catch (cause) {
    throw cause instanceof RangeError ? outOfMemory('another WebAssembly instance', cause) : cause;
  }
}

const PAGE_BYTES = 65536;

/** Grows a memory to at least `bytes`. Every view of it must then be made anew. */
export function growMemory(memory: WebAssembly.Memory, bytes: number): void {
  const missing = bytes - memory.buffer.byteLength;
  if (missing <= 0) return;
  try {
    memory.grow(Math.ceil(missing / PAGE_BYTES));
  } catch (cause) {
    throw outOfMemory(`${Math.ceil(bytes / 1e6)} MB of WebAssembly memory`, cause);
  }
}

function outOfMemory(what: string, cause: unknown): RangeError {
  return new RangeError(`Out of memory: the host refused ${what}`, { cause });
}
