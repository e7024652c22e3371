// The axes of an array that is indexed [z, y, x], or in 2D [row, column].
import type { Triple } from '../../geometry/pore-image.js';
import { shapeOf, unsupported } from './source.js';

export interface ArrayAxes {
  shape: Triple;
  storedAxes: Triple;
  /** The sizes in the order stored, fastest first. */
  storedShape: Triple;
}

/** Without the axes of length one, such as those of a single channel or a single time. */
export const withoutUnitAxes = (sizes: number[]): number[] => sizes.filter((size) => size !== 1);

/** In a column-major array, as Fortran and MATLAB store one, the first index is the fastest. */
export function arrayAxes(sizes: number[], isColumnMajor: boolean): ArrayAxes {
  if (sizes.length !== 2 && sizes.length !== 3) throw unsupported(`an array of shape (${sizes.join(', ')})`);
  const shape = shapeOf(sizes.toReversed(), 'the shape');
  if (!isColumnMajor) return { shape, storedAxes: [0, 1, 2], storedShape: shape };
  return { shape, storedAxes: sizes.length === 2 ? [1, 0, 2] : [2, 1, 0], storedShape: shapeOf(sizes, 'the shape') };
}

/** The axes of a file that says which axis of the image each stored one is. Both lists start with the fastest. */
export function namedAxes(storedShape: Triple, storedAxes: Triple): ArrayAxes {
  return { shape: [0, 1, 2].map((axis) => storedShape[storedAxes.indexOf(axis)]) as Triple, storedAxes, storedShape };
}

/** MATLAB's users often count rows, columns and slices instead, so the order that was taken is said. */
export function matlabWarnings(name: string, [nx, ny, nz]: Triple): string[] {
  if (nz === 1) return [];
  return [
    `The MATLAB array of ${nz} × ${ny} × ${nx} is taken as ${name}(z, y, x), as NumPy would index it. ` +
      `If it is ${name}(row, column, slice), its slices lie along x here.`,
  ];
}
