import { dot } from '../../../linalg/vector.js';
import type { Flow } from './run.js';
import type { StokesSystem } from './stokes.js';

/** In a slit the scheme's error is exactly a sixth of Σ (∂²u)². The rest is margin. */
const CURVATURE_WEIGHT = 0.21;
/** Fitted, so that the estimate covers the true error of voxelised discs, spheres, tubes and tilted slits. */
const STEP_WEIGHT = 0.35;
/** In voxels: how far a flat stretch of wall may lie from the surface that it stands for. */
const WALL_ROUNDING = 0.55;
/** Walls with next to no steps, as of a slit or a duct, are taken to lie where they are drawn. */
const MOST_ROUNDING_PER_STEP = 10;
/** In voxels. Faces are wholly open or shut even at true walls, which slows the flow as this shift of them would. */
const CUT_DISPLACEMENT = 0.015;
/** The kernels' direction −z. */
const DOWNWARDS = 2;

/** What a flow problem has exactly, and so adds no error. */
interface Exactly {
  /** A part of Σ (∂²u)². */
  curvature: number;
  /** The plane of voxels whose floor is not rounded. */
  floor?: number;
}

/** What the energy gains as all walls recede by one voxel. */
function wallShear({ level }: StokesSystem, { x }: Flow): number {
  return level.run('wallShear', x);
}

interface Steps {
  /** Σ u² at the steps of the walls. */
  energy: number;
  /** What the flow's energy gains as the walls of each plane move by one voxel, summed as independent errors. */
  sensitivity: number;
}

function measureSteps({ workspace, level, shape }: StokesSystem, { x }: Flow, floor?: number): Steps {
  return workspace.scope(() => {
    const length = 6 * (Math.max(...shape) + 1);
    const bySlab = level.clear(level.scratch(Float64Array, () => length));
    const energy = level.run('measureSteps', x, bySlab);
    const terraces = new Float64Array(length);
    for (const { view } of bySlab) for (let i = 0; i < length; i++) terraces[i] += view[i];
    if (floor !== undefined) terraces[6 * floor + DOWNWARDS] = 0;
    return { energy, sensitivity: Math.sqrt(dot(terraces, terraces)) };
  });
}

/**
 * The discretisation error of a flow's energy. Between voxel walls, its systematic part is the stencil's truncation
 * error, of second order, and the error at the steps of the walls, of first order. Its random part is the rounding of
 * walls to whole voxels.
 */
export function voxelError(system: StokesSystem, flow: Flow, known: Exactly = { curvature: 0 }): number {
  const { level, hasTrueWalls } = system;
  const curvature = level.run('curvature', flow.x, hasTrueWalls);
  const truncation = CURVATURE_WEIGHT * Math.max(0, curvature - known.curvature);
  if (hasTrueWalls) return Math.hypot(truncation, CUT_DISPLACEMENT * wallShear(system, flow));
  const steps = measureSteps(system, flow, known.floor);
  const systematic = truncation + STEP_WEIGHT * steps.energy;
  const random = Math.min(WALL_ROUNDING * steps.sensitivity, MOST_ROUNDING_PER_STEP * steps.energy);
  return Math.hypot(systematic, random);
}

/** The width w of the slit whose flow is as sensitive to its walls: each voxel that they recede adds 6/w of it. */
export function throatWidth(system: StokesSystem, flow: Flow): number {
  return (6 * flow.energy) / wallShear(system, flow);
}
