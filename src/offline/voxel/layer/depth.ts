import type { Triple } from '../../../geometry/pore-image.js';
import type { Bed } from './bed.js';
import { checkMemory, estimateMemory } from '../memory.js';
import { type GridValues, lengthPower } from '../grid-value.js';
import type { Run } from '../flow/run.js';
import { solveShear } from './shear.js';

/** In periods. A layer that is deeper still never ends. */
const MAX_DEPTH = 16;

/** The length against which the errors of the interface constants are judged. */
export function layerLength(constants: GridValues): number {
  const sizes = [...constants].map(([name, { value }]) => {
    const power = lengthPower(name);
    return power > 0 ? Math.abs(value) ** (1 / power) : 0;
  });
  return Math.max(...sizes);
}

/** The constants of the deeper stripe, with their change from the other added to their errors. */
function compare(
  shallow: GridValues,
  deep: GridValues,
  tolerance: number,
): { constants: GridValues; isSettled: boolean } {
  const length = layerLength(deep);
  const constants: GridValues = new Map();
  let isSettled = true;
  for (const [name, entry] of deep) {
    const before = shallow.get(name) ?? entry;
    const change = Math.abs(entry.value - before.value);
    const allowed = Math.max(tolerance * length ** lengthPower(name), entry.grid / 4);
    isSettled &&= change <= allowed + entry.solver + before.solver;
    constants.set(name, { ...entry, solver: entry.solver + change });
  }
  return { constants, isSettled };
}

/** N, Ns and Q at the crest, in voxels. The stripe is doubled until they settle; `depth` is where to start next time. */
export function solveBoundaryLayer(
  run: Run,
  bed: Bed,
  tolerance: number,
  firstDepth = Math.max(4, Math.ceil(bed.period.along / 16)),
): { constants: GridValues; depth: number } {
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
  const solveAt = (depth: number): GridValues => {
    const solve = (axes: number[]): GridValues => solveShear(run, bed, depth, heightOver(depth), axes, tolerance);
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
