import { dot, total } from '../../../linalg/vector.js';
import { type ErrorMeasures, imageError } from '../image-error.js';
import { ERROR_WEIGHTS } from '../image-error-weights.js';
import { depthAverageError } from '../../../geometry/depth-average.js';
import { porousError } from './brinkman-error.js';
import { type FlowMeasures, measuresOf } from './measures.js';
import type { Flow } from './run.js';
import type { StokesSystem } from './stokes.js';

/** In a slit the scheme's error is exactly a sixth of Σ (∂²u)². The rest is margin. */
const CURVATURE_WEIGHT = 0.21;
/** In voxels. Faces are wholly open or shut even at true walls, which slows the flow as this shift of them would. */
const CUT_DISPLACEMENT = 0.015;
/**
 * The corners of a bed that is cut flat lie where they are drawn, which leaves only the error of their singular flow.
 */
const EXACT_CORNER_WEIGHTS = { ...ERROR_WEIGHTS.staggered, corner: 1.5, roughness: 0 };
/**
 * For a flow along a prism: how far its walls may be rounded, in voxels, and the most that this counts for each edge.
 */
const AXIAL_ROUNDING = { shift: 1.1, mostPerEdge: 30 };
/** The kernels' direction −z. */
const DOWNWARDS = 2;

/** What a flow problem has exactly, and so adds no error. */
interface ExactParts {
  /** A part of Σ (∂²u)². */
  curvature?: number;
  /** The plane of voxels whose floor is not rounded. */
  floor?: number;
}

function truncationError({ curvature }: FlowMeasures, exact = 0): number {
  return CURVATURE_WEIGHT * Math.max(0, curvature - exact);
}

/** Takes the measures of a flow between voxel walls. */
export function measureFlow(system: StokesSystem, { x }: Flow, exact: ExactParts = {}): ErrorMeasures {
  const measures = measuresOf(system, x);
  const { acrossEdges, alongEdges } = measures;
  const exactPlane = exact.floor === undefined ? undefined : 6 * exact.floor + DOWNWARDS;
  const wallPlanes = measures.wallPlanes.map((shear, plane) => (plane === exactPlane ? 0 : shear));
  return {
    truncation: truncationError(measures, exact.curvature),
    acrossEdges,
    alongEdges,
    wallSensitivity: Math.sqrt(dot(wallPlanes, wallPlanes)),
  };
}

function wallError(system: StokesSystem, flow: Flow, exact: ExactParts): number {
  if (system.hasTrueWalls) {
    const measures = measuresOf(system, flow.x);
    return Math.hypot(truncationError(measures, exact.curvature), CUT_DISPLACEMENT * measures.wallShear);
  }
  const weights = exact.floor === undefined ? ERROR_WEIGHTS.staggered : EXACT_CORNER_WEIGHTS;
  return imageError(measureFlow(system, flow, exact), weights);
}

/** The relative error of averaging a flow over the depth of its layer. Zero if it has no depth. */
export function depthError(system: StokesSystem, flow: Flow): number {
  const speedSquared = measuresOf(system, flow.x).porous?.speedSquared ?? 0;
  return depthAverageError((system.layerDrag * speedSquared) / flow.energy);
}

/** The discretisation error of a flow's energy, and for a layer between two walls that of averaging over its depth. */
export function voxelError(system: StokesSystem, flow: Flow, exact: ExactParts = {}): number {
  const { porous } = measuresOf(system, flow.x);
  const error = wallError(system, flow, exact);
  if (!porous) return error;
  return Math.hypot(error, porousError(porous, system.hasTrueWalls)) + depthError(system, flow) * flow.energy;
}

/** The same for the flow along a prism, which all its walls resist alike. */
export function axialError(system: StokesSystem, flow: Flow): number {
  const { wallSensitivity, alongEdges } = measureFlow(system, flow);
  const rounding = Math.min(AXIAL_ROUNDING.shift * wallSensitivity, AXIAL_ROUNDING.mostPerEdge * total(alongEdges));
  return Math.hypot(voxelError(system, flow), rounding);
}

/**
 * The width w of the slit whose flow is as sensitive to its walls: each voxel that they recede adds 6/w of it. It is
 * infinite if the flow meets no wall.
 */
export function throatWidth(system: StokesSystem, flow: Flow): number {
  return (6 * flow.energy) / measuresOf(system, flow.x).wallShear;
}
