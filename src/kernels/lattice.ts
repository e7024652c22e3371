import { MAX_RANGES, type Range } from '../base/team.js';
import { TeamWorkspace } from './team-workspace.js';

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
  interpolateWalls: [starts: Table, links: Doubles, linked: boolean, first: boolean];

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

export type LatticeWorkspace = TeamWorkspace<LatticeKernels>;

export function withLatticeWorkspace<Result>(
  threads: number | undefined,
  work: (workspace: LatticeWorkspace) => Result,
): Promise<Result> {
  return new TeamWorkspace<LatticeKernels>('lattice', threads).use(work);
}
