import assert from 'node:assert/strict';
import { existsSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { main } from 'assemblyscript/asc';

/** The kernel, compiled with every `from` in its DLM replaced by `to`. */
export async function mutantKernel(from, to) {
  let binary = null;
  const { error } = await main(['assembly/kernel/index.ts', '--optimizeLevel', '0', '--outFile', 'mutant.wasm'], {
    readFile(name, directory) {
      const path = resolve(directory, name);
      if (!existsSync(path)) return null;
      const source = readFileSync(path, 'utf8');
      if (!path.endsWith('dlm.ts')) return source;
      assert.ok(source.replaceAll(from, '') !== source, `the kernel no longer has ${from}`);
      return source.replaceAll(from, to);
    },
    writeFile(_, contents) {
      binary = contents;
    },
  });
  assert.ifError(error);
  return new WebAssembly.Module(binary);
}
