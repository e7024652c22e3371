import { type GridValues, entryAt, mapEntries } from '../../../offline/voxel/grid-tensors.js';
import { plus, times, ZERO, type GridValue } from '../../../offline/voxel/grid-value.js';

/** The lattices in one estimate. Two would do, but walls fall differently on each, and two can agree by chance. */
export const COMPARED_LATTICES = 4;
/** Fitted on cells with known answers. Between smooth walls, errors of second and third order can cancel for a while. */
const [SMOOTH_MARGIN, EDGED_MARGIN] = [3, 1.5];
/** K goes at most as a throat's width cubed over its length, so a strain changes it by up to this many times as much. */
const STRAIN_FACTOR = 4;

/** K on one lattice. `strain` is how far its voxels are from cubes. */
export interface LatticeResult {
  spacing: number;
  strain: number;
  values: GridValues;
}

/**
 * K for a vanishing voxel. Between smooth walls that is Richardson's extrapolation, from a lattice about half as fine;
 * sharp edges lower the order to about 1, and scatter the values too much for it. The error given is that of the
 * finest lattice itself, by the worst of its comparisons with the others.
 */
export function limitOf(results: LatticeResult[], hasEdges: boolean): GridValues {
  const [fine, ...coarser] = results.slice(-COMPARED_LATTICES).reverse();
  const weightOf = ({ spacing }: LatticeResult): number => 1 / ((spacing / fine.spacing) ** (hasEdges ? 1 : 2) - 1);
  const diagonal = (axis: number): number => fine.values.permeability?.[axis][axis]?.value ?? 0;
  return mapEntries(fine.values, (K, place) => {
    const corrections = coarser.map((other): GridValue =>
      times(plus(K, times(entryAt(other.values, place) ?? ZERO, -1)), weightOf(other)),
    );
    const scatter = Math.max(...corrections.map(({ value }) => Math.abs(value)));
    const strain = STRAIN_FACTOR * fine.strain * Math.sqrt(Math.abs(diagonal(place.row) * diagonal(place.column)));
    return {
      ...(hasEdges ? K : plus(K, corrections[1])),
      grid: (hasEdges ? EDGED_MARGIN : SMOOTH_MARGIN) * scatter + 2 * strain,
    };
  });
}
