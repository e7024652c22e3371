import { readFileSync } from 'node:fs';
import { packageFile } from '../base/package.js';

const compiled = new Map<string, WebAssembly.Module>();

/** The exports of `assembly/<name>/index.ts`, working on `memory`. Kernels take byte addresses and never allocate. */
export function loadKernels<Kernels>(name: string, memory: WebAssembly.Memory): Kernels {
  const module = compiled.get(name) ?? new WebAssembly.Module(readFileSync(packageFile(`dist/kernels/${name}.wasm`)));
  compiled.set(name, module);
  return new WebAssembly.Instance(module, { env: { memory } }).exports as Kernels;
}
