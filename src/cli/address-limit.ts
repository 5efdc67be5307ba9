// Clusters limit a job's addresses (ulimit -v). To spare itself bounds checks, V8 reserves about 10 GB of them for each
// WebAssembly instance, and only a flag at Node's start turns that off. So under such a limit the command starts again.
import { once } from 'node:events';
import { fstatSync } from 'node:fs';
import { formatCount } from '../core/text.js';
import { follow } from '../files/descriptors.js';
import { ENDING_SIGNALS } from '../files/signals.js';
import { addressLimit, freeAddresses } from '../threads/addresses.js';

const FLAG = '--disable-wasm-trap-handler';

/** For the kernel's instance and the reader's, at their smallest. */
const LEAST_BYTES = 2e8;
/** It reads the work's process id, and waits for its input to close, as it does however this process ends. */
const WATCHDOG = 'read id; read rest; kill -KILL "$id"';

/** What to do about a limit that leaves too little, where there is one. */
export function limitAdvice(): string {
  const limit = addressLimit();
  return limit < Infinity
    ? `. Addresses are limited to ${formatCount(Math.round(limit / 1e6))} MB: raise ulimit -v`
    : '';
}

export function checkAddresses(): void {
  const missing = LEAST_BYTES - freeAddresses();
  if (missing > 0)
    throw new Error(`Too little memory to start${limitAdvice()} by at least ${Math.ceil(missing / 1e6)} MB`);
}

export function needsRestart(): boolean {
  const isOn = [...process.execArgv, process.env.NODE_OPTIONS ?? ''].some((text) => text.includes(FLAG));
  return addressLimit() < Infinity && !isOn && process.allowedNodeEnvironmentFlags.has(FLAG);
}

/** The standard three, and those that the arguments name, such as /dev/fd/63. */
function descriptorsToPass(): (number | 'ignore')[] {
  const passed: (number | 'ignore')[] = [0, 1, 2];
  for (const target of process.argv.slice(2).map((arg) => follow(arg.replace(/^--[\w-]+=/, '')))) {
    if (typeof target !== 'number') continue;
    try {
      fstatSync(target);
      while (passed.length <= target) passed.push('ignore');
      passed[target] = target;
    } catch {}
  }
  return passed;
}

/** Runs the same command under the flag, and ends as that does. */
export async function restart(): Promise<never> {
  const { spawn } = await import('node:child_process');
  // glibc would reserve 64 MB for each thread's allocations.
  const env = { MALLOC_ARENA_MAX: '2', ...process.env };
  // No signal tells of a SIGKILL, and the work's own thread may be too busy to look.
  const watchdog = spawn('/bin/sh', ['-c', WATCHDOG], { stdio: ['pipe', 'ignore', 'ignore'], detached: true });
  for (const source of [watchdog, watchdog.stdin]) source.on('error', () => {});
  const child = spawn(process.execPath, [FLAG, ...process.execArgv, ...process.argv.slice(1)], {
    stdio: descriptorsToPass(),
    env,
  });
  watchdog.stdin.write(`${child.pid}\n`);
  for (const signal of ENDING_SIGNALS) process.on(signal, () => child.kill(signal));
  const [code, signal] = await once(child, 'exit');
  watchdog.kill('SIGKILL');
  // That is how V8 ends when its own heap finds no room.
  if (signal === 'SIGABRT') console.error(`mssc: Out of memory${limitAdvice()}`);
  else if (signal) process.removeAllListeners(signal).kill(process.pid, signal);
  process.exit(code ?? 1);
}
