import { Clusters } from '../../../geometry/clusters.js';
import type { NodeVector } from '../../../kernels/voxel.js';
import { type Bed, hasPressureJump } from './bed.js';
import { sidesOf, type SideKind } from '../flow/staggered-grid.js';
import { type GridTensor, type GridValues, NORMAL, emptyTensor } from '../grid-tensors.js';
import { exact, mutual, plus, times } from '../grid-value.js';
import type { Run } from '../flow/run.js';
import { StokesSystem } from '../flow/stokes.js';
import { voxelError } from '../flow/voxel-error.js';

const REACHES_TOP = 1 << 5;
/** Ns and Q are linear in the flow, so their error is the root of the energy's. Single precision ends here. */
const LEAST_ENERGY_TOLERANCE = 1e-9;

/** The voxels below the crest, and above it. */
export type Stripe = [depth: number, height: number];

type InterfaceConstants = Record<'N' | 'Ns' | 'Q', GridTensor>;

/** The mean pressure in the top plane. The open bottom holds the pressure far below at zero. */
function lidPressure(system: StokesSystem, x: NodeVector): number {
  const [nx, ny, nz] = system.shape;
  const pressure = new Float32Array(nx * ny);
  system.readLayer(x, nz - 1, new Float32Array(3 * nx * ny), pressure);
  return pressure.reduce((sum, value) => sum + value, 0) / pressure.length;
}

/**
 * Fills the rows `axes` of the constants, from the flow t under a unit shear load on a plane of the free fluid, with a
 * free-slip lid. The load is taken positive here, so N, Ns and Q change sign. In a mirrored bed t is odd about the
 * sides across the load, which makes them open.
 */
function solveRows(
  run: Run,
  bed: Bed,
  [depth, height]: Stripe,
  axes: number[],
  tolerance: number,
  { N, Ns, Q }: InterfaceConstants,
): void {
  const { grid, walls, spacing = walls?.spacing } = bed.stripe(depth, height);
  const lateral = sidesOf(bed.isMirrored ? 'mirror' : 'periodic', axes[0], run.axes).slice(0, 2);
  const sides: SideKind[] = [...lateral, 'open', ...lateral, 'slip'];
  const clusters = new Clusters(grid, [...lateral.map((side) => side === 'periodic'), false]);
  const filter = (reached: number): boolean => (reached & REACHES_TOP) !== 0;
  const system = new StokesSystem(run.workspace, { clusters, filter, sides, walls, spacing });

  const area = bed.width[0] * bed.width[1];
  const dz = spacing?.[2] ?? 1;
  // The load acts in the second plane above the crest, clear of every wall. Its stress is dz, on an area of area / dz.
  const loadHeight = 1.5 * dz;
  const toSlip = -1 / (area * dz);
  const energyTolerance = Math.max((tolerance / 4) ** 2, LEAST_ENERGY_TOLERANCE);
  const known = { curvature: area * dz * dz, floor: bed.isCut ? depth : undefined };
  const flows = axes.map((axis) => {
    const load = { axis, plane: depth + 1 };
    const stage = `shear along ${run.nameOf(axis)}, ${depth} voxels deep${bed.label}`;
    const flow = run.solve(system, load, energyTolerance, stage);
    return {
      ...load,
      x: flow.x,
      value: flow.energy,
      solver: flow.error,
      grid: voxelError(system, flow, known),
    };
  });

  // Fitted. The error of rounded walls is mostly a displacement, as is taken below; that of the others is less so.
  const margin = bed.isCut ? 3 : walls ? 2 : 1;
  for (const a of flows) {
    const slip = a.value / (area * dz);
    const relative = Math.sqrt(a.solver / a.value);
    // An error in N is a displacement of the bed's surface. Q is about N²/2, and Ns a pure number.
    const [displacement, length] = [a.grid / (area * dz), Math.max(slip - loadHeight, 0.5)];
    for (const b of flows) {
      const energy = mutual(system.mutualEnergy(a, a.x, b, b.x), a, b);
      N[a.axis][b.axis] = plus(times(energy, toSlip), exact(a === b ? loadHeight : 0));
      const below = system.flux(a.x, b.axis, 0, depth);
      const grid = margin * (energy.grid / (area * dz)) * Math.max(length, Math.sqrt(Math.abs(below) / area));
      Q[a.axis][b.axis] = { value: -below / area, solver: relative * slip ** 2, grid };
    }
    if (!hasPressureJump(bed)) continue;
    const value = -lidPressure(system, a.x) / dz;
    Ns[a.axis][NORMAL] = { value, solver: 3 * relative, grid: (margin * displacement) / (4 * length) };
  }
}

/** N, Ns and Q at the crest of one stripe, in voxels. A mirrored bed has other sides for each direction of shear. */
export function solveShear(run: Run, bed: Bed, stripe: Stripe, tolerance: number): GridValues {
  const constants = { N: emptyTensor(), Ns: emptyTensor(), Q: emptyTensor() };
  const tangential = run.axes.slice(0, -1);
  for (const axes of bed.isMirrored ? tangential.map((axis) => [axis]) : [tangential]) {
    run.workspace.scope(() => solveRows(run, bed, stripe, axes, tolerance, constants));
  }
  return constants;
}
