// Conservation, measured from nothing but the velocity that a solution hands out.
import { simplexRule } from '../../src/fem/quadrature.js';
import { cross, distance, minus } from '../../src/geometry/plane/point.js';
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

/** A triangle's outflow less what sources and exchange give it, over its area; and the same of a bed's matrix. */
function imbalancesOver({ at, problem: { flowCase: flow, loads, bed } }, corners, region): number[] {
  const sourceOf = ({ source }) => (source ? meanOver(corners, source) : 0);
  const own = divergenceOver(corners, (x) => at(x, region).velocity) - sourceOf(loads[region]);
  const rock = region === 'bed' && bed.matrix;
  if (!rock) return [own];
  const exchange = meanOver(corners, (x) => {
    const { pressure, matrix } = at(x, region);
    return (rock.shapeFactor * rock.permeability(x) * (matrix.pressure - pressure)) / flow.fluid.viscosity;
  });
  return [own - exchange, divergenceOver(corners, (x) => at(x, region).matrix.velocity) - sourceOf(rock) + exchange];
}

function largestOver(solution, patches, regions): number {
  const { cells } = solution.problem.meshAt(solution.method.resolution).mesh;
  const imbalances = cells
    .filter(({ region }) => regions.includes(region))
    .flatMap(({ corners, region }) =>
      patches.flatMap((patch) =>
        imbalancesOver(
          solution,
          patch.map((lambda) => pointIn(corners, lambda)),
          region,
        ),
      ),
    );
  return Math.max(...imbalances.map(Math.abs));
}

/** The largest imbalance within the cells, for regions that have no source. */
export const largestDivergence = (solution, regions = ['fluid', 'bed']) => largestOver(solution, PATCHES, regions);

/** The largest imbalance of a whole straight cell. */
export function largestImbalance(solution): number {
  const justInside = [0, 1, 2].map((k) => [1e-14, 1e-14, 1e-14].with(k, 1 - 2e-14));
  return largestOver(solution, [justInside], ['fluid', 'bed']);
}

/** The flux out through some straight facets. */
export function fluxThrough(mesh, facets, velocityAt): number {
  const fluxes = facets.flatMap((facet) => {
    const { corners } = mesh.cells[facet.cell];
    const [length, { normal }] = [distance(...corners.toSpliced(facet.index, 1)), chordOf(mesh, facet)];
    const pointAt = (s) => pointIn(corners, s.toSpliced(facet.index, 0, 0));
    return LINE.points.map((s, q) => LINE.weights[q] * length * dot(velocityAt(pointAt(s)), normal));
  });
  return total(fluxes);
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
