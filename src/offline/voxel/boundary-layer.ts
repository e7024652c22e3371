import { Clusters, type VoxelGrid } from '../../geometry/clusters.js';
import type { Triple } from '../../geometry/pore-image.js';
import { sidesOf } from './boundary.js';
import type { Side, Walls } from './lattice.js';
import { checkMemory, estimateMemory } from './memory.js';
import { percolates } from './permeability.js';
import { type Quantities, type Quantity, exact, lengthPower, plus, times } from './quantity.js';
import type { Flow, Run } from './run.js';
import { StokesSystem } from './stokes.js';
import { voxelError } from './voxel-error.js';

/** A bed on one grid. Its crest lies on a plane of the grid. */
export interface Bed {
  /** The bed down to `depth` voxels below its crest, under `height` voxels of free fluid. */
  stripe(depth: number, height: number): { grid: VoxelGrid; walls?: Walls };
  /** Voxels in one plane of the stripe, along x and y. */
  width: [number, number];
  /** The bed's longest period along the interface, and its period downwards, in voxels of z. */
  period: { along: number; down: number };
  /** Whether the bed repeats by reflection in its sides, or as it is. */
  isMirrored: boolean;
  /** Whether a pore leads down through it, so that there is a pressure far below. */
  isPermeable: boolean;
  porosity: number;
  label: string;
}

export function bedTraits(sample: Clusters): Pick<Bed, 'isPermeable' | 'porosity'> {
  return { isPermeable: percolates(sample, 2), porosity: sample.count() / sample.grid.marks.length };
}

const REACHES_TOP = 1 << 5;
/** In periods. A layer that is deeper still never ends. */
const MAX_DEPTH = 16;
/** Ns and Q are linear in the flow, so their error is the root of the energy's. Single precision ends here. */
const LEAST_ENERGY_TOLERANCE = 1e-9;

/** The mean pressure in the top plane. The open bottom holds the pressure far below at zero. */
function lidPressure({ level }: StokesSystem, { x }: Flow): number {
  const first = level.firstNode(level.planes - 1);
  let sum = 0;
  for (let node = first; node < level.nodes; node++) sum += x[4 * node + 3];
  return sum / (level.nodes - first);
}

/**
 * The flow t under a unit shear load on a plane of the free fluid, with a free-slip lid. The load is taken positive
 * here, so N, Ns and Q change sign. In a mirrored bed t is odd about the sides across the load, which makes them open.
 */
function solveShear(run: Run, bed: Bed, depth: number, height: number, axes: number[], tolerance: number): Quantities {
  const { grid, walls } = bed.stripe(depth, height);
  const lateral = sidesOf(bed.isMirrored ? 'mirror' : 'periodic', axes[0], run.axes).slice(0, 2);
  const sides: Side[] = [...lateral, 'open', ...lateral, 'slip'];
  const clusters = new Clusters(grid, [...lateral.map((side) => side === 'periodic'), false]);
  const filter = (reached: number): boolean => (reached & REACHES_TOP) !== 0;
  const system = new StokesSystem(run.workspace, { clusters, filter, sides, walls });

  const area = bed.width[0] * bed.width[1];
  const dz = walls?.spacing[2] ?? 1;
  // The load acts in the second plane above the crest, clear of every wall. Its stress is dz, on an area of area / dz.
  const loadHeight = 1.5 * dz;
  const toSlip = -1 / (area * dz);
  const energyTolerance = Math.max((tolerance / 4) ** 2, LEAST_ENERGY_TOLERANCE);
  const flows = axes.map((axis) => {
    const load = { axis, plane: depth + 1 };
    const stage = `shear along ${run.nameOf(axis)}, ${depth} voxels deep${bed.label}`;
    const flow = run.solve(system, load, energyTolerance, stage);
    return { ...flow, ...load, grid: voxelError(system, flow, area) };
  });

  const constants: Quantities = new Map();
  for (const a of flows) {
    const slip = a.energy / (area * dz);
    const relative = Math.sqrt(a.error / a.energy);
    // An error in N is a displacement of the bed's surface. Q is about N²/2, and Ns a pure number.
    const [displacement, length] = [a.grid / area, Math.max(slip - loadHeight, 0.5)];
    for (const b of flows) {
      const energy: Quantity = {
        value: system.mutualEnergy(a, a.x, b, b.x),
        solver: Math.sqrt(a.error * b.error),
        grid: Math.sqrt(a.grid * b.grid),
      };
      constants.set(`N${a.axis}${b.axis}`, plus(times(energy, toSlip), exact(a === b ? loadHeight : 0)));
      const below = run.workspace.run('flux', [[0, depth]], system.level.record, system.grid, b.axis, a.x);
      const grid = 2 * displacement * length;
      constants.set(`Q${a.axis}${b.axis}`, { value: -below / area, solver: relative * slip ** 2, grid });
    }
    if (!bed.isPermeable || bed.isMirrored) continue;
    const value = -lidPressure(system, a) / dz;
    constants.set(`Ns${a.axis}`, { value, solver: 3 * relative, grid: displacement / (2 * length) });
  }
  return constants;
}

