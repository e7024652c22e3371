// The normal of a surface of a tetrahedral mesh, carried along its normal lines into the space beside it.
import { CellMap } from '../../fem/cell-map.js';
import { nearestAmong } from '../../geometry/nearest.js';
import {
  added,
  applied,
  determinant,
  identity,
  inverse,
  multiplied,
  transpose,
  type Matrix,
} from '../../linalg/small-matrix.js';
import { difference, dot, normalised } from '../../linalg/vector.js';
import { tangentsOf, type Facet, type Mesh } from '../../mesh/mesh.js';

/** Some faces, whose normals point out of their cells. */
export interface Surface {
  mesh: Mesh;
  facets: readonly Facet[];
}

/** A face, to second order about its middle. */
interface Patch {
  middle: number[];
  normal: number[];
  tangents: Matrix;
  /** The shape operator W: the normal leans by W s at the place s on the tangents. */
  curvature: Matrix;
}

/** For each face of the reference cell, its middle and then its corners. */
const PLACES = [0, 1, 2, 3].map((index) =>
  [[1, 1, 1].map((one) => one / 3), ...identity(3)].map((place) => place.toSpliced(index, 0, 0)),
);

/** Nearer to a centre of curvature than this, by det(I + dW), the normal lines cross and the middle's normal stands. */
const NEAR_FOCUS = 0.01;

function patchOf(mesh: Mesh, { cell, index }: Facet): Patch {
  const map = new CellMap(PLACES[index], 2);
  map.moveTo(mesh.cells[cell]);
  const [middle, ...corners] = PLACES[index].map((_, q) => [...map.positions.subarray(3 * q, 3 * q + 3)]);
  const [normal, ...leaning] = PLACES[index].map((_, q) => map.normal(q, index));
  const tangents = tangentsOf(normal);
  const [steps, leans] = [corners, leaning].map(([first, ...others]) =>
    transpose(others.map((other) => applied(tangents, difference(other, first)))),
  );
  return { middle, normal, tangents, curvature: multiplied(leans, inverse(steps)) };
}

/** Returns a function that gives the normal at the point of the faces that is nearest to a place. */
export function nearestNormals(mesh: Mesh, facets: readonly Facet[]): (place: ArrayLike<number>) => number[] {
  const patches = facets.map((facet) => patchOf(mesh, facet));
  const nearest = nearestAmong(patches.map(({ middle }) => middle));
  return (place) => {
    const { middle, normal, tangents, curvature } = patches[nearest(place).index];
    const offset = middle.map((start, axis) => place[axis] - start);
    // At the height d, the normal line from s has reached (I + dW) s.
    const spread = added(identity(2), curvature, dot(offset, normal));
    if (determinant(spread) < NEAR_FOCUS) return normal;
    const lean = applied(curvature, applied(inverse(spread), applied(tangents, offset)));
    return normalised(normal.map((entry, axis) => entry + lean[0] * tangents[0][axis] + lean[1] * tangents[1][axis]));
  };
}
