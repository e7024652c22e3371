import { packageFile } from '../../base/package.js';
import { MAX_RANGES, Team, type Range, type Task } from '../../base/team.js';
import type { DenseKernels } from '../../kernels/dense.js';
import { substitute, type Factorization } from '../direct/factorization.js';
import type { Subdomain } from './subdomain.js';
import { total } from '../vector.js';

/** A subdomain's factors, and the address of its vector. */
type Substitution = [factors: Factorization, vector: number];

export interface SharedSubstitutions {
  memory: WebAssembly.Memory;
  substitutions: Substitution[];
}

/** Below this many unknowns, a solve is over before a thread has started. */
const LEAST_FOR_THREADS = 10_000;

export function substitutionTask(kernels: DenseKernels, substitutions: readonly Substitution[]): Task {
  return (from, to) => void substitutions.slice(from, to).forEach(([factors, x]) => substitute(kernels, factors, [x]));
}

/** Solves all the subdomains at once, on as many cores as there are. The result does not depend on their number. */
export function together(subdomains: readonly Subdomain[], threads?: number): { solve(): void; close(): void } {
  const [{ workspace }] = subdomains;
  const substitutions = subdomains.map(({ factors, vector }): Substitution => [factors, vector.byteOffset]);
  const task = substitutionTask(workspace.kernels, substitutions);
  const shared: SharedSubstitutions = { memory: workspace.memory, substitutions };
  const team = new Team([task], packageFile('dist/subdomains.worker.js'), shared, threads);
  const count = Math.min(subdomains.length, MAX_RANGES);
  const cut = (k: number): number => Math.floor((k * subdomains.length) / count);
  const ranges = Array.from({ length: count }, (_, k): Range => [cut(k), cut(k + 1)]);
  if (total(subdomains.map(({ factors }) => factors.size)) >= LEAST_FOR_THREADS) team.grow(count);
  return { solve: () => void team.run(task, ranges, []), close: () => void team.close() };
}
