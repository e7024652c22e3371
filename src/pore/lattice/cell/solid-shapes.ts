import { OptionError } from '../../../base/option-names.js';
import type { Triple } from '../../../geometry/pore-image.js';
import type { SolidCell, SolidField } from '../../../geometry/solid-field.js';
import { axesAcross } from '../../../geometry/solids/grain.js';
import { porositiesOf } from '../../../offline/voxel/solid/porosity.js';
import { cutLine, type PoreGrid } from '../grid.js';
import { alongAxis } from '../stencil.js';
import type { ShapeCell } from './grid.js';

/** So many bisections place a wall on a diagonal within 1/8000 of its length. */
const BISECTIONS = 12;

/** Along the axes the field gives the walls exactly, so that none is too thin to stop the flow. */
function cutAxes(grid: PoreGrid, field: SolidField): void {
  const { shape, edges, marks } = grid;
  const strides = [1, shape[0], shape[0] * shape[1]];
  for (let axis = 0; axis < 3; axis++) {
    const [a, b] = axesAcross(axis);
    for (let line = 0; line < shape[a] * shape[b]; line++) {
      const first = (line % shape[a]) * strides[a] + Math.floor(line / shape[a]) * strides[b];
      const voxelAt = (step: number): number => (step >= 0 && step < shape[axis] ? first + step * strides[axis] : -1);
      for (const span of field.spans(
        axis,
        grid.pointOf(first) as Triple,
        -edges[axis],
        (shape[axis] + 1) * edges[axis],
      )) {
        const [from, to] = span.map((place) => place / edges[axis] - 0.5);
        for (let step = Math.max(0, Math.ceil(from)); step <= Math.min(to, shape[axis] - 1); step++)
          marks[voxelAt(step)] = 0;
        for (const wall of [from, to]) cutLine(grid, voxelAt, alongAxis(axis, 1), wall);
      }
    }
  }
}

function cutDiagonals(grid: PoreGrid, field: SolidField): void {
  const {
    shape: [nx, ny, nz],
    marks,
    stencil,
  } = grid;
  const isSolid = (point: Triple): boolean =>
    field.spans(0, point, point[0], point[0]).some(([from, to]) => from <= point[0] && point[0] <= to);
  for (let voxel = 0; voxel < marks.length; voxel++) {
    if (!marks[voxel]) continue;
    const [x, y, z] = grid.coordinatesOf(voxel);
    for (let q = 7; q < stencil.size; q++) {
      const c = stencil.directions[q];
      if (marks[((x + c[0] + nx) % nx) + nx * (((y + c[1] + ny) % ny) + ny * ((z + c[2] + nz) % nz))]) continue;
      let fraction = 0.5;
      for (let k = 0, step = 0.25; k < BISECTIONS; k++, step /= 2) {
        fraction += isSolid(grid.pointOf(voxel, q, fraction) as Triple) ? -step : step;
      }
      grid.cut(voxel, q, { fraction });
    }
  }
}

export function solidShapes(cell: SolidCell): ShapeCell {
  if (cell.phases)
    throw new OptionError('method', 'a lattice takes solid grains only, and a shape is porous. Leave it out.');
  return {
    size: cell.size,
    hasEdges: cell.hasEdges,
    porosities: (clusters) => porositiesOf(cell, clusters),
    place: (grid) => cutAxes(grid, cell.periodic),
    finish: (grid) => cutDiagonals(grid, cell.periodic),
  };
}
