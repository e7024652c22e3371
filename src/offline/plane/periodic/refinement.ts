// Solves a problem on a periodic cell, on finer and finer meshes, until its estimated error meets the tolerance.
import { ComputationError } from '../../../base/errors.js';
import type { ProgressListener } from '../../../base/progress.js';
import type { PlaneCell } from '../../../geometry/plane/cell.js';
import { periodicOutline, type Materials } from '../../../geometry/plane/materials.js';
import type { Workspace } from '../../../kernels/dense.js';
import { total } from '../../../linalg/vector.js';
import type { Mesher } from '../../../mesh/plane/mesher.js';
import type { Estimate } from '../../coefficients.js';
import { refineMesh } from '../adapt.js';
import { bedMesher, withContactTolerance } from '../bed-mesher.js';
import { remainderRatio } from '../estimate.js';
import { Discretisation, type Approximation } from './energy.js';
import { PeriodicMesh, type Corner } from './mesh.js';

export interface CellProblem {
  /** For messages, such as "the diffusivity". */
  name: string;
  /** The solution goes as r^λ at a corner. This gives λ, or a lower bound of it. */
  exponentAt(corner: Corner): number;
  /** `remainders` are those of `compareDegrees`, as far as the corners set them. */
  approximate(setting: Discretisation, remainders: number[]): Approximation;
}

export interface RefinementOptions {
  workspace: Workspace;
  /** The relative error wanted. */
  tolerance: number;
  /** A larger error that also counts as converged, once the mesh is dear. */
  sufficient?: number;
  onProgress?: ProgressListener;
}

export interface Refined extends Estimate<number[][]> {
  /** Why the tolerance was not reached, if it was not. */
  failure?: string;
}

const MAX_ROUNDS = 30;
/** Refinement ends after this many rounds in a row that gain next to nothing, once the mesh is dear. */
const MAX_IDLE_ROUNDS = 3;
/** A mesh is dear, and then at its limit, with so many triangles more than twice its first. */
const ADDED_TRIANGLES = { dear: 800, most: 8000 };
/** The relative error that rounding may leave in an energy. */
const ROUNDING = 2e-12;
/** A mesh is graded as if no corner were more singular than this, or one round would reach the limit of rounding. */
const LEAST_GRADED_EXPONENT = 0.4;

interface Assessment extends Estimate<number[][]> {
  /** The largest relative error on the diagonal. */
  relativeError: number;
  /** Each cell's part of it. */
  indicators: Float64Array;
}

/** By Cauchy and Schwarz, the error of an entry is at most the geometric mean of those on the diagonal. */
function assess({ tensor, errors }: Approximation): Assessment {
  const diagonal = errors.map((parts, j) => total(parts) + ROUNDING * tensor[j][j]);
  const bounds = diagonal.map((a) => diagonal.map((b) => Math.sqrt(a * b)));
  const isNoise = (i: number, j: number): boolean => i !== j && Math.abs(tensor[i][j]) < bounds[i][j];
  const relative = (error: number, j: number): number => error && error / tensor[j][j];
  return {
    value: tensor.map((row, i) => row.map((entry, j) => (isNoise(i, j) ? 0 : entry))),
    error: bounds.map((row, i) => row.map((bound, j) => bound + (isNoise(i, j) ? Math.abs(tensor[i][j]) : 0))),
    relativeError: Math.max(...diagonal.map(relative)),
    indicators: errors[0].map((_, cell) => Math.max(...errors.map((parts, j) => relative(parts[cell], j)))),
  };
}

/** The mesh keeps its refinement from one problem to the next, which suits a rising series of Pe or Re. */
export class Refinement {
  mesh: PeriodicMesh;
  private readonly mesher?: Mesher;
  private readonly firstCount: number;
  private readonly degree: number;