/** The length against which the errors of the interface constants are judged. */
export function layerLength(constants: Quantities): number {
  const sizes = [...constants].map(([name, { value }]) => {
    const power = lengthPower(name);
    return power > 0 ? Math.abs(value) ** (1 / power) : 0;
  });
  return Math.max(...sizes);
}

/** The constants of the deeper stripe, with their change from the other added to their errors. */
function compare(
  shallow: Quantities,
  deep: Quantities,
  tolerance: number,
): { constants: Quantities; isSettled: boolean } {
  const length = layerLength(deep);
  const constants: Quantities = new Map();
  let isSettled = true;
  for (const [name, quantity] of deep) {
    const before = shallow.get(name) ?? quantity;
    const change = Math.abs(quantity.value - before.value);
    const allowed = Math.max(tolerance * length ** lengthPower(name), quantity.grid / 4);
    isSettled &&= change <= allowed + quantity.solver + before.solver;
    constants.set(name, { ...quantity, solver: quantity.solver + change });
  }
  return { constants, isSettled };
}

/** N, Ns and Q at the crest, in voxels. The stripe is doubled until they settle; `depth` is where to start next time. */
export function solveBoundaryLayer(
  run: Run,
  bed: Bed,
  tolerance: number,
  firstDepth = Math.max(4, Math.ceil(bed.period.along / 16)),
): { constants: Quantities; depth: number } {
  const { width, period } = bed;
  const tangential = run.axes.slice(0, -1);
  const groups = bed.isMirrored ? tangential.map((axis) => [axis]) : [tangential];
  // Above the bed, the longest wave dies as exp(−2π z / period).
  const heightOver = (depth: number): number => Math.max(3, Math.min(depth, Math.ceil(period.along)));
  const sizeAt = (depth: number): [Triple, number] => {
    const [area, height] = [width[0] * width[1], heightOver(depth)];
    const shape: Triple = run.axes.length === 2 ? [width[0], depth + height, 1] : [...width, depth + height];
    return [shape, Math.round(area * (bed.porosity * depth + height))];
  };
  const solveAt = (depth: number): Quantities => {
    const solve = (axes: number[]): Quantities => solveShear(run, bed, depth, heightOver(depth), axes, tolerance);
    return new Map(groups.flatMap((axes) => [...run.workspace.scope(() => solve(axes))]));
  };

  checkMemory(...sizeAt(2 * firstDepth), {}, 'For --interface, a stripe');
  let shallow = solveAt(firstDepth);
  for (let depth = firstDepth; ; depth *= 2) {
    const deep = solveAt(2 * depth);
    const { constants, isSettled } = compare(shallow, deep, tolerance);
    if (isSettled) return { constants, depth };
    if (depth > MAX_DEPTH * Math.max(period.along, period.down) || !estimateMemory(...sizeAt(4 * depth)).fits) {
      run.fail(
        `The interface coefficients still change ${2 * depth} voxels below the crest, and no deeper bed was tried.`,
      );
      return { constants, depth };
    }
    shallow = deep;
  }
}
