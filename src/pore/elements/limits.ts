import { option } from '../../base/option-names.js';
import { grainCount } from '../bed.js';
import { hasWholeCells, type PoreCase } from '../pore-case.js';

const MAX_GRAINS = 5000;

/** Why elements cannot take a case, as key, cause and hint. Undefined if they can. */
export function elementsObstacle(flow: PoreCase): string | undefined {
  const { bed, domain } = flow;
  if (!bed) return undefined;
  if (bed.grains.kind !== 'shapes')
    return `bed.cell: elements need a cell of 2D shapes. Give one, or for an image take ${option('method', 'lbm')}.`;
  const count = grainCount(bed, domain.bounds);
  if (count > MAX_GRAINS)
    return `bed.scale: the bed has ${count} grains, and elements take at most ${MAX_GRAINS}. Raise the scale.`;
  if (!hasWholeCells(flow)) return "bed.scale: the domain's period is not a whole number of cells. Change one of them.";
  return undefined;
}
