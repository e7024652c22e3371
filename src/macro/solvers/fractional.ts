// Fractional Sobolev norms on a curve, for polynomials that may jump between its edges (Holter, Kuchta and Mardal, 2020).
import type { Matrix } from 'ml-matrix';
import { denseAlgebra, eigenpairs } from '../../linalg/dense.js';

/** An edge's unknowns are the amplitudes of the Legendre polynomials from its first end to its second. */
export interface CurveEdge {
  ends: readonly number[];
  length: number;
}

/** ∫ u′v′ on the edges, and [u][v]/h at the vertices between them and at the ends where u is zero. */
function stiffnessOf(edges: readonly CurveEdge[], modes: number, isZeroAt: (vertex: number) => boolean): Matrix {
  const stiffness = denseAlgebra().Matrix.zeros(modes * edges.length, modes * edges.length);
  const add = (i: number, j: number, entry: number): void => void stiffness.set(i, j, stiffness.get(i, j) + entry);
  const orders = [...Array(modes).keys()];
  const meeting = new Map<number, { edge: number; sign: number }[]>();
  edges.forEach(({ ends, length }, edge) => {
    ends.forEach((vertex, end) => meeting.set(vertex, [...(meeting.get(vertex) ?? []), { edge, sign: 2 * end - 1 }]));
    for (const m of orders) {
      for (const n of orders.filter((order) => (order + m) % 2 === 0))
        add(modes * edge + m, modes * edge + n, (2 * Math.min(m, n) * (Math.min(m, n) + 1)) / length);
    }
  });
  meeting.forEach((sides, vertex) => {
    if (sides.length === 1 && !isZeroAt(vertex)) return;
    const step = sides.reduce((sum, { edge }) => sum + edges[edge].length, 0) / sides.length;
    const jump = sides.flatMap(({ edge, sign }, side) =>
      orders.map((n) => [modes * edge + n, (-1) ** side * sign ** n]),
    );
    for (const [i, a] of jump) for (const [j, b] of jump) add(i, j, (modes ** 2 * a * b) / step);
  });
  return stiffness;
}

const curveMasses = (edges: readonly CurveEdge[], modes: number): number[] =>
  edges.flatMap(({ length }) => Array.from({ length: modes }, (_, n) => length / (2 * n + 1)));

/** H(s) = (MU) Λˢ (MU)ᵀ, where (A + M/size²) U = M U Λ and UᵀMU = I. `size` is the length at which waves count as long. */
export function fractionalNorm(
  edges: readonly CurveEdge[],
  modes: number,
  { power, size, isZeroAt }: { power: number; size: number; isZeroAt: (vertex: number) => boolean },
): Matrix {
  const roots = curveMasses(edges, modes).map(Math.sqrt);
  const pairs = eigenpairs(stiffnessOf(edges, modes, isZeroAt).divRowVector(roots).divColumnVector(roots));
  const halves = pairs.map(({ value, vector }) =>
    vector.map((entry, k) => entry * roots[k] * (value + size ** -2) ** (power / 2)),
  );
  const half = new (denseAlgebra().Matrix)(halves);
  return half.transpose().mmul(half);
}
