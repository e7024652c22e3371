import { spanning } from '../../../geometry/clusters.js';
import { bedOutline } from '../../../geometry/plane/bed.js';
import { contactTolerance, grainsOf, type PlaneCell } from '../../../geometry/plane/cell.js';
import { Ellipse } from '../../../geometry/plane/curves.js';
import { placeCell } from '../curves.js';
import type { ShapeCell } from './grid.js';

/** ∮ x dy around the pores of one row. */
function porosityOf(cell: PlaneCell): number {
  const { pieces, seamHeight } = bedOutline(cell, contactTolerance(cell.size), 1);
  let area = 0;
  for (const { curve, from, to, inner } of pieces) {
    if (inner || curve.at((from + to) / 2)[1] > seamHeight) continue;
    const [start, end] = [curve.at(from), curve.at(to)];
    area += ((start[0] + end[0]) / 2) * (end[1] - start[1]);
    if (curve instanceof Ellipse) area -= curve.areaBeyondChord(to - from);
  }
  return area / (cell.size[0] * cell.size[1]);
}

export function planeShapes(cell: PlaneCell): ShapeCell {
  const { size } = cell;
  const grains = grainsOf(cell);
  const porosity = porosityOf(cell);
  return {
    size,
    hasEdges: grains.some((grain) => !(grain instanceof Ellipse)),
    porosities: (clusters) => ({
      porosity,
      connectedPorosity: (porosity * clusters.count(spanning(0, 1))) / clusters.count() || 0,
    }),
    place: (grid) => placeCell(grid, cell),
  };
}
