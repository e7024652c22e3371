// The meshes and the norm of the papers.
import { invert } from '../../src/fem/cell-map.js';
import { simplexRule } from '../../src/fem/quadrature.js';
import { chordOf, coupledMesh } from '../../src/macro/meshes/coupled-mesh.js';
import { centroid, Mesh } from '../../src/mesh/mesh.js';

const permutations = (list: number[]): number[][] =>
  list.length === 0
    ? [[]]
    : list.flatMap((first, k) => permutations(list.toSpliced(k, 1)).map((rest) => [first, ...rest]));

/** The unit square or cube in n steps a side, cut around the rising diagonals. */
export function uniformMesh(problem, n: number, regionAt: (x: number[]) => string) {
  const axes = [...Array(problem.flowCase.dimension).keys()];
  const cells = Array.from({ length: n ** axes.length }, (_, box) =>
    permutations(axes).map((order) => {
      const places = [axes.map((axis) => Math.floor(box / n ** axis) % n)];
      for (const axis of order) places.push(places.at(-1).with(axis, places.at(-1)[axis] + 1));
      const vertices = places.map((place) => place.reduce((sum, index) => sum * (n + 1) + index, 0));
      const cell = {
        vertices,
        corners: places.map((place) => place.map((index) => index / n)),
        region: '',
        facetTags: [],
      };
      return { ...cell, region: regionAt(centroid(cell)) };
    }),
  );
  const [mesh, grid] = [new Mesh(axes.length, cells.flat()), problem.gridAt(n)];
  return coupledMesh(mesh, problem.flowCase.boundary.length, (facet) => {
    const { middle, normal } = chordOf(mesh, facet);
    const axis = normal.findIndex((entry) => Math.abs(entry) > 0.5);
    return grid.pieceAt(axis, Math.sign(normal[axis]), middle);
  });
}

export function l2Error({ mesh, cells }, region: string, ours: (x) => number[], exact: (x) => number[]): number {
  const { points, weights } = simplexRule(mesh.dimension, 5);
  let sum = 0;
  for (const cell of cells[region]) {
    const { corners } = mesh.cells[cell];
    const edges = Float64Array.from(
      corners.slice(1).flatMap((corner) => corner.map((x, axis) => x - corners[0][axis])),
    );
    const volume = Math.abs(invert(edges, 0, mesh.dimension, new Float64Array(9)));
    points.forEach((lambda, q) => {
      const x = corners[0].map((_, axis) => lambda.reduce((place, share, k) => place + share * corners[k][axis], 0));
      const wanted = exact(x);
      sum += weights[q] * volume * Math.hypot(...ours(x).map((part, k) => part - wanted[k])) ** 2;
    });
  }
  return Math.sqrt(sum);
}
