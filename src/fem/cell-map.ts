import { memo } from '../base/memo.js';
import type { Arc } from '../geometry/plane/curves.js';
import { cross, dot, normalised } from '../linalg/vector.js';
import { TETRAHEDRON_EDGES, type Cell } from '../mesh/mesh.js';
import { polynomials } from './elements.js';
import { legendre } from './polynomials.js';
import { simplexRule, type Barycentric } from './quadrature.js';

/** The quadrature that projects a curve onto the edge modes, for each degree. */
const edgeProjections = new Map<number, { places: number[]; weights: number[][] }>();

/**
 * The map from the reference simplex to a cell, at a fixed list of points. A curved edge adds its edge modes up to
 * `degree`, but at least 2, to the straight map, so the element is isoparametric. A curved tetrahedron is quadratic.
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

  moveTo({ corners, arcs, bulges }: Cell): void {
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
    bulges?.forEach((bulge, edge) => bulge && this.bulge(bulge, TETRAHEDRON_EDGES[edge]));
  }

  /** In 3D, the outward normal of a face at one of the points, times the face's area over that of the reference triangle. */
  areaVector(point: number, facet: number): number[] {
    const [origin, first, second] = [0, 1, 2, 3].toSpliced(facet, 1);
    const across = cross(this.edgeTangent(point, [origin, first]), this.edgeTangent(point, [origin, second]));
    const sign = -Math.sign(dot(across, this.edgeTangent(point, [origin, facet])));
    return across.map((entry) => sign * entry);
  }

  /** The outward unit normal of a facet at one of the points. */
  normal(point: number, facet: number): number[] {
    return this.dimension === 2 ? this.edgeNormal(point, facet) : normalised(this.areaVector(point, facet));
  }

  /** In 2D, the outward unit normal of a facet at one of the points. */
  edgeNormal(point: number, facet: number): number[] {
    const inverse = new Float64Array(4);
    invert(this.jacobians, 4 * point, 2, inverse);
    const normal = [0, 2].map((row) => (facet > 0 ? -inverse[facet - 1 + row] : inverse[row] + inverse[row + 1]));
    return normal.map((entry) => entry / Math.hypot(...normal));
  }

  /** The map's derivative along the edge from one vertex to another, at one of the points. */
  edgeTangent(point: number, [from, to]: readonly number[]): number[] {
    const { dimension, jacobians } = this;
    const towards = (vertex: number, axis: number): number =>
      vertex === 0 ? 0 : jacobians[axis + dimension * (vertex - 1 + dimension * point)];
    return (dimension === 2 ? [0, 1] : [0, 1, 2]).map((axis) => towards(to, axis) - towards(from, axis));
  }

  /** Adds 4λᵢλⱼ × bulge. The reference coordinates are λ₁, λ₂ and λ₃, and λ₀ falls with each of them. */
  private bulge(bulge: readonly number[], [i, j]: readonly number[]): void {
    const { points, positions, jacobians } = this;
    for (let point = 0; point < points.length; point++) {
      const first = points[point][i];
      const second = points[point][j];
      for (let axis = 0; axis < 3; axis++) positions[axis + 3 * point] += 4 * first * second * bulge[axis];
      for (let a = 0; a < 3; a++) {
        const slope = 4 * ((i === 0 ? -second : i === a + 1 ? second : 0) + (j === a + 1 ? first : 0));
        for (let axis = 0; axis < 3; axis++) jacobians[axis + 3 * (a + 3 * point)] += slope * bulge[axis];
      }
    }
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
  // Row a of the inverse is the cross product of the other two columns, over the determinant.
  for (let a = 0; a < 3; a++) {
    const u = from + 3 * ((a + 1) % 3);
    const v = from + 3 * ((a + 2) % 3);
    inverse[a] = matrices[u + 1] * matrices[v + 2] - matrices[u + 2] * matrices[v + 1];
    inverse[a + 3] = matrices[u + 2] * matrices[v] - matrices[u] * matrices[v + 2];
    inverse[a + 6] = matrices[u] * matrices[v + 1] - matrices[u + 1] * matrices[v];
  }
  const determinant = matrices[from] * inverse[0] + matrices[from + 1] * inverse[3] + matrices[from + 2] * inverse[6];
  for (let k = 0; k < 9; k++) inverse[k] /= determinant;
  return determinant;
}