  constructor(
    cell: PlaneCell,
    materials: Materials,
    private readonly options: RefinementOptions,
  ) {
    this.mesher = withContactTolerance(cell.size, (contact) => {
      const outline = periodicOutline(cell, materials, contact);
      return outline.pieces.length > 0 ? bedMesher(outline) : undefined;
    });
    this.mesh = new PeriodicMesh(this.mesher?.triangles ?? [], cell.size);
    this.firstCount = this.mesh.cells.length;
    // A degree gains about a digit where the solution is smooth.
    this.degree = Math.min(10, Math.max(6, Math.round(1 - Math.log10(options.tolerance))));
  }

  /** The mesh must have cells. */
  solve(problem: CellProblem): Refined {
    const { tolerance, sufficient = tolerance } = this.options;
    let last = this.solveOnce(problem);
    let best = last;
    let obstacle = 'Refining further gains nothing.';
    for (let round = 0, idle = 0; best.relativeError > Math.max(tolerance, 2 * ROUNDING); round++) {
      const added = this.mesh.cells.length - 2 * this.firstCount;
      const isDear = added > ADDED_TRIANGLES.dear;
      if (round === MAX_ROUNDS || idle === MAX_IDLE_ROUNDS || (isDear && best.relativeError <= sufficient)) break;
      if (added > ADDED_TRIANGLES.most) {
        obstacle = 'The mesh is at its limit.';
        break;
      }
      try {
        this.refineWhereNeeded(problem, last);
        last = this.solveOnce(problem);
      } catch (error) {
        if (!(error instanceof ComputationError)) throw error;
        obstacle = error.message;
        break;
      }
      idle = !isDear || last.relativeError < 0.8 * best.relativeError ? 0 : idle + 1;
      if (last.relativeError < best.relativeError) best = last;
    }
    const { value, error, relativeError } = best;
    if (relativeError <= sufficient) return { value, error };
    const missed = `The tolerance ${sufficient.toExponential()} was not reached in ${problem.name}`;
    const failure = `${missed}: the estimated relative error is ${relativeError.toExponential(1)}. ${obstacle}`;
    return { value, error, failure };
  }

  /** Splits every triangle. */
  refineEverywhere(): void {
    this.change((mesher) => mesher.refine([...mesher.triangles]));
  }

  private solveOnce(problem: CellProblem): Assessment {
    const { mesh, degree } = this;
    const { workspace, onProgress } = this.options;
    const exponentAt = (vertex: number): number => {
      const corner = mesh.corners.get(vertex);
      return corner ? problem.exponentAt(corner) : Infinity;
    };
    const remainders = mesh.cells.map(({ vertices }) => remainderRatio(degree, Math.min(...vertices.map(exponentAt))));
    const setting = new Discretisation(workspace, mesh, degree);
    const assessment = assess(workspace.scope(() => problem.approximate(setting, remainders)));
    if (!Number.isFinite(assessment.relativeError)) throw new ComputationError('A triangle is too thin to integrate.');
    const stage = `${problem.name}: degree ${degree} on ${mesh.cells.length} triangles`;
    onProgress?.({ stage, error: assessment.relativeError });
    return assessment;
  }

  private refineWhereNeeded(problem: CellProblem, { indicators, relativeError }: Assessment): void {
    const { cells, corners } = this.mesh;
    const exponents = new Map(
      [...corners].map(([vertex, corner]) => [vertex, Math.max(LEAST_GRADED_EXPONENT, problem.exponentAt(corner))]),
    );
    // Far from the tolerance, a round aims only at a part of the way, so that the worst cells come first.
    const aim = Math.max(this.options.tolerance, relativeError / 300);
    const marks = { indicators: indicators.map((part) => part / aim), removable: relativeError / aim, exponents };
    this.change((mesher) => refineMesh(mesher, cells, this.degree, marks));
  }

  private change(refine: (mesher: Mesher) => void): void {
    if (!this.mesher) return;
    refine(this.mesher);
    this.mesh = new PeriodicMesh(this.mesher.triangles, this.mesh.size);
  }
}
