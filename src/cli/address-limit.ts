// Clusters limit a job's addresses (ulimit -v). To spare itself bounds checks, V8 reserves about 10 GB of them for each
// WebAssembly instance, and only a flag at Node's start turns that off. So under such a limit the command starts again.
import { once } from 'node:events';
import { fstatSync } from 'node:fs';
import { follow } from '../files/descriptors.js';
import { addressLimit } from '../threads/pool.js';

const FLAG = '--disable-wasm-trap-handler';
const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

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
  const child = spawn(process.execPath, [FLAG, ...process.execArgv, ...process.argv.slice(1)], {
    stdio: descriptorsToPass(),
    env,
  });
  for (const signal of SIGNALS) process.on(signal, () => child.kill(signal));
  const [code, signal] = await once(child, 'exit');
  if (signal) process.removeAllListeners(signal).kill(process.pid, signal);
  process.exit(code ?? 1);
}
