import { ComputationError } from '../../base/errors.js';
import type { ProgressListener } from '../../base/progress.js';
import type { PlaneCell } from '../../geometry/plane/cell.js';
import { symmetryOf } from '../../geometry/plane/symmetry.js';
import { Workspace } from '../../kernels/dense.js';
import { refineMesh, shouldRaiseDegree } from './adapt.js';
import { BedMesh } from './bed-mesh.js';
import { meshBed } from './bed-mesher.js';
import { findDepth, freeHeightFor } from './depth.js';
import { estimateErrors, type ErrorEstimate } from './estimate.js';
import { estimateJumps } from './higher-order.js';
import { raiseLevel, solveLevel, type PlaneLevel } from './level.js';
import { summarise, type PlaneSolution } from './summary.js';

const MAX_ROUNDS = 30;
/** Refinement ends after this many rounds in a row that gain next to nothing. */
const MAX_IDLE_ROUNDS = 3;

export interface PlaneOptions {
  /** The relative error wanted. */
  tolerance: number;
  /** The interface's height above the highest solid point. */
  offset: number;
  onProgress?: ProgressListener;
}

/** A degree gains about a digit. Corners need a finer mesh in any case, which a higher degree would make dear. */
function firstDegree(tolerance: number, { cells }: BedMesh): number {
  const digits = -Math.log10(tolerance);
  const hasCorners = cells.some(({ sources }) => sources.some(({ isCorner }) => isCorner));
  return Math.min(9, Math.max(4, Math.round(digits + (hasCorners ? 1 : 2))));
}

/** The permeability and interface coefficients of a 2D cell, refined until their estimated errors meet the tolerance. */
export function solvePlaneCell(cell: PlaneCell, { tolerance, offset, onProgress }: PlaneOptions): PlaneSolution {
  const workspace = new Workspace();
  const goal = { tolerance, symmetry: symmetryOf(cell) };
  onProgress?.({ stage: 'meshing' });
  const { outline, mesher } = meshBed(cell, freeHeightFor(tolerance));
  onProgress?.({ stage: 'finding the depth of the boundary layer' });
  const depth = workspace.scope(() => findDepth(workspace, new BedMesh(outline, mesher.triangles), offset, goal));

  const assessAbove = (coarse: PlaneLevel): ErrorEstimate => {
    const assessment = estimateErrors(raiseLevel(workspace, coarse), depth.errors, goal);
    const { level } = assessment;
    const stage = `degree ${level.degree} on ${level.problem.bed.cells.length} triangles`;
    onProgress?.({ stage, error: assessment.excess * tolerance });
    return assessment;
  };
  const improve = (last: ErrorEstimate): ErrorEstimate => {
    if (shouldRaiseDegree(last)) return assessAbove(last.level);
    refineMesh(mesher, last.level.problem.bed.cells, last.level.degree, last);
    const bed = new BedMesh(outline, mesher.triangles);
    return assessAbove(solveLevel(workspace, { bed, stripe: bed.stripe(depth.rows), offset }, last.level.degree - 1));
  };

  const first = depth.level;
  const coarseDegree = firstDegree(tolerance, first.problem.bed) - 1;
  let last = assessAbove(coarseDegree === first.degree ? first : solveLevel(workspace, first.problem, coarseDegree));
  let best = last;
  let obstacle: string | undefined;
  for (let round = 0, idle = 0; best.excess > 1 && last.removable > 1; round++) {
    if (round === MAX_ROUNDS || idle === MAX_IDLE_ROUNDS) break;
    try {
      last = improve(last);
    } catch (error) {
      if (!(error instanceof ComputationError)) throw error;
      obstacle = error.message;
      break;
    }
    idle = last.removable < 0.7 * best.removable ? 0 : idle + 1;
    if (last.excess <= 1 || last.removable < best.removable) best = last;
  }
  return summarise(best, estimateJumps(workspace, best, depth), tolerance, obstacle);
}
