// Puts the fields of a 3D mesh on a grid, on which slices and streamlines are drawn.
import type { Triple } from '../../geometry/pore-image.js';
import { cross, dot } from '../../linalg/vector.js';
import type { GridFields, NamedArray } from '../../geometry/grid-fields.js';
import { EDGE_ROUNDING, frameOf, pixelsFor } from './raster.js';

const NODES = 10;
/** The corners between which nodes 4 to 9 lie, in VTK's order. */
const [EDGE_STARTS, EDGE_ENDS] = [
  [0, 1, 0, 0, 1, 2],
  [1, 2, 2, 3, 3, 3],
];

export interface Voxelised {
  /** The grid, with the one array `pore`, which marks the voxels within the mesh. */
  grid: GridFields;
  /** Interpolates from the mesh's points to the centres of the voxels. */
  resample(array: NamedArray): NamedArray;
}

const minus = (a: number[], b: number[]): number[] => a.map((x, axis) => x - b[axis]);

/** Visits the whole-numbered points of a grid within a tetrahedron, with their barycentric coordinates. */
function forEachWithin(corners: number[][], shape: Triple, visit: (voxel: number, weights: number[]) => void): void {
  const [a, b, c] = corners.slice(1).map((corner) => minus(corner, corners[0]));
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

/** λᵢ(2λᵢ − 1) at a corner, and 4λᵢλⱼ on an edge. The four λ stand from `first` on. */
function quadraticShape(node: number, weights: Float32Array, first: number): number {
  if (node < 4) return weights[first + node] * (2 * weights[first + node] - 1);
  return 4 * weights[first + EDGE_STARTS[node - 4]] * weights[first + EDGE_ENDS[node - 4]];
}

/** Quadratic tetrahedra with straight edges, on a grid with `longest` voxels along its longest side. */
export function voxelise(points: Float64Array, tetrahedra: Int32Array, longest: number): Voxelised {
  const { low, high } = frameOf({ points }, 3);
  // One layer would count as a flat picture.
  const shape = pixelsFor({ low, high }, longest).map((size) => Math.max(2, size)) as Triple;
  const spacing = shape.map((size, axis) => (high[axis] - low[axis]) / size) as Triple;
  const inVoxels = (point: number): number[] =>
    spacing.map((edge, axis) => (points[3 * point + axis] - low[axis]) / edge - 0.5);

  const pore = new Uint8Array(shape[0] * shape[1] * shape[2]);
  const firstNodes = new Int32Array(pore.length);
  const weights = new Float32Array(4 * pore.length);
  for (let first = 0; first < tetrahedra.length; first += NODES) {
    forEachWithin(Array.from(tetrahedra.subarray(first, first + 4), inVoxels), shape, (voxel, found) => {
      pore[voxel] = 1;
      firstNodes[voxel] = first;
      weights.set(found, 4 * voxel);
    });
  }

  function resample({ name, components, values }: NamedArray): NamedArray {
    const sums = new Float32Array(components * pore.length);
    for (let voxel = 0; voxel < pore.length; voxel++) {
      for (let node = 0; pore[voxel] && node < NODES; node++) {
        const weight = quadraticShape(node, weights, 4 * voxel);
        const point = tetrahedra[firstNodes[voxel] + node];
        for (let k = 0; k < components; k++) sums[components * voxel + k] += weight * values[components * point + k];
      }
    }
    return { name, components, values: sums };
  }
  const data = [{ name: 'pore', components: 1, values: pore }];
  return { grid: { shape, spacing, origin: [...low] as Triple, data }, resample };
}
