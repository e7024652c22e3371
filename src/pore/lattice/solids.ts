// 3D shapes on a grid: which nodes they hold, and where their walls cut the links.
import { stridesOf, type Triple } from '../../geometry/pore-image.js';
import type { SolidBlock, SolidField } from '../../geometry/solid-field.js';
import { axesAcross, triple } from '../../geometry/solids/grain.js';
import { cutLine, type PoreGrid } from './grid.js';
import { alongAxis } from './stencil.js';

/** So many bisections place a wall on a diagonal within 1/8000 of its length. */
const BISECTIONS = 12;

/** Along the axes the field gives the walls exactly, so that none is too thin to stop the flow. */
export function cutAxes(grid: PoreGrid, field: SolidField): void {
  const { shape, edges, marks, origin } = grid;
  const strides = stridesOf(shape);
  for (let axis = 0; axis < 3; axis++) {
    const [a, b] = axesAcross(axis);
    const [low, high] = [-1, shape[axis] + 1].map((steps) => origin[axis] + steps * edges[axis]);
    for (let line = 0; line < shape[a] * shape[b]; line++) {
      const first = (line % shape[a]) * strides[a] + Math.floor(line / shape[a]) * strides[b];
      const voxelAt = (step: number): number => (step >= 0 && step < shape[axis] ? first + step * strides[axis] : -1);
      for (const span of field.spans(axis, grid.pointOf(first) as Triple, low, high)) {
        const [from, to] = span.map((place) => (place - origin[axis]) / edges[axis] - 0.5);
        for (let step = Math.max(0, Math.ceil(from)); step <= Math.min(to, shape[axis] - 1); step++)
          marks[voxelAt(step)] = 0;
        for (const wall of [from, to]) cutLine(grid, voxelAt, alongAxis(axis, 1), wall);
      }
    }
  }
}

/** Cuts the diagonals that end in the solid. `cutAxes` comes first. */
export function cutDiagonals(grid: PoreGrid, field: SolidBlock): void {
  const { shape, marks, stencil, periodic, origin, edges } = grid;
  const [nx, ny] = shape;
  /** The place of a neighbour along an axis; NaN off the grid. */
  const wrapped = (place: number, axis: number): number => {
    if (place >= 0 && place < shape[axis]) return place;
    return periodic[axis] ? (place + shape[axis]) % shape[axis] : NaN;
  };
  for (let voxel = 0; voxel < marks.length; voxel++) {
    if (!marks[voxel]) continue;
    const at = grid.coordinatesOf(voxel);
    const [x, y, z] = at;
    for (let q = 7; q < stencil.size; q++) {
      const c = stencil.directions[q];
      const other = wrapped(x + c[0], 0) + nx * (wrapped(y + c[1], 1) + ny * wrapped(z + c[2], 2));
      if (other >= 0 && marks[other]) continue;
      const isSolid = (t: number): boolean =>
        field.holds(triple((k) => origin[k] + edges[k] * (at[k] + 0.5 + t * c[k])));
      // The far end lies on a wall, in another bed or outside the domain. A nearer cut by one of those holds.
      if (!isSolid(1)) {
        if (other >= 0) grid.cut(voxel, q, { fraction: 1 });
        continue;
      }
      let fraction = 0.5;
      for (let k = 0, step = 0.25; k < BISECTIONS; k++, step /= 2) fraction += isSolid(fraction) ? -step : step;
      grid.cut(voxel, q, { fraction });
    }
  }
}
