// Elements for unknowns that live on the mesh's skeleton. They mean nothing inside a cell: integrate them over facets.
import { memoised } from '../base/memo.js';
import { subSimplices } from '../mesh/mesh.js';
import { modesOf, polynomials, type Element } from './elements.js';
import { legendre } from './polynomials.js';
import type { Barycentric } from './quadrature.js';

/** The traces of continuous polynomials. */
export function continuousTraces(dimension: number, degree: number): Element {
  return modesOf(polynomials(dimension, degree), ({ owner }) => owner.length <= dimension);
}

/**
 * Legendre polynomials on each edge of a triangle, and zero on its other edges. The three constants come first.
 * Of a gradient, only the part along the edge has a meaning.
 */
export function edgePolynomials(degree: number): Element {
  const edges = subSimplices(2, 1);
  const orders = [...Array(degree + 1).keys()];
  const modes = orders.flatMap((order) => edges.map((owner, place) => ({ owner, place, order })));
  function tabulate(points: readonly Barycentric[]): Float64Array {
    const tableSize = modes.length * points.length;
    const tables = new Float64Array(3 * tableSize);
    points.forEach((lambda, point) => {
      modes.forEach(({ owner: [from, to], order }, mode) => {
        if (lambda[3 - from - to] !== 0) return;
        const { value, byX } = legendre(order, lambda[to] - lambda[from])[order];
        const slopeBy = (vertex: number): number => byX * (Number(vertex === to) - Number(vertex === from));
        const entry = mode + modes.length * point;
        tables[entry] = value;
        for (const vertex of [1, 2]) tables[entry + vertex * tableSize] = slopeBy(vertex) - slopeBy(0);
      });
    });
    return tables;
  }
  return { degree, modes, tabulate };
}

/** Crouzeix and Raviart (1973): the linear function on a triangle that has a given mean on each edge. */
export const CROUZEIX_RAVIART: Element = {
  degree: 1,
  modes: subSimplices(2, 1).map((owner, place) => ({ owner, place })),
  tabulate: memoised((points) =>
    Float64Array.from([
      ...points.flatMap(([a, b, c]) => [1 - 2 * c, 1 - 2 * b, 1 - 2 * a]),
      ...points.flatMap(() => [0, -2, 2]),
      ...points.flatMap(() => [-2, 0, 2]),
    ]),
  ),
};
