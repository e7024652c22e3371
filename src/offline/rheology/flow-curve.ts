// A cell's flux at one gradient, on finer and finer meshes until its error is small.
import type { NonNewtonian } from '../../model/rheology.js';
import type { PlaneCell } from '../../geometry/plane/cell.js';
import { OutOfMemoryError } from '../../kernels/arena.js';
import type { Workspace } from '../../kernels/dense.js';
import { transfer } from '../../fem/space.js';
import { newtonFailureText } from '../../fem/nonlinear/newton.js';
import { stokesSpace } from '../../fem/stokes.js';
import { CellFlow, meshesOf, type CellResponse } from './cell-flow.js';

export interface CurveTask {
  cell: PlaneCell;
  fluid: NonNewtonian;
  gradient: number[];
  /** The relative error wanted of the flux. */
  tolerance: number;
  mostRefinements?: number;
}

export interface CurvePoint extends Pick<CellResponse, 'flux' | 'tangent'> {
  /** The largest absolute error of a component of the flux. */
  fluxError: number;
  tangentError: number;
  steps: number;
  /** Why the tolerance was not met. */
  failure?: string;
}

/** The flow is not smooth where the fluid yields, so higher degrees gain little. */
const DEGREE = 4;
const RESIDUAL = 1e-10;
const MAX_TRIANGLES = 8000;
/** A refinement multiplies the triangles by about this. */
const GROWTH = 4;

const difference = (a: number[], b: number[]): number => Math.hypot(...a.map((entry, k) => entry - b[k]));

/** Two degrees may agree by chance where a plug ends within an element, so the last mesh's value counts too. */
function errorOf(value: number[], atLowerDegree: number[], onLastMesh = value): number {
  return Math.max(difference(value, atLowerDegree), difference(value, onLastMesh) / 2);
}

export function solveCurvePoint(task: CurveTask, workspace: Workspace): CurvePoint {
  const { cell, fluid, gradient, tolerance, mostRefinements = Infinity } = task;
  const meshes = meshesOf(cell);
  function solveOn(refinements: number, last?: CurvePoint): CurvePoint {
    const bed = meshes(refinements);
    const solve = (degree: number, start?: Float64Array): CellResponse =>
      workspace.scope(() => new CellFlow(bed, degree, fluid, workspace).respond(gradient, RESIDUAL, start));
    const lower = solve(DEGREE - 1);
    const [from, to] = [DEGREE - 1, DEGREE].map((degree) => stokesSpace(bed.unitCell, degree));
    const start = new Float64Array(to.size);
    transfer(lower.flows[0], from, start, to);
    const { flux, tangent, record } = solve(DEGREE, start);
    return {
      flux,
      tangent,
      fluxError: errorOf(flux, lower.flux, last?.flux),
      tangentError: errorOf(tangent, lower.tangent, last?.tangent),
      steps: last?.steps ?? lower.record.history.length,
      failure: record.converged ? undefined : newtonFailureText(record),
    };
  }

  const relativeError = ({ flux, fluxError }: CurvePoint): number => fluxError && fluxError / Math.hypot(...flux);
  let point = solveOn(0);
  let obstacle = 'The mesh is at its limit.';
  for (let level = 1; level <= mostRefinements && !point.failure; level++) {
    const hasConverged = level > 1 && relativeError(point) <= tolerance;
    if (hasConverged || GROWTH * meshes(level - 1).unitCell.cells.length > MAX_TRIANGLES) break;
    try {
      point = solveOn(level, point);
    } catch (error) {
      if (!(error instanceof OutOfMemoryError)) throw error;
      obstacle = error.message;
      break;
    }
  }
  if (point.failure || relativeError(point) <= tolerance) return point;
  const shortfall = `The flux's error is about ${relativeError(point).toExponential(1)}, above the tolerance ${tolerance.toExponential()}.`;
  return { ...point, failure: `${shortfall} ${obstacle}` };
}
