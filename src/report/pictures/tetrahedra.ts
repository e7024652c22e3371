// Puts the fields of a 3D mesh on a grid, on which slices and streamlines are drawn.
import type { Triple } from '../../geometry/pore-image.js';
import { cross, difference, dot } from '../../linalg/vector.js';
import type { GridFields, NamedArray } from '../../geometry/grid-fields.js';
import { EDGE_ROUNDING, frameOf, pixelsFor } from './raster.js';
import { interpolate, isVisiblyCurved, NODES, smallTetrahedra } from './quadratic-cells.js';

export interface Voxelised {
  /** The grid, with the one array `pore`, which marks the voxels within the mesh. */
  grid: GridFields;
  /** Interpolates from the mesh's points to the centres of the voxels. */
  resample(array: NamedArray): NamedArray;
}

/** Visits the whole-numbered points of a grid within a tetrahedron, with their barycentric coordinates. */
function forEachWithin(corners: number[][], shape: Triple, visit: (voxel: number, weights: number[]) => void): void {
  const [a, b, c] = corners.slice(1).map((corner) => difference(corner, corners[0]));
  const normals = [cross(b, c), cross(c, a), cross(a, b)];
  const volume = dot(a, normals[0]);
  const spans = shape.map((_, axis) => corners.map((corner) => corner[axis]));
  const from = spans.map((span) => Math.max(0, Math.floor(Math.min(...span))));
  const to = spans.map((span, axis) => Math.min(shape[axis] - 1, Math.ceil(Math.max(...span))));
  const [offset, weights] = [3, 4].map((length) => new Array<number>(length).fill(0));
  for (let z = from[2]; z <= to[2]; z++) {
    for (let y = from[1]; y <= to[1]; y++) {
      for (let x = from[0]; x <= to[0]; x++) {
        offset[0] = x - corners[0][0];
        offset[1] = y - corners[0][1];
        offset[2] = z - corners[0][2];
        for (let k = 0; k < 3; k++) weights[k + 1] = dot(offset, normals[k]) / volume;
        weights[0] = 1 - weights[1] - weights[2] - weights[3];
        const least = Math.min(weights[0], weights[1], weights[2], weights[3]);
        if (least >= -EDGE_ROUNDING) visit(x + shape[0] * (y + shape[1] * z), weights);
      }
    }
  }
}

/** The straight parts in which a cell is drawn. */
const PARTS = { straight: smallTetrahedra(1), curved: smallTetrahedra(2) };

/** Quadratic tetrahedra on a grid with `longest` voxels along its longest side. */
export function voxelise(points: Float64Array, tetrahedra: Int32Array, longest: number): Voxelised {
  const { low, high } = frameOf({ points }, 3);
  // One layer would count as a flat picture.
  const shape = pixelsFor({ low, high }, longest).map((size) => Math.max(2, size)) as Triple;
  const spacing = shape.map((size, axis) => (high[axis] - low[axis]) / size) as Triple;
  const inVoxels = (point: number[]): number[] => spacing.map((edge, axis) => (point[axis] - low[axis]) / edge - 0.5);

  const pore = new Uint8Array(shape[0] * shape[1] * shape[2]);
  const firstNodes = new Int32Array(pore.length);
  const weights = new Float32Array(4 * pore.length);
  for (let first = 0; first < tetrahedra.length; first += NODES) {
    for (const part of isVisiblyCurved(points, tetrahedra, first) ? PARTS.curved : PARTS.straight) {
      const corners = part.map((lambda) =>
        interpolate(tetrahedra, { components: 3, values: points }, { first, lambda }),
      );
      forEachWithin(corners.map(inVoxels), shape, (voxel, found) => {
        pore[voxel] = 1;
        firstNodes[voxel] = first;
        for (let k = 0; k < 4; k++)
          weights[4 * voxel + k] = part.reduce((sum, own, corner) => sum + found[corner] * own[k], 0);
      });
    }
  }

  function resample(array: NamedArray): NamedArray {
    const { name, components } = array;
    const sums = new Float32Array(components * pore.length);
    for (let voxel = 0; voxel < pore.length; voxel++) {
      if (!pore[voxel]) continue;
      const place = { first: firstNodes[voxel], lambda: weights.subarray(4 * voxel, 4 * voxel + 4) };
      sums.set(interpolate(tetrahedra, array, place), components * voxel);
    }
    return { name, components, values: sums };
  }
  const data = [{ name: 'pore', components: 1, values: pore }];
  return { grid: { shape, spacing, origin: [...low] as Triple, data }, resample };
}
