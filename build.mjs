// Builds dist/: compiles the WebAssembly, inlines it as TypeScript, and compiles that.
// It installs the dependencies first when they are missing, so that any npm script works on a fresh clone.
import { execFileSync, execSync } from 'node:child_process';
import { chmodSync, existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const STAMP = 'node_modules/.mssc-built';
const MODULES = [
  { name: 'kernel', targets: ['simd', 'scalar'] },
  { name: 'scanner', targets: ['scalar'] },
  { name: 'generator', targets: ['simd'] },
];

function newestSource() {
  const inFolders = ['assembly', 'src'].flatMap((folder) =>
    readdirSync(folder, { recursive: true }).map((name) => `${folder}/${name}`),
  );
  const files = [...inFolders, 'asconfig.json', 'tsconfig.json', 'build.mjs', 'package.json'];
  return Math.max(...files.map((file) => statSync(file).mtimeMs));
}

async function compile({ name, targets }) {
  const { main } = await import('assemblyscript/asc');
  let source = '// Written by build.mjs.\n';
  for (const target of targets) {
    const file = `dist/wasm/${name}-${target}.wasm`;
    const args = [`assembly/${name}/index.ts`, '--target', target, '--outFile', file];
    const { error } = await main(args, { stdout: process.stderr, stderr: process.stderr });
    if (error) throw error;
    source += `export const ${target}: string = '${readFileSync(file).toString('base64')}';\n`;
  }
  writeFileSync(`src/wasm/${name}.generated.ts`, source);
}

/** The root entry as one file, for a page or a worker that has no bundler. */
async function bundle() {
  const { build } = await import('vite');
  const lib = { entry: 'dist/index.js', formats: ['es'], fileName: () => 'mssc.min.js' };
  const rolldownOptions = { output: { minify: true, comments: { legal: true } } };
  await build({ configFile: false, logLevel: 'warn', build: { lib, emptyOutDir: false, rolldownOptions } });
}

process.chdir(fileURLToPath(new URL('.', import.meta.url)));
if (!existsSync('node_modules/assemblyscript')) {
  execSync('npm ci --include=dev --ignore-scripts --global=false', { stdio: ['ignore', 2, 2] });
}
const isFresh = () => existsSync('dist') && existsSync(STAMP) && statSync(STAMP).mtimeMs >= newestSource();
if (!(process.argv.includes('--if-stale') && isFresh())) {
  for (const path of [STAMP, 'dist']) rmSync(path, { recursive: true, force: true });
  for (const module of MODULES) await compile(module);
  execFileSync(process.execPath, ['node_modules/typescript/bin/tsc'], { stdio: ['ignore', 2, 2] });
  await bundle();
  chmodSync('dist/cli/main.js', 0o755);
  writeFileSync(STAMP, '');
}
