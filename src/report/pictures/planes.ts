// Which plane of a grid a picture shows.
import { arrayOf, type GridFields } from '../../geometry/grid-fields.js';
import { porosityProfile, wholeBox } from '../../geometry/pore-image.js';
import { meanOf } from '../../linalg/vector.js';

/**
 * The number of the plane across an axis that is nearest to `wanted`, among those that have pores and cut at least as much
 * solid as the usual one does. If no plane has both pore and solid, it is the middle one.
 */
export function planeThroughGrains(grid: GridFields, normal: number, wanted = grid.shape[normal] >> 1): number {
  const { shape } = grid;
  const pore = arrayOf(grid, 'pore').values as Uint8Array;
  const profile = porosityProfile({ dimension: 3, shape, pore }, wholeBox(shape), normal);
  const cutting = [...profile.keys()].filter((plane) => profile[plane] > 0 && profile[plane] < 1);
  if (cutting.length === 0) return shape[normal] >> 1;
  const meanPorosity = meanOf(cutting.map((plane) => profile[plane])) + 1e-9;
  const planes = cutting.filter((plane) => profile[plane] <= meanPorosity);
  return planes.reduce((best, plane) => (Math.abs(plane - wanted) < Math.abs(best - wanted) ? plane : best));
}

/** The coordinate of a plane, which passes through the middles of its voxels. */
export const placeOfPlane = ({ origin, spacing }: GridFields, normal: number, plane: number): number =>
  origin[normal] + spacing[normal] * (plane + 0.5);
