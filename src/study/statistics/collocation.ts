import { upTo, binomial, combinations } from '../../base/combinations.js';
import { evenMeasure, type Distribution, type Measure } from '../sampling/distributions.js';
import { largestDifference, weightedMoments, type Design } from './design.js';
import { compositions } from '../../base/compositions.js';
import { orthonormalPolynomials } from '../sampling/orthonormal.js';
import { EigenvalueDecomposition, Matrix, solve } from 'ml-matrix';
import { legendre } from '../../fem/polynomials.js';
import { dot } from '../../linalg/vector.js';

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

export const RULES = ['gauss-legendre', 'gauss-patterson'] as const;
type RuleName = (typeof RULES)[number];
export const MAX_LEVEL = 12;

interface WeightedPoint {
  point: number[];
  weight: number;
}

/**
 * The rules of levels 1 … `level` for one input; level i is exact up to degree 2i − 1. An input that is not uniform
 * takes the Gauss rules of its own distribution.
 */
export function ruleSequence(distribution: Distribution, name: RuleName, level: number): Measure[] {
  if (name === 'gauss-patterson' && distribution.uniformOn) {
    const [low, high] = distribution.uniformOn;
    return upTo(level).map((i) => {
      const { nodes, weights } = pattersonRule(2 * i + 1);
      return { nodes: nodes.map((t) => (low + high) / 2 + (t * (high - low)) / 2), weights };
    });
  }
  const polynomials = orthonormalPolynomials(distribution.between(0, 1), level - 1);
  return upTo(level).map((i) => polynomials.gaussRule(i + 1));
}

/**
 * The sparse grid of Smolyak (1963) of level s in N inputs, which is exact up to total degree 2s − 1:
 *   Q = Σₗ (−1)^(s−1−l) C(N−1, s−1−l) Σ_{|i|=N+l} Q^i₁ ⊗ … ⊗ Q^iN,   l = max(0, s−N) … s−1.
 * Points that coincide are merged, under a key that is the same at every level. It stops once it has over `most`.
 */
export function sparseGrid(sequences: Measure[][], level: number, most = Infinity): Map<string, WeightedPoint> {
  const grid = new Map<string, WeightedPoint>();
  const inputs = sequences.length;
  for (let l = Math.max(0, level - inputs); l < level; l++) {
    const factor = (-1) ** (level - 1 - l) * binomial(inputs - 1, level - 1 - l);
    for (const levels of compositions(l, inputs)) {
      const rules = levels.map((i, input) => sequences[input][i]);
      for (const picks of combinations(rules.map(({ nodes }) => upTo(nodes.length)))) {
        const point = picks.map((pick, input) => rules[input].nodes[pick]);
        const weight = picks.reduce((product, pick, input) => product * rules[input].weights[pick], factor);
        const key = point.join();
        grid.set(key, { point, weight: weight + (grid.get(key)?.weight ?? 0) });
      }
      if (grid.size > most) return grid;
    }
  }
  return grid;
}

/**
 * The level below; and if some input has the same rule there, as Patterson's serve for several levels, also the highest
 * at which none has. Otherwise the error along that input's axis would cancel.
 */
function coarserLevels(sequences: Measure[][], level: number): number[] {
  const isCoarser = (i: number): boolean =>
    sequences.every((rules) => rules[i].nodes.length < rules[level - 1].nodes.length);
  return [...new Set([level - 1, upTo(level - 1).findLastIndex(isCoarser) + 1])];
}

/**
 * Stochastic collocation on a sparse grid (Yang, Li, He and Ming, 2021). Lower levels give the error estimate; their
 * points are nearly always among those of this level. With more than `most` points, the design is not complete.
 */
export function collocationDesign(inputs: Distribution[], rule: RuleName, level: number, most = Infinity): Design {
  const sequences = inputs.map((input) => ruleSequence(input, rule, level));
  const grids = [level, ...coarserLevels(sequences, level)].map((each) => sparseGrid(sequences, each, most));
  const all = [...new Map(grids.flatMap((grid) => [...grid]))];
  const weights = grids.map((grid) => all.map(([key]) => grid.get(key)?.weight ?? 0));
  return {
    points: all.map(([, { point }]) => point),
    allowsMissingRuns: false,
    summarise(values) {
      const [fine, ...coarser] = weights.map((each) => weightedMoments(values, each));
      const error = largestDifference(fine, coarser);
      if (fine.variance >= 0) return { ...fine, error };
      // Some weights are negative, so a grid that is too coarse can give a negative variance. That tells nothing.
      return { mean: fine.mean, variance: NaN, error: { mean: error.mean, variance: NaN } };
    },
  };
}
