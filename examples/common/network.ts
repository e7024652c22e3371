// Linear elements on a network of lines, and the operator Π that takes a field of the bulk to it.
import { CholeskyDecomposition, inverse, Matrix } from 'ml-matrix';
import { locator } from '../../src/fem/evaluate.js';
import { simplexRule } from '../../src/fem/quadrature.js';
import type { Field } from '../../src/fem/space.js';
import { unreachable } from '../../src/base/errors.js';
import { memo } from '../../src/base/memo.js';
import { eigenpairs } from '../../src/linalg/dense.js';
import { tangentsOf } from '../../src/mesh/mesh.js';
import type { Point } from './unit-mesh.js';

export interface Network {
  nodes: Point[];
  edges: number[][];
  mass: Matrix;
  /** Of −Δ along the lines. */
  stiffness: Matrix;
}

/** The radius of the vessels in 3D, and the number of points on a circle around one. */
const CIRCLE = { radius: 0.02, points: 12 };

const between = (from: Point, to: Point, share: number): number[] => from.map((x, axis) => x + share * (to[axis] - x));
const lengthOf = (from: Point, to: Point): number => Math.hypot(...from.map((x, axis) => to[axis] - x));

/** Cuts straight branches into the edges of a mesh with n steps a side. */
export function networkOf(branches: Point[][], n: number): Network {
  const nodes: Point[] = [];
  const numbers = new Map<string, number>();
  const numberOf = (point: Point): number =>
    memo(numbers, String(point.map((x) => Math.round(x * n))), () => nodes.push(point) - 1);
  const edges = branches.flatMap(([from, to]) => {
    const count = Math.round(n * Math.max(...from.map((x, axis) => Math.abs(to[axis] - x))));
    return Array.from({ length: count }, (_, k) => [k, k + 1].map((end) => numberOf(between(from, to, end / count))));
  });
  const [mass, stiffness] = [0, 1].map(() => Matrix.zeros(nodes.length, nodes.length));
  for (const edge of edges) {
    const h = lengthOf(nodes[edge[0]], nodes[edge[1]]);
    for (const i of edge) {
      for (const j of edge) {
        mass.set(i, j, mass.get(i, j) + (i === j ? h / 3 : h / 6));
        stiffness.set(i, j, stiffness.get(i, j) + (i === j ? 1 : -1) / h);
      }
    }
  }
  return { nodes, edges, mass, stiffness };
}

/** (A + M) U = M U Λ and UᵀMU = I. Returns the function that gives U f(Λ) Uᵀ. */
export function spectrumOf({ mass, stiffness }: Network): (f: (eigenvalue: number) => number) => Matrix {
  const root = inverse(new CholeskyDecomposition(mass).lowerTriangularMatrix);
  const pairs = eigenpairs(root.mmul(stiffness).mmul(root.transpose()));
  const modes = new Matrix(pairs.map(({ vector }) => vector)).mmul(root);
  return (f) => modes.transpose().mmul(modes.clone().mulColumnVector(pairs.map(({ value }) => f(value + 1))));
}

/** In 2D Π is the trace. In 3D it is the mean over a circle around the line. */
function pointsAround(centre: number[], from: Point, to: Point): number[][] {
  if (centre.length === 2) return [centre];
  const [first, second] = tangentsOf(from.map((x, axis) => (to[axis] - x) / lengthOf(from, to)));
  return Array.from({ length: CIRCLE.points }, (_, k) => {
    const angle = (2 * Math.PI * k) / CIRCLE.points;
    return centre.map(
      (x, axis) => x + CIRCLE.radius * (Math.cos(angle) * first[axis] + Math.sin(angle) * second[axis]),
    );
  });
}

/** The entries of ∫ (Π u) μ over the network, for a linear field u. They may repeat. */
export function couplingOf({ nodes, edges }: Network, bulk: Field): { node: number; unknown: number; entry: number }[] {
  const locate = locator(bulk.mesh, 1);
  const rule = simplexRule(1, 2);
  return edges.flatMap((edge) => {
    const [from, to] = edge.map((node) => nodes[node]);
    return rule.points.flatMap((shares, q) =>
      pointsAround(between(from, to, shares[1]), from, to).flatMap((point, _, { length }) => {
        const { cell, points } = locate(point, 'bed') ?? unreachable('a vessel leaves the domain');
        const weight = (rule.weights[q] * lengthOf(from, to)) / length;
        return edge.flatMap((node, end) =>
          points[0].map((hat, k) => ({ node, unknown: bulk.unknown(cell, k), entry: weight * shares[end] * hat })),
        );
      }),
    );
  });
}
