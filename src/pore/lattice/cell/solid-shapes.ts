import { OptionError } from '../../../base/option-names.js';
import type { SolidCell } from '../../../geometry/solid-field.js';
import { porositiesOf } from '../../../offline/voxel/solid/porosity.js';
import { cutAxes, cutDiagonals } from '../solids.js';
import type { ShapeCell } from './grid.js';

export function solidShapes(cell: SolidCell): ShapeCell {
  if (cell.phases)
    throw new OptionError('method', 'a lattice takes solid grains only, and a shape is porous. Leave it out.');
  return {
    size: cell.size,
    hasEdges: cell.hasEdges,
    porosities: (clusters) => porositiesOf(cell, clusters),
    place: (grid) => cutAxes(grid, cell.periodic),
    finish: (grid) =>
      cutDiagonals(
        grid,
        cell.block(() => true),
      ),
  };
}
