// The error of solving a scan in blocks, and joining their permeabilities by Darcy's law.
import { meanOf } from '../../linalg/vector.js';

/**
 * The logarithm of K moves by at most about these multiples of the blocks' scatter, and of the throats' width over the
 * blocks' edge. The first stands for paths that wind between blocks, and the second for the blocks' sides. They envelop
 * overlapping spheres and discs at porosities from 0.15 to 0.8; `npm run verify -- scan-blocks` tries them on others.
 */
const WEIGHTS = { scatter: 0.4, mirrorSides: 0.5, sealedSides: 3 };
/** A greater scatter comes from a few open blocks, and adds nothing. */
const MOST_SCATTER = 1;

/** The standard deviation over the mean. */
function scatterOf(values: Float64Array): number {
  const mean = meanOf(values);
  return Math.sqrt((meanOf(values.map((value) => (value / mean - 1) ** 2)) * values.length) / (values.length - 1)) || 0;
}

/** An estimate of the relative error, from each block's K along each axis. */
export function cutError(permeability: Float64Array[], throatsOverEdge: number, hasMirrorSides: boolean): number {
  if (permeability[0].length === 1) return 0;
  const scatter = Math.sqrt(meanOf(permeability.map((values) => scatterOf(values) ** 2)));
  const sides = (hasMirrorSides ? WEIGHTS.mirrorSides : WEIGHTS.sealedSides) * Math.min(throatsOverEdge, 1);
  return Math.expm1(WEIGHTS.scatter * Math.min(scatter, MOST_SCATTER) + sides);
}
