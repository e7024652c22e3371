// The morphology of a periodic cell with exact shapes, from the lines that cross it.
import { PORE } from '../../geometry/clusters.js';
import { stridesOf, voxelCount, type Triple } from '../../geometry/pore-image.js';
import type { SolidCell, SolidField } from '../../geometry/solid-field.js';
import { axesAcross, triple } from '../../geometry/solids/grain.js';
import { meanOf, total } from '../../linalg/vector.js';
import type { Estimate } from '../coefficients.js';
import type { Morphology } from '../more-coefficients.js';
import { poreSizesOf } from './pore-sizes.js';

/** Consecutive Fibonacci numbers, which spread the lines evenly. */
const [LINE_STEP, LINES] = [2584, 4181];
/** The lattice of lines is moved by each of these fractions of the cell. The spread of the areas gives their error. */
const SHIFTS = [0.137, 0.414, 0.732, 0.905];
/** As a fraction of the cell: how far aside the lines lie whose crossings give the slope of a wall. */
const SIDESTEP = 1e-7;
/** The slices of a porosity profile. */
const SLICES = 100;
/** Pore sizes are measured on a grid with this many voxels across the hydraulic diameter, and within these limits in all. */
const VOXELS_ACROSS = 40;
const VOXELS = { least: 1e6, most: 4e6 };

/** A 2D cell is a prism along z. */
export interface LineCell extends Pick<SolidCell, 'size' | 'periodic'> {
  dimension: number;
}

function linesAlong(size: Triple, axis: number, shift: number): Triple[] {
  const [u, v] = axesAcross(axis);
  return Array.from({ length: LINES }, (_, line) => {
    const point: Triple = [0, 0, 0];
    point[u] = size[u] * (((line + 0.5) / LINES + shift) % 1);
    point[v] = size[v] * (((line * LINE_STEP + 0.5) / LINES + shift * shift) % 1);
    return point;
  });
}

/** The mean porosity of equal slices across an axis. */
function profileAlong({ size, periodic }: LineCell, axis: number): number[] {
  const solid = new Float64Array(SLICES);
  for (const point of linesAlong(size, axis, 0)) {
    for (const span of periodic.spans(axis, point, 0, size[axis])) {
      const [from, to] = span.map((end) => SLICES * Math.max(0, Math.min(1, end / size[axis])));
      for (let slice = Math.floor(from); slice < to; slice++)
        solid[slice] += Math.min(to, slice + 1) - Math.max(from, slice);
    }
  }
  return [...solid].map((length) => Math.max(0, 1 - length / LINES));
}

/** Σ |nₐ| over the walls that a line along axis a meets in one period. Over all lines and axes that sums to ∫ ‖n‖² dA. */
function crossingsOf(field: SolidField, size: Triple, axis: number, point: Triple): number {
  // The period starts where no wall is likely to lie.
  const [low, high] = [-0.3183 * size[axis], (1 - 0.3183) * size[axis]];
  const endsOf = (start: Triple): number[] =>
    field
      .spans(axis, start, low, high)
      .flat()
      .filter((end) => end > low && end < high);
  const ends = endsOf(point);
  if (ends.length === 0) return 0;
  const slopes = axesAcross(axis).map((across) => {
    const step = SIDESTEP * size[across];
    const moved = endsOf(point.with(across, point[across] + step) as Triple);
    return ends.map((end, k) => (moved.length === ends.length ? (moved[k] - end) / step : 0));
  });
  return total(ends.map((_, k) => 1 / Math.hypot(1, slopes[0][k], slopes[1][k])));
}

function specificSurfaceOf({ size, periodic }: SolidCell): Estimate {
  const along = (axis: number, shift: number): number =>
    meanOf(linesAlong(size, axis, shift).map((point) => crossingsOf(periodic, size, axis, point))) / size[axis];
  const areas = SHIFTS.map((shift) => total([0, 1, 2].map((axis) => along(axis, shift))));
  const value = meanOf(areas);
  return { value, error: 2 * Math.max(...areas.map((area) => Math.abs(area - value))) + value / LINES };
}

/** The cell in voxels. A wall that passes between two centres takes the nearer one, so that no ball reaches through it. */
function drawn({ size, periodic, dimension }: LineCell, shape: Triple): Uint8Array {
  const [marks, strides] = [new Uint8Array(voxelCount(shape)).fill(PORE), stridesOf(shape)];
  for (let axis = 0; axis < dimension; axis++) {
    const [u, v] = axesAcross(axis);
    for (let line = 0; line < shape[u] * shape[v]; line++) {
      const place = [0, 0, 0].with(u, line % shape[u]).with(v, Math.floor(line / shape[u]));
      const point = triple((k) => ((place[k] + 0.5) * size[k]) / shape[k]);
      const start = place[u] * strides[u] + place[v] * strides[v];
      for (const span of periodic.spans(axis, point, 0, size[axis])) {
        const [from, to] = span.map((end) => (end * shape[axis]) / size[axis] - 0.5);
        const middle = Math.round((from + to) / 2);
        const last = Math.min(shape[axis] - 1, Math.max(middle, Math.floor(to)));
        for (let k = Math.max(0, Math.min(middle, Math.ceil(from))); k <= last; k++)
          marks[start + k * strides[axis]] = 0;
      }
    }
  }
  return marks;
}

/** The rest of the morphology, given the specific surface. */
export function morphologyWith(cell: LineCell, specificSurface: Estimate): Morphology {
  const { size, dimension } = cell;
  const axes = [0, 1, 2].slice(0, dimension);
  const porosityProfiles = axes.map((axis) => profileAlong(cell, axis));
  const wallPerPore = specificSurface.value / meanOf(porosityProfiles[0]) || 0;
  const volume = axes.reduce((product, axis) => product * size[axis], 1);
  const wanted = volume * ((VOXELS_ACROSS * wallPerPore) / 4) ** dimension;
  const edge = (volume / Math.max(VOXELS.least, Math.min(VOXELS.most, wanted))) ** (1 / dimension);
  const shape = triple((axis) => (axis < dimension ? Math.max(1, Math.round(size[axis] / edge)) : 1));
  const edges = size.map((length, axis) => length / shape[axis]);
  const poreSizes = poreSizesOf({ dimension, shape, edges, marks: drawn(cell, shape), isPeriodic: true }, wallPerPore);
  return { specificSurface, poreSizes, porosityProfiles };
}

export function solidMorphology(cell: SolidCell): Morphology {
  return morphologyWith({ ...cell, dimension: 3 }, specificSurfaceOf(cell));
}
