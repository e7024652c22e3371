import { packageFile } from '../base/package.js';
import { MAX_RANGES, type Range, type Task, Team } from '../base/team.js';
import { Arena } from './arena.js';
import { loadKernels } from './load.js';

/** The `Populations` and `Collision` of `assembly/lattice`. */
type Populations = Uint32Array;
type Collision = Float64Array;
type Doubles = Float64Array;
type Singles = Float32Array;
type Table = Uint32Array | Int32Array;

/** What each loop of `assembly/lattice` takes after its range. They are described there. */
interface LatticeKernels {
  sweep: [Populations, Collision, forces: Doubles, forceStep: number, linked: boolean, inertial: boolean];
  stream: [Populations];
  applySources: [slots: Table, terms: Doubles];
  rememberWalls: [starts: Table, links: Doubles];
  interpolateWalls: [starts: Table, links: Doubles, linked: boolean];

  sumMoments: [Populations, groups: Table | 0, factor: number, moments: Doubles];
  addEquilibria: [Populations, groups: Table, moments: Doubles];
  compareParts: [Populations, other: Doubles, pairsPerRange: number, sums: Doubles];

  average: [x: Doubles, y: Doubles];
  dotSingles: [x: Singles, y: Singles];
  recordChanges: [image: Doubles, x: Doubles, residual: Singles, residualChange: Singles, imageChange: Singles];
  mixChanges: [image: Doubles, x: Doubles, changes: Table, weights: Doubles, count: number, step: Singles];
}

/** Equal ranges that cover `count` items, each of `least` items or more. They do not depend on the threads. */
export function rangesOver(count: number, least: number): Range[] {
  const length = Math.max(least, Math.ceil(count / MAX_RANGES));
  return Array.from({ length: Math.ceil(count / length) }, (_, k) => [k * length, Math.min(count, (k + 1) * length)]);
}

/** An arena with the lattice kernels, and the threads that run them. */
export class LatticeWorkspace extends Arena {
  private readonly kernels = loadKernels<Record<keyof LatticeKernels, Task>>('lattice', this.memory);
  readonly team: Team;

  constructor(threads?: number) {
    super();
    this.team = new Team(Object.values(this.kernels), packageFile('dist/lattice.worker.js'), this.memory, threads);
  }

  /** Runs a kernel on each range, and sums what it returns. */
  run<Name extends keyof LatticeKernels>(name: Name, ranges: readonly Range[], ...given: LatticeKernels[Name]): number {
    const values = given.map((value) => (typeof value === 'object' ? value.byteOffset : Number(value)));
    return this.team.run(this.kernels[name], ranges, values);
  }
}

/** Runs `work` with a workspace, and ends its threads afterwards. */
export async function withLatticeWorkspace<Result>(
  threads: number | undefined,
  work: (workspace: LatticeWorkspace) => Result,
): Promise<Result> {
  const workspace = new LatticeWorkspace(threads);
  try {
    return work(workspace);
  } finally {
    await workspace.team.close();
  }
}
