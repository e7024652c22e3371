// Vassilev, Wang and Yotov (2014): conjugate gradients for the pressures and tractions between many subdomains.
// The rigid motions R of floating subdomains give a coarse problem, with G = E R:   S z − G a = d,   Gᵀz = Rᵀr.
import { denseAlgebra } from '../../linalg/dense.js';
import { conjugateGradients, type LinearMap } from '../../linalg/krylov.js';
import { InterfaceProblem } from '../../linalg/subdomains/interface-problem.js';
import { together } from '../../linalg/subdomains/together.js';
import { dot } from '../../linalg/vector.js';
import { iterating, type Correction } from './refinement.js';
import type { Regions } from './regions.js';
import { PARTITIONED, type Solver } from './solver.js';
import { tiledSubdomains } from './tiling.js';

/** Columns and rows in each region. */
const DEFAULT_SUBDOMAINS = [4, 2];

/** About 1/√(diag S). Pressures and tractions, in the fluid and in the bed, differ by many orders. */
function scalesOf({ matrix, workspace }: Regions, problem: InterfaceProblem, diagonal: Float64Array): Float64Array {
  const weights = diagonal.map((entry) => (entry > 0 ? entry ** -0.5 : 0));
  const couplings = matrix.rowMaxima(workspace.copy(Float64Array, weights));
  return Float64Array.from(problem.unknowns, (k, row) =>
    row < problem.heldCount ? (couplings[k] ** 2 - diagonal[k]) ** -0.5 : Math.sqrt(diagonal[k]) / 2,
  );
}

/** The columns of G, and the projection away from them. */
class CoarseProblem {
  private readonly inverse: number[][] = [];
  /** A column is zero but on its own subdomain's border. */
  private readonly columns: { rows: number[]; entries: number[] }[];

  constructor(columns: Float64Array[]) {
    this.columns = columns.map((column) => {
      const rows = [...column.keys()].filter((row) => column[row] !== 0);
      return { rows, entries: rows.map((row) => column[row]) };
    });
    if (columns.length === 0) return;
    this.inverse = denseAlgebra()
      .inverse(columns.map((column) => this.loadsOf(column)))
      .to2DArray();
  }

  get size(): number {
    return this.columns.length;
  }

  /** Gᵀz */
  loadsOf(z: Float64Array): number[] {
    return this.columns.map(({ rows, entries }) => rows.reduce((sum, row, k) => sum + entries[k] * z[row], 0));
  }

  /** (GᵀG)⁻¹ loads */
  solve(loads: number[]): number[] {
    return this.inverse.map((row) => dot(row, loads));
  }

  /** z += factor × G (GᵀG)⁻¹ loads */
  add(z: Float64Array, factor: number, loads: number[]): Float64Array {
    this.solve(loads).forEach((amount, column) => {
      const { rows, entries } = this.columns[column];
      rows.forEach((row, k) => (z[row] += factor * amount * entries[k]));
    });
    return z;
  }

  readonly project: LinearMap = (z) => this.add(z.slice(), -1, this.loadsOf(z));
}

/** The problem on the interfaces. The coarse problem and `operator` are in unknowns that `scaled` turns into its own. */
export function tiledProblem(regions: Regions): {
  problem: InterfaceProblem;
  coarse: CoarseProblem;
  scaled: LinearMap;
  operator: LinearMap;
} {
  const { method, closers } = regions.context;
  const diagonal = regions.matrix.diagonal();
  const subdomains = tiledSubdomains(regions, method.subdomains ?? DEFAULT_SUBDOMAINS, diagonal);
  const team = together(subdomains, method.threads);
  closers.push(team.close);
  const problem = new InterfaceProblem(subdomains, team.solve);
  const scales = scalesOf(regions, problem, diagonal);
  const scaled: LinearMap = (z) => z.map((entry, row) => entry * scales[row]);
  const coarse = new CoarseProblem(problem.motionTraces().map(scaled));
  return { problem, coarse, scaled, operator: (z) => coarse.project(scaled(problem.apply(scaled(z)))) };
}

function correction(regions: Regions): Correction {
  const { problem, coarse, scaled, operator } = tiledProblem(regions);
  const iterate = conjugateGradients(operator, (r) => r, coarse.project);
  return (residual, follow) => {
    const z = coarse.add(new Float64Array(problem.unknowns.length), 1, problem.motionLoads(residual));
    const unmet = (): Float64Array => scaled(problem.mismatch(scaled(z), residual));
    follow(iterate(z, coarse.project(unmet())));
    const amounts = coarse.solve(coarse.loadsOf(unmet())).map((amount) => -amount);
    return problem.solution(residual.length, amounts);
  };
}

export const interfaceCg: Solver = {
  ...PARTITIONED,
  schemes: ['mixed', 'taylor-hood', 'mini'],
  lacksLaws: ['asymmetric'],
  options: ['tolerance', 'maxIterations', 'subdomains'],
  linearSolver: iterating(correction),
};
