// Conservation, measured from nothing but the velocity that a solution hands out.
import { simplexRule } from '../../src/fem/quadrature.js';
import { cross, minus } from '../../src/geometry/plane/point.js';
import { dot, total } from '../../src/linalg/vector.js';
import { chordOf } from '../../src/macro/meshes/coupled-mesh.js';

const LINE = simplexRule(1, 9);
const AREA = simplexRule(2, 12);
/** Triangles inside a cell, placed so that no symmetry hides a divergence. */
const PATCHES = [0, 1, 2].map((turn) =>
  [
    [0.7, 0.1, 0.2],
    [0.2, 0.6, 0.2],
    [0.4, 0.15, 0.45],
  ].map((lambda) => lambda.map((_, k) => lambda[(k + turn) % 3])),
);

export const pointIn = (corners, lambda) => [0, 1].map((axis) => total(corners.map((at, k) => lambda[k] * at[axis])));
export const areaOf = ([a, b, c]) => cross(minus(b, a), minus(c, a)) / 2;
export const meanOver = (corners, f) =>
  2 * total(AREA.points.map((lambda, q) => AREA.weights[q] * f(pointIn(corners, lambda))));

/** The mean divergence over a triangle, from the flux across its sides. */
export function divergenceOver(corners, velocityAt): number {
  const fluxes = corners.flatMap((from, k) => {
    const to = corners[(k + 1) % 3];
    return LINE.points.map((s, q) => LINE.weights[q] * cross(velocityAt(pointIn([from, to], s)), minus(to, from)));
  });
  return total(fluxes) / areaOf(corners);
}

/** The largest divergence, in regions that have no source. */
export function largestDivergence({ at, problem, method }, regions = ['fluid', 'bed']): number {
  const cells = problem.meshAt(method.resolution).mesh.cells.filter(({ region }) => regions.includes(region));
  const divergences = cells.flatMap(({ corners, region }) =>
    PATCHES.map((patch) =>
      divergenceOver(
        patch.map((lambda) => pointIn(corners, lambda)),
        (x) => at(x, region).velocity,
      ),
    ),
  );
  return Math.max(...divergences.map(Math.abs));
}

/** The largest difference between a straight cell's outflow and its source, over its area. */
export function largestImbalance({ at, problem, method }): number {
  const defects = problem.meshAt(method.resolution).mesh.cells.map(({ corners, region }) => {
    const inside = corners.map((_, k) => pointIn(corners, [1e-14, 1e-14, 1e-14].with(k, 1 - 2e-14)));
    const source = problem.flow.loads[region].source ?? (() => 0);
    return divergenceOver(inside, (x) => at(x, region).velocity) - meanOver(corners, source);
  });
  return Math.max(...defects.map(Math.abs));
}

/** The largest jump of v·n across a straight edge, the interface included. */
export function largestJump({ at, problem, method }): number {
  const { mesh } = problem.meshAt(method.resolution);
  const jumps = mesh.interiorFacets().flatMap((sides) =>
    [0.13, 0.5, 0.71].map((s) => {
      const outflows = sides.map((facet) => {
        const { corners, region } = mesh.cells[facet.cell];
        const x = pointIn(corners, [1 - s - 1e-13, s].toSpliced(facet.index, 0, 1e-13));
        return dot(at(x, region).velocity, chordOf(mesh, facet).normal);
      });
      return Math.abs(total(outflows));
    }),
  );
  return Math.max(...jumps);
}
