import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { dot } from '../../linalg/vector.js';
import { upTo } from '../../base/combinations.js';
import type { Measure } from './distributions.js';

/** The polynomials that are orthonormal under a measure, from degree 0 up. */
export interface Polynomials {
  at(x: number): number[];
  /** The Gauss rule, with up to one point more than the highest degree. */
  gaussRule(points: number): Measure;
}

/**
 * Finds the recurrence  bₖ₊₁ ψₖ₊₁ = (t − aₖ) ψₖ − bₖ ψₖ₋₁  in the centred and scaled variable t, by Lanczos's method.
 * These are the polynomials of arbitrary chaos (Oladyshkin and Nowak, 2012), without their ill-conditioned moment
 * matrix. The measure needs more different nodes than `degree`.
 */
export function orthonormalPolynomials({ nodes, weights }: Measure, degree: number): Polynomials {
  const centre = dot(nodes, weights);
  const squares = nodes.map((x) => (x - centre) ** 2);
  const scale = Math.sqrt(dot(squares, weights)) || 1;
  const [a, b, vectors] = [[] as number[], [0], [weights.map(Math.sqrt)]];
  for (let k = 0; k <= degree; k++) {
    let next = vectors[k].map((entry, i) => (entry * (nodes[i] - centre)) / scale);
    a.push(dot(next, vectors[k]));
    if (k === degree) break;
    // Twice, to remove what rounding leaves.
    for (const earlier of [...vectors, ...vectors]) {
      const overlap = dot(next, earlier);
      next = next.map((entry, i) => entry - overlap * earlier[i]);
    }
    b.push(Math.sqrt(dot(next, next)));
    vectors.push(next.map((entry) => entry / b[k + 1]));
  }

  return {
    at(x) {
      const [t, values] = [(x - centre) / scale, [1]];
      for (let k = 0; k < degree; k++) values.push(((t - a[k]) * values[k] - b[k] * (values[k - 1] ?? 0)) / b[k + 1]);
      return values;
    },
    // Golub and Welsch (1969).
    gaussRule(points) {
      const entry = (i: number, j: number): number => (i === j ? a[i] : Math.abs(i - j) === 1 ? b[Math.max(i, j)] : 0);
      const jacobi = new Matrix(upTo(points).map((i) => upTo(points).map((j) => entry(i, j))));
      const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(jacobi, { assumeSymmetric: true });
      return {
        // The middle node of every symmetric rule is the same number, so that rules can share it.
        nodes: realEigenvalues
          .map((t) => (Math.abs(t) < 1e-11 ? centre : centre + scale * t))
          .map(withoutRounding(scale)),
        weights: eigenvectorMatrix.getRow(0).map((first) => first * first),
      };
    },
  };
}

/** Rounds away what is below 1e-14 of `scale`, so that the middle of [−1, 1] is 0. */
function withoutRounding(scale: number): (x: number) => number {
  return (x) => (Math.abs(x) < 1e-14 * scale ? 0 : Number(x.toPrecision(15)));
}
