import { packageFile } from '../../base/package.js';
import { MAX_RANGES, Team, type Range, type Task } from '../../base/team.js';
import type { DenseKernels } from '../../kernels/dense.js';
import { substitute, type Substitution } from '../direct/factorization.js';
import type { Subdomain } from './subdomain.js';

export interface SharedSubstitutions {
  memory: WebAssembly.Memory;
  substitutions: Substitution[];
}

/** Below this many unknowns, a solve is over before a thread has started. */
const LEAST_FOR_THREADS = 10_000;

export function substitutionTask(kernels: DenseKernels, substitutions: readonly Substitution[]): Task {
  return (from, to) => void substitutions.slice(from, to).forEach((one) => substitute(kernels, one));
}

/** Solves all the subdomains at once, on as many cores as there are. The result does not depend on their number. */
export function together(subdomains: readonly Subdomain[], threads?: number): { solve(): void; close(): void } {
  const [{ workspace }] = subdomains;
  const substitutions = subdomains.map(({ substitution }) => substitution);
  const task = substitutionTask(workspace.kernels, substitutions);
  const shared: SharedSubstitutions = { memory: workspace.memory, substitutions };
  const team = new Team([task], packageFile('dist/subdomains.worker.js'), shared, threads);
  const count = Math.min(subdomains.length, MAX_RANGES);
  const cut = (k: number): number => Math.floor((k * subdomains.length) / count);
  const ranges = Array.from({ length: count }, (_, k): Range => [cut(k), cut(k + 1)]);
  if (substitutions.reduce((sum, { size }) => sum + size, 0) >= LEAST_FOR_THREADS) team.grow(count);
  return { solve: () => void team.run(task, ranges, []), close: () => void team.close() };
}
