import { dot } from '../../../linalg/vector.js';
import { EDGE_KINDS, type ErrorMeasures, imageError } from '../image-error.js';
import { ERROR_WEIGHTS } from '../image-error-weights.js';
import type { Flow } from './run.js';
import type { StokesSystem } from './stokes.js';

/** In a slit the scheme's error is exactly a sixth of Σ (∂²u)². The rest is margin. */
const CURVATURE_WEIGHT = 0.21;
/** In voxels. Faces are wholly open or shut even at true walls, which slows the flow as this shift of them would. */
const CUT_DISPLACEMENT = 0.015;
/** The corners of a bed that is cut flat lie where they are drawn, which leaves only the error of their singular flow. */
const EXACT_CORNER_WEIGHTS = { ...ERROR_WEIGHTS.staggered, corner: 1.5, roughness: 0 };
/** The kernels' direction −z. */
const DOWNWARDS = 2;

/** What a flow problem has exactly, and so adds no error. */
interface ExactParts {
  /** A part of Σ (∂²u)². */
  curvature?: number;
  /** The plane of voxels whose floor is not rounded. */
  floor?: number;
}

/** What the energy gains as all walls recede by one voxel. */
function wallShear({ level }: StokesSystem, { x }: Flow): number {
  return level.run('wallShear', x);
}

function truncationError({ level, hasTrueWalls }: StokesSystem, { x }: Flow, exact = 0): number {
  const curvature = level.run('curvature', x, hasTrueWalls);
  return CURVATURE_WEIGHT * Math.max(0, curvature - exact);
}

/** The table of the kernel `measureWalls`, summed over the slabs. */
function wallSums({ workspace, level, shape }: StokesSystem, { x }: Flow): Float64Array {
  return workspace.scope(() => {
    const length = 2 * EDGE_KINDS + 6 * (Math.max(...shape) + 1);
    const bySlab = level.clear(level.scratch(Float64Array, () => length));
    level.run('measureWalls', x, bySlab);
    const sums = new Float64Array(length);
    for (const { view } of bySlab) for (let i = 0; i < length; i++) sums[i] += view[i];
    return sums;
  });
}

/** Takes the measures of a flow between voxel walls. */
export function measureFlow(system: StokesSystem, flow: Flow, exact: ExactParts = {}): ErrorMeasures {
  const sums = wallSums(system, flow);
  const wallPlanes = sums.subarray(2 * EDGE_KINDS);
  if (exact.floor !== undefined) wallPlanes[6 * exact.floor + DOWNWARDS] = 0;
  return {
    truncation: truncationError(system, flow, exact.curvature),
    acrossEdges: [...sums.subarray(0, EDGE_KINDS)],
    alongEdges: [...sums.subarray(EDGE_KINDS, 2 * EDGE_KINDS)],
    wallSensitivity: Math.sqrt(dot(wallPlanes, wallPlanes)),
  };
}

/** The discretisation error of a flow's energy. */
export function voxelError(system: StokesSystem, flow: Flow, exact: ExactParts = {}): number {
  if (system.hasTrueWalls) {
    return Math.hypot(truncationError(system, flow, exact.curvature), CUT_DISPLACEMENT * wallShear(system, flow));
  }
  const weights = exact.floor === undefined ? ERROR_WEIGHTS.staggered : EXACT_CORNER_WEIGHTS;
  return imageError(measureFlow(system, flow, exact), weights);
}

/** The width w of the slit whose flow is as sensitive to its walls: each voxel that they recede adds 6/w of it. */
export function throatWidth(system: StokesSystem, flow: Flow): number {
  return (6 * flow.energy) / wallShear(system, flow);
}
