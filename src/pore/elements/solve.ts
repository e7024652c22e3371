import { InputError } from '../../base/errors.js';
import type { ProgressListener } from '../../base/progress.js';
import type { FlowCase } from '../../geometry/case/case.js';
import { GeometryError } from '../../geometry/plane/outline.js';
import { OutOfMemoryError } from '../../kernels/arena.js';
import { Workspace } from '../../kernels/dense.js';
import { MeshTooLargeError } from '../../mesh/plane/mesher.js';
import { flowErrors } from '../flow-errors.js';
import type { ResolvedSolution } from '../resolved-flow.js';
import { poreMesh, type PoreMesh } from './mesh.js';
import { solveStokes, type ElementFlow } from './stokes.js';

const DEFAULT_TOLERANCE = 1e-4;
const MAX_DEGREE = 8;
/** The error that remains, over the change since the degree below. It is about 0.2 where the flow is smooth. */
const REMAINDER = 0.6;
/** Larger meshes begin one degree lower. */
const LARGE_MESH = 25_000;

export interface ElementOptions {
  /** The relative error wanted of the velocity. */
  tolerance?: number;
  onProgress?: ProgressListener;
}

function meshOrRefuse(flow: FlowCase): PoreMesh {
  const { name, domain } = flow;
  if (domain.kind !== 'boxes' || flow.dimension !== 2)
    throw new InputError(`${name}: domain: elements resolve the pores of 2D boxes only.`);
  for (const [region, { source }] of Object.entries(flow.loads)) {
    if (source && source.constant !== 0)
      throw new InputError(`${name}: ${region}.source: the pores take no source of mass. Leave it out.`);
  }
  try {
    return poreMesh(flow, domain);
  } catch (error) {
    if (error instanceof GeometryError || error instanceof MeshTooLargeError)
      throw new InputError(`${name}: bed: ${error.message}`);
    throw error;
  }
}

/** The flow through the pores of a case on one curved mesh. The degree rises until the tolerance is met. */
export function solveOnElements(flow: FlowCase, options: ElementOptions = {}): ResolvedSolution & { unknowns: number } {
  const { tolerance = DEFAULT_TOLERANCE, onProgress } = options;
  onProgress?.({ stage: 'meshing the pores' });
  const pores = meshOrRefuse(flow);
  const triangles = pores.mesh.cells.length;
  const workspace = new Workspace();
  let error: number | undefined;
  const solveAt = (degree: number, below?: ElementFlow): ElementFlow => {
    onProgress?.({ stage: `degree ${degree} on ${triangles} triangles`, error });
    return workspace.scope(() => solveStokes(workspace, flow, pores, degree, below));
  };

  let degree = triangles > LARGE_MESH ? 3 : 4;
  let coarser = solveAt(degree - 1);
  let finer = solveAt(degree, coarser);
  let obstacle = 'The degree is at its limit.';
  for (;;) {
    error = flowErrors({ flow: finer, coarser, errorShare: REMAINDER }, flow).velocity;
    if (error <= tolerance || degree === MAX_DEGREE || finer.failure) break;
    try {
      [coarser, finer] = [finer, solveAt(++degree, finer)];
    } catch (fault) {
      if (!(fault instanceof OutOfMemoryError)) throw fault;
      obstacle = fault.message;
      break;
    }
  }
  const failure = finer.failure ?? coarser.failure;
  const converged = error <= tolerance && !failure;
  const shortfall = `The velocity's error is about ${error.toExponential(1)}, above the tolerance ${tolerance.toExponential()}.`;
  const warnings = converged ? [] : [failure ?? `${shortfall} ${obstacle}`];
  return { flow: finer, coarser, errorShare: REMAINDER, converged, warnings, unknowns: finer.unknowns };
}
