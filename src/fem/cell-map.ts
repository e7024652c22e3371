import { memo } from '../base/memo.js';
import type { Arc } from '../geometry/plane/curves.js';
import type { Cell } from '../mesh/mesh.js';
import { polynomials } from './elements.js';
import { legendre } from './polynomials.js';
import { simplexRule, type Barycentric } from './quadrature.js';

/** The quadrature that projects a curve onto the edge modes, for each degree. */
const edgeProjections = new Map<number, { places: number[]; weights: number[][] }>();

/**
 * The map from the reference simplex to a cell, at a fixed list of points. A curved edge adds its edge modes up to
 * `degree`, but at least 2, to the straight map, so the element is isoparametric.
 */
export class CellMap {
  /** Entry `axis + dimension × point`. */
  readonly positions: Float64Array;
  /** ∂xᵢ/∂ξₐ, at entry `i + dimension × (a + dimension × point)`. */
  readonly jacobians: Float64Array;
  private readonly dimension: number;
  private readonly degree: number;

  constructor(
    private readonly points: readonly Barycentric[],
    degree: number,
  ) {
    this.degree = Math.max(2, degree);
    this.dimension = points[0].length - 1;
    this.positions = new Float64Array(this.dimension * points.length);
    this.jacobians = new Float64Array(this.dimension ** 2 * points.length);
  }

  moveTo({ corners, arcs }: Cell): void {
    const { dimension, points, positions, jacobians } = this;
    for (let axis = 0; axis < dimension; axis++) {
      const origin = corners[0][axis];
      for (let point = 0; point < points.length; point++) positions[axis + dimension * point] = origin;
      for (let a = 0; a < dimension; a++) {
        const edge = corners[a + 1][axis] - origin;
        for (let point = 0; point < points.length; point++) {
          positions[axis + dimension * point] += edge * points[point][a + 1];
          jacobians[axis + dimension * (a + dimension * point)] = edge;
        }
      }
    }
    arcs?.forEach((arc, facet) => arc && this.bend(arc, facet));
  }

  /** In 2D, the outward unit normal of a facet at one of the points. */
  edgeNormal(point: number, facet: number): number[] {
    const inverse = new Float64Array(4);
    invert(this.jacobians, 4 * point, 2, inverse);
    const normal = [0, 2].map((row) => (facet > 0 ? -inverse[facet - 1 + row] : inverse[row] + inverse[row + 1]));
    return normal.map((entry) => entry / Math.hypot(...normal));
  }

  /** In 2D, the map's derivative along the edge from one vertex to another, at one of the points. */
  edgeTangent(point: number, [from, to]: readonly number[]): number[] {
    const towards = (vertex: number, axis: number): number =>
      vertex === 0 ? 0 : this.jacobians[4 * point + 2 * (vertex - 1) + axis];
    return [0, 1].map((axis) => towards(to, axis) - towards(from, axis));
  }

  private bend(arc: Arc, facet: number): void {
    const { points, positions, jacobians } = this;
    const element = polynomials(2, this.degree);
    const tables = element.tabulate(points);
    const modes = element.modes.length;
    const tableSize = modes * points.length;
    const amplitudes = this.amplitudesOf(arc);
    let next = 0;
    for (let mode = 0; mode < modes; mode++) {
      const { owner } = element.modes[mode];
      if (owner.length !== 2 || owner.includes(facet)) continue;
      const x = amplitudes[next++];
      const y = amplitudes[next++];
      for (let point = 0; point < points.length; point++) {
        const entry = mode + modes * point;
        positions[2 * point] += x * tables[entry];
        positions[2 * point + 1] += y * tables[entry];
        jacobians[4 * point] += x * tables[entry + tableSize];
        jacobians[4 * point + 1] += y * tables[entry + tableSize];
        jacobians[4 * point + 2] += x * tables[entry + 2 * tableSize];
        jacobians[4 * point + 3] += y * tables[entry + 2 * tableSize];
      }
    }
  }

  /**
   * The x and y amplitudes of each edge mode. On s ∈ [0, 1] the derivative of mode n is −n Pₙ(2s − 1), so they follow
   * from the Legendre series of the curve's tangent. The area that is then missed is of twice the order of the shape.
   */
  private amplitudesOf({ curve, from, to }: Arc): number[] {
    const { places, weights } = memo(edgeProjections, this.degree, () => this.prepareProjection());
    const tangents = places.map((s) => curve.tangent(from + s * (to - from)));
    const amplitudes: number[] = [];
    for (const modeWeights of weights) {
      let x = 0;
      let y = 0;
      for (let i = 0; i < places.length; i++) {
        x += modeWeights[i] * tangents[i][0];
        y += modeWeights[i] * tangents[i][1];
      }
      amplitudes.push(x * (to - from), y * (to - from));
    }
    return amplitudes;
  }

  private prepareProjection(): { places: number[]; weights: number[][] } {
    const rule = simplexRule(1, 2 * this.degree + 6);
    const places = rule.points.map(([, s]) => s);
    const series = places.map((s) => legendre(this.degree, 2 * s - 1));
    const orders = Array.from({ length: this.degree - 1 }, (_, k) => k + 1);
    const weights = orders.map((n) =>
      rule.weights.map((weight, i) => (-(2 * n + 1) / n) * weight * series[i][n].value),
    );
    return { places, weights };
  }
}

/** Column-major, as `CellMap` has it. */
export function writeStraightJacobian({ corners }: Cell, jacobian: Float64Array): void {
  const dimension = corners.length - 1;
  for (let a = 0; a < dimension; a++) {
    for (let i = 0; i < dimension; i++) jacobian[i + dimension * a] = corners[a + 1][i] - corners[0][i];
  }
}

/** Writes the inverse of the 2×2 or 3×3 matrix at `from` into `inverse`, both column-major. Returns the determinant. */
export function invert(matrices: Float64Array, from: number, dimension: number, inverse: Float64Array): number {
  if (dimension === 2) {
    const determinant = matrices[from] * matrices[from + 3] - matrices[from + 1] * matrices[from + 2];
    inverse[0] = matrices[from + 3] / determinant;
    inverse[1] = -matrices[from + 1] / determinant;
    inverse[2] = -matrices[from + 2] / determinant;
    inverse[3] = matrices[from] / determinant;
    return determinant;
  }
  const at = (i: number, j: number): number => matrices[from + (i % 3) + 3 * (j % 3)];
  const cofactor = (i: number, j: number): number =>
    at(i + 1, j + 1) * at(i + 2, j + 2) - at(i + 1, j + 2) * at(i + 2, j + 1);
  const determinant = at(0, 0) * cofactor(0, 0) + at(0, 1) * cofactor(0, 1) + at(0, 2) * cofactor(0, 2);
  for (let i = 0; i < 3; i++) for (let j = 0; j < 3; j++) inverse[j + 3 * i] = cofactor(i, j) / determinant;
  return determinant;
}
