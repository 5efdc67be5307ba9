import { describe } from '../core/text.js';
import { compile, decodeBase64, instantiate, type KernelExports } from '../wasm/boundary.js';
import { scalar, simd } from '../wasm/kernel.generated.js';

/** Enough for the kernel's static data. */
export const STATIC_BYTES = 65536;

let current: WebAssembly.Module | undefined;

/** Compiled on first use, never on import, which would break pages that forbid it and do not need it. */
export function kernelModule(): WebAssembly.Module {
  if (!current) {
    const bytes = decodeBase64(simd);
    current = compile(WebAssembly.validate(bytes) ? bytes : decodeBase64(scalar));
  }
  return current;
}

/** Makes later lists run on a compiled `mssc/kernel.wasm` or `mssc/kernel-scalar.wasm` of this same release. */
export function useKernel(module: WebAssembly.Module): void {
  const isKernel =
    module instanceof WebAssembly.Module && WebAssembly.Module.exports(module).some(({ name }) => name === 'HAS_SIMD');
  if (!isKernel) {
    throw new TypeError(`useKernel takes a WebAssembly.Module made from mssc/kernel.wasm, but got ${describe(module)}`);
  }
  current = module;
}

/** The build of the kernel that new lists run on. */
export function kernelBuild(): 'simd' | 'scalar' {
  return instantiate<KernelExports>(kernelModule(), STATIC_BYTES).HAS_SIMD.value ? 'simd' : 'scalar';
}
