import { EigenvalueDecomposition, Matrix, solve } from 'ml-matrix';
import { legendre } from '../../fem/polynomials.js';
import { dot } from '../../linalg/vector.js';
import { upTo } from './combinations.js';
import { evenMeasure, type Measure } from './distributions.js';

const P = (degree: number, x: number): number => legendre(degree, x)[degree].value;

/**
 * n nodes gain n + 1 more: the roots of the polynomial of that degree which is orthogonal to all lower ones under the
 * weight Π (x − node). They are the eigenvalues of the product with x, in that inner product.
 */
function extended(nodes: number[]): number[] {
  const { nodes: points, weights } = evenMeasure([-1, 1]);
  const signed = points.map((x, k) => nodes.reduce((product, node) => product * (x - node), weights[k]));
  const degrees = upTo(nodes.length + 1);
  const products = (i: number, j: number, power: number): number[] => points.map((x) => x ** power * P(i, x) * P(j, x));
  const [plain, timesX] = [0, 1].map(
    (power) => new Matrix(degrees.map((i) => degrees.map((j) => dot(signed, products(i, j, power))))),
  );
  return [...nodes, ...new EigenvalueDecomposition(solve(plain, timesX)).realEigenvalues];
}

/** The smallest of the nested rules of Patterson (1968) on [−1, 1] that is exact up to `degree`, at most 23. */
export function pattersonRule(degree: number): Measure {
  let nodes = [0];
  while ((nodes.length === 1 ? 1 : (3 * nodes.length + 1) / 2) < degree) nodes = extended(nodes);
  const values = new Matrix(nodes.map((_, k) => nodes.map((x) => P(k, x))));
  return { nodes, weights: solve(values, Matrix.eye(nodes.length, 1)).to1DArray() };
}
