import { PORE } from '../../geometry/clusters.js';
import type { PoreImage, Triple } from '../../geometry/pore-image.js';
import { total } from '../../linalg/vector.js';
import type { Morphology } from '../more-coefficients.js';
import { poreSizesOf } from './pore-sizes.js';
import { OUTSIDE, wallAreaOf } from './voxel-surface.js';

interface ImageSetting {
  /** Those of a voxel, if they differ. */
  edges?: Triple;
  /** 1 for each voxel of a sample that does not fill its image. Its outline is no wall of the material. */
  inside?: Uint8Array;
  isPeriodic: boolean;
}

/** For each axis, the voxels with this mark in each plane across it. */
function countsByPlane(marks: Uint8Array, [nx, ny, nz]: Triple, mark: number): Float64Array[] {
  const [alongX, alongY, alongZ] = [nx, ny, nz].map((size) => new Float64Array(size));
  for (let row = 0; row < ny * nz; row++) {
    let inRow = 0;
    for (let x = 0, voxel = row * nx; x < nx; x++, voxel++) {
      if (marks[voxel] !== mark) continue;
      alongX[x]++;
      inRow++;
    }
    alongY[row % ny] += inRow;
    alongZ[Math.floor(row / ny)] += inRow;
  }
  return [alongX, alongY, alongZ];
}

export function imageMorphology(
  { dimension, shape, pore }: PoreImage,
  { edges = [1, 1, 1], inside, isPeriodic }: ImageSetting,
): Morphology {
  const marks = inside ? pore.map((isPore, voxel) => isPore || (inside[voxel] ? 0 : OUTSIDE)) : pore;
  const grid = {
    dimension,
    shape,
    marks,
    edges: [0, 1, 2].map((axis) => (axis < dimension ? edges[axis] : 1)),
    isPeriodic,
  };
  const pores = countsByPlane(marks, shape, PORE);
  const outside = inside && countsByPlane(marks, shape, OUTSIDE);
  const volume = marks.length - total(outside?.[0] ?? []);
  const poreVolume = total(pores[0]);
  const area = wallAreaOf(grid, Math.min(poreVolume, volume - poreVolume));
  const profileAlong = (axis: number): number[] =>
    [...pores[axis]].map(
      (count, plane) => count && count / (marks.length / shape[axis] - (outside?.[axis][plane] ?? 0)),
    );
  return {
    specificSurface: { value: area.value / volume, error: area.error / volume },
    poreSizes: poreSizesOf(grid, area.value / poreVolume),
    porosityProfiles: [0, 1, 2].slice(0, dimension).map(profileAlong),
  };
}
