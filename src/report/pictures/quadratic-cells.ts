// Places within the quadratic tetrahedra of sampled fields, and the values there.
import type { NamedArray } from '../../geometry/grid-fields.js';

export const NODES = 10;
/** The corners between which nodes 4 to 9 lie, in VTK's order. */
const [EDGE_STARTS, EDGE_ENDS] = [
  [0, 1, 0, 0, 1, 2],
  [1, 2, 2, 3, 3, 3],
];

/** A place by its barycentric coordinates, in the cell whose nodes stand from `first` on in the list of tetrahedra. */
export interface CellPlace {
  first: number;
  lambda: ArrayLike<number>;
}

/** λᵢ(2λᵢ − 1) at a corner, and 4λᵢλⱼ on an edge. */
function quadraticShape(node: number, lambda: ArrayLike<number>): number {
  if (node < 4) return lambda[node] * (2 * lambda[node] - 1);
  return 4 * lambda[EDGE_STARTS[node - 4]] * lambda[EDGE_ENDS[node - 4]];
}

/** The components of an array at a place. */
export function interpolate(
  tetrahedra: Int32Array,
  { components, values }: Omit<NamedArray, 'name'>,
  { first, lambda }: CellPlace,
): number[] {
  const sums = new Array<number>(components).fill(0);
  for (let node = 0; node < NODES; node++) {
    const weight = quadraticShape(node, lambda);
    for (let k = 0; k < components; k++) sums[k] += weight * values[components * tetrahedra[first + node] + k];
  }
  return sums;
}

/** The orders in which a path along the edges of a cube can take the three axes. */
const PATHS = ['012', '021', '102', '120', '201', '210'].map((axes) => [...axes].map(Number));

/** The divisions³ small tetrahedra of Freudenthal (1942), each as the barycentric coordinates of its corners. */
export function smallTetrahedra(divisions: number): number[][][] {
  const cubes = Array.from({ length: divisions ** 3 }, (_, k) =>
    [0, 1, 2].map((axis) => Math.floor(k / divisions ** axis) % divisions),
  );
  const all = cubes.flatMap((origin) =>
    PATHS.map((path) =>
      [0, 1, 2, 3].map((steps) => {
        const [a, b, c] = origin.map((start, axis) => (start + Number(path.indexOf(axis) < steps)) / divisions);
        return [1 - a, a - b, b - c, c];
      }),
    ),
  );
  return all.filter((corners) => corners.flat().every((coordinate) => coordinate >= 0));
}

/** Whether the middle of some edge lies off its chord by a notable part of the cell. */
export function isVisiblyCurved(points: Float64Array, tetrahedra: Int32Array, first: number): boolean {
  return EDGE_STARTS.some((start, edge) => {
    let [offset, length] = [0, 0];
    for (let axis = 0; axis < 3; axis++) {
      const [from, to, middle] = [start, EDGE_ENDS[edge], 4 + edge].map(
        (node) => points[3 * tetrahedra[first + node] + axis],
      );
      offset += Math.abs(middle - (from + to) / 2);
      length += Math.abs(to - from);
    }
    return offset > 1e-3 * length;
  });
}
