import { InputError } from '../../base/errors.js';
import { option } from '../../base/option-names.js';
import type { ProgressListener } from '../../base/progress.js';
import { GeometryError } from '../../geometry/plane/outline.js';
import { OutOfMemoryError } from '../../kernels/arena.js';
import { Workspace } from '../../kernels/dense.js';
import { MeshTooLargeError } from '../../mesh/plane/mesher.js';
import { errorGauge, shortfallText } from '../flow-errors.js';
import { elementsObstacle, type PoreCase } from '../pore-case.js';
import type { Approximation, ResolvedSolution } from '../resolved-flow.js';
import { poreMesh, type PoreMesh } from './mesh.js';
import { solveStokes, type ElementFlow } from './stokes.js';

const DEFAULT_TOLERANCE = 1e-4;
const MAX_DEGREE = 8;
/** The error that remains, over the change since the degree below. It is about 0.2 where the flow is smooth. */
const REMAINDER = 0.6;
/** Larger meshes begin one degree lower. */
const LARGE_MESH = 25_000;
/** A solve takes about so many times as long as the one before it, and the first as the meshing. */
const GROWTH = 2;

export interface ElementOptions {
  /** The relative error wanted of the velocity. */
  tolerance?: number;
  onProgress?: ProgressListener;
}

function meshOrRefuse(flow: PoreCase): PoreMesh {
  const { name } = flow;
  const obstacle = elementsObstacle(flow);
  if (obstacle) throw new InputError(`${name}: ${obstacle}`);
  try {
    return poreMesh(flow);
  } catch (error) {
    if (error instanceof GeometryError || error instanceof MeshTooLargeError)
      throw new InputError(`${name}: bed: ${error.message}`);
    throw error;
  }
}

/** At the corners of grains the error falls only as the square of the degree, so much more remains than has changed. */
function approximationOf({ beds }: PoreCase, finer: ElementFlow, coarser: ElementFlow): Approximation {
  const errorFactor = beds.some(({ hasCorners }) => hasCorners)
    ? 1 / ((finer.degree / coarser.degree) ** 2 - 1)
    : REMAINDER;
  return { flow: finer, coarser: [{ flow: coarser, errorFactor }], hiddenError: 0 };
}

/** The flow through the pores of a case on one curved mesh. The degree rises until the tolerance is met. */
export function solveOnElements(flow: PoreCase, options: ElementOptions = {}): ResolvedSolution {
  const { tolerance = DEFAULT_TOLERANCE, onProgress } = options;
  onProgress?.({ stage: 'meshing the pores' });
  let start = performance.now();
  const pores = meshOrRefuse(flow);
  const triangles = pores.mesh.cells.length;
  if (triangles > LARGE_MESH)
    onProgress?.({
      stage: `The pores take ${triangles} triangles, which are solved at two degrees or more.`,
      isNotice: true,
    });
  const workspace = new Workspace();
  const solveAt = (degree: number, below?: ElementFlow, error?: number): ElementFlow => {
    const secondsLeft = (GROWTH * (performance.now() - start)) / 1000;
    start = performance.now();
    onProgress?.({ stage: `degree ${degree} on ${triangles} triangles`, error, secondsLeft });
    return workspace.scope(() => solveStokes(workspace, flow, pores, degree, below));
  };

  const gauge = errorGauge(flow);
  let coarser = solveAt(triangles > LARGE_MESH ? 2 : 3);
  let finer = solveAt(coarser.degree + 1, coarser);
  let errors = gauge(approximationOf(flow, finer, coarser));
  let obstacle = 'The degree is at its limit.';
  while (errors.velocity > tolerance && finer.degree < MAX_DEGREE && !finer.failure) {
    try {
      [coarser, finer] = [finer, solveAt(finer.degree + 1, finer, errors.velocity)];
    } catch (error) {
      if (!(error instanceof OutOfMemoryError)) throw error;
      obstacle = error.message;
      break;
    }
    errors = gauge(approximationOf(flow, finer, coarser));
  }
  const failure = finer.failure ?? coarser.failure;
  const converged = errors.velocity <= tolerance && !failure;
  return {
    ...approximationOf(flow, finer, coarser),
    errors,
    unknowns: finer.space.size,
    converged,
    warnings: converged
      ? []
      : [failure ?? `${shortfallText(errors.velocity, tolerance)} ${obstacle} Raise ${option('tol')}.`],
  };
}
