import type { Workspace } from '../../kernels/dense.js';
import type { BedMesh } from './bed-mesh.js';
import { levelAbove, type PlaneLevel } from './level.js';
import { solveCellProblems } from './permeability.js';
import { QUANTITIES, tolerancesFor, type Goal, type Quantity } from './quantities.js';
import { RowStokes } from './stokes.js';
import { recordOf } from '../../base/records.js';

/** Two stripes on the same mesh share their discretisation error, so a low degree shows the effect of depth alone. */
const PROBING_DEGREE = 3;
/** The fraction of the tolerance that cutting the stripe off may use. */
const TRUNCATION_BUDGET = 0.1;
const MAX_STRIPE_CELLS = 150_000;

export interface Depth {
  rows: number;
  /** The truncation error of each quantity: what the rows below would still change. */
  errors: Record<Quantity, number>;
  /** The solution on these rows, at a low degree. */
  level: PlaneLevel;
  /** The solution on more rows, and the fraction of the boundary layer's flow that still passes beneath those. */
  deeper: PlaneLevel;
  remainder: number;
}

/**
 * The rows over which the cut-off error falls by e. The slowest disturbance is a Darcy flow of the period's
 * wavelength; it decays at the rate 2π √(det K) / (K₂₂ width), and the error at twice that. Among very sparse
 * grains, shear reaches deeper still: to √K₁₁ (Brinkman, 1947).
 */
function decayRows({ values: { K11, K12, K22 }, problem }: PlaneLevel): number {
  const [width, height] = problem.bed.outline.size;
  const [[spansX], [, spansY]] = problem.bed.spanning.projector;
  const determinant = Math.max(K11 * K22 - K12 * K12, 1e-16 * K22 * K22);
  const anisotropy = spansX === 1 && spansY === 1 ? K22 / Math.sqrt(determinant) : 1;
  const shearDepth = spansY > 0 ? Math.sqrt(K11) : 0;
  return Math.max((Math.max(1, anisotropy) * width) / (2 * Math.PI), shearDepth) / (2 * height);
}

/** Adds rows of grains until the constants stop changing. */
export function findDepth(workspace: Workspace, bed: BedMesh, offset: number, goal: Goal): Depth {
  const stokes = new RowStokes(workspace, bed.openRow, PROBING_DEGREE);
  const cell = solveCellProblems(stokes, bed);
  const levelOn = (rows: number): PlaneLevel => levelAbove(stokes, { bed, stripe: bed.stripe(rows), offset }, cell);
  let level = levelOn(goal.tolerance < 3e-5 ? 2 : 1);
  const decay = decayRows(level);
  for (;;) {
    const { rows } = level.problem.stripe;
    const step = Math.min(rows, Math.ceil(2 * decay));
    const [shallow, deep] = [level, levelOn(rows + step)];
    const change = recordOf(QUANTITIES, (name) => Math.abs(deep.values[name] - shallow.values[name]));
    // The sum of all further changes, which fall geometrically, and a factor for safety.
    const errors = recordOf(QUANTITIES, (name) => (2 * change[name]) / -Math.expm1(-step / decay));

    const tolerances = tolerancesFor(level.values, level.problem, goal);
    const hasConverged = (name: Quantity): boolean => {
      const { vanishes, allowed, floor } = tolerances[name];
      return (
        vanishes || errors[name] <= TRUNCATION_BUDGET * allowed || change[name] <= floor / 10 + deep.rounding[name]
      );
    };
    if (QUANTITIES.every(hasConverged) || deep.problem.stripe.sources.length > MAX_STRIPE_CELLS)
      return { rows, errors, level, deeper: deep, remainder: Math.exp(-step / (2 * decay)) };
    level = deep;
  }
}

// The error of ending the stripe at a height h above its probe line, in periods.

/** The truncation error: a disturbance is reflected from the top, damped by about (4πh)² e^(−4πh). */
export function topTruncationError(height: number): number {
  const decay = 4 * Math.PI * height;
  return decay ** 2 * Math.exp(-decay);
}

/** The height of free fluid at which the truncation error is about a hundredth of the tolerance. */
export function freeHeightFor(tolerance: number): number {
  return Math.min(3, (11 - Math.log(tolerance)) / (4 * Math.PI));
}
