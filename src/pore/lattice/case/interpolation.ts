// A lattice's flow between its nodes. Each node has a quadratic for the points nearest to it: through the nodes that its
// links lead to if all are there, and else fitted to the nodes two links around and to the walls that those links meet.
import { memo } from '../../../base/memo.js';
import type { Triple } from '../../../geometry/pore-image.js';
import type { Lattice } from '../lattice.js';

/**
 * Tikhonov regularisation of slopes and curvatures that too few points determine. The pressure's curvature needs most.
 */
const [LEAST_RIDGE, PRESSURE_RIDGE] = [1e-12, 1e-5];
/** The monomials of a quadratic in 3D. Those of 2D are the first six. */
const MONOMIALS = 10;

/** The pressure, and three components of the velocity. */
export type Values = [number, number, number, number];

/** Where a link from a node meets a wall, and that wall's velocity. Undefined if it meets another kind of boundary. */
export type WallFinder = (node: number, q: number) => { fraction: number; velocity: readonly number[] } | undefined;

const monomials = (x: number, y: number, z: number): number[] => [1, x, y, x * x, x * y, y * y, z, z * z, x * z, y * z];
const LINEAR = [1, 2, 6];

/** The normal equations of a quadratic that is nearest to some samples, and most so to close ones. */
class QuadraticFit {
  /** The lower triangle, row by row; and a load for each of the four values. */
  private readonly matrix = new Float64Array(MONOMIALS * MONOMIALS);
  private readonly factor = new Float64Array(MONOMIALS * MONOMIALS);
  private readonly loads = new Float64Array(4 * MONOMIALS);

  constructor(private readonly size: number) {}

  clear(): void {
    this.matrix.fill(0);
    this.loads.fill(0);
  }

  /** Adds a sample. Its values stand in `values` from `start` on, and are those numbered from `first` up. */
  add(x: number, y: number, z: number, values: ArrayLike<number>, start: number, first: number): void {
    const { matrix, loads, size } = this;
    const terms = monomials(x, y, z);
    const weight = 1 / (1 + x * x + y * y + z * z) ** 2;
    for (let i = 0; i < size; i++) {
      const weighted = weight * terms[i];
      if (weighted === 0) continue;
      for (let j = 0; j <= i; j++) matrix[MONOMIALS * i + j] += weighted * terms[j];
      for (let k = first; k < 4; k++) loads[MONOMIALS * k + i] += weighted * (values[start + k - first] ?? 0);
    }
  }

  /** Writes the coefficients of the chosen values, by Cholesky's method. */
  solve(chosen: readonly number[], ridge: number, coefficients: number[]): void {
    const { matrix, factor, loads, size } = this;
    for (let i = 0; i < size; i++) {
      for (let j = 0; j <= i; j++) {
        let sum = matrix[MONOMIALS * i + j];
        for (let k = 0; k < j; k++) sum -= factor[MONOMIALS * i + k] * factor[MONOMIALS * j + k];
        const added = i === 0 ? 0 : LINEAR.includes(i) ? LEAST_RIDGE : ridge;
        factor[MONOMIALS * i + j] = i === j ? Math.sqrt(Math.max(0, sum) + added) : sum / factor[(MONOMIALS + 1) * j];
      }
    }
    for (const value of chosen) {
      const start = MONOMIALS * value;
      for (let i = 0; i < size; i++) {
        let sum = loads[start + i];
        for (let k = 0; k < i; k++) sum -= factor[MONOMIALS * i + k] * coefficients[start + k];
        coefficients[start + i] = sum / factor[(MONOMIALS + 1) * i];
      }
      for (let i = size - 1; i >= 0; i--) {
        let sum = coefficients[start + i];
        for (let k = i + 1; k < size; k++) sum -= factor[MONOMIALS * k + i] * coefficients[start + k];
        coefficients[start + i] = sum / factor[(MONOMIALS + 1) * i];
      }
    }
  }
}

/** The weight of the node at −1, 0 or 1 in the parabola through all three, at t. */
const lagrange = (step: number, t: number): number => (step === 0 ? 1 - t * t : (t * (t + step)) / 2);

export class Interpolation {
  private readonly fits = new Map<number, number[]>();
  private readonly fit: QuadraticFit;

  /** `values` holds four numbers a node. */
  constructor(
    private readonly lattice: Lattice,
    private readonly values: Float64Array,
    private readonly wallAt: WallFinder,
  ) {
    this.fit = new QuadraticFit(lattice.stencil.dimension === 2 ? 6 : MONOMIALS);
  }

  /**
   * At an offset from a node, in voxels. Undefined if one of its links is not open. This is the product of parabolas
   * along the axes, less its terms in xyz, which would need the corners of the cube around the node.
   */
  inOpen(node: number, [x, y, z]: Triple): Values | undefined {
    const { lattice, values } = this;
    const { directions, size } = lattice.stencil;
    const result: Values = [0, 0, 0, 0];
    for (let q = 0; q < size; q++) {
      const other = q === 0 ? node : lattice.neighbour(node, q);
      if (other < 0) return undefined;
      const c = directions[q];
      const wx = lagrange(c[0], x);
      const wy = lagrange(c[1], y);
      const wz = lagrange(c[2], z);
      const weight = wx * wy * wz - (c[0] ? wx : wx - 1) * (c[1] ? wy : wy - 1) * (c[2] ? wz : wz - 1);
      for (let k = 0; k < 4; k++) result[k] += weight * values[4 * other + k];
    }
    return result;
  }

  nearWall(node: number, [x, y, z]: Triple): Values {
    const terms = monomials(x, y, z);
    const coefficients = memo(this.fits, node, () => this.fitAround(node));
    const result: Values = [0, 0, 0, 0];
    for (let k = 0; k < 4; k++) {
      for (let i = 0; i < MONOMIALS; i++) result[k] += coefficients[MONOMIALS * k + i] * terms[i];
    }
    return result;
  }

  /** In 3D the second link runs along an axis, which gives points enough. */
  private fitAround(centre: number): number[] {
    const { lattice, values, fit } = this;
    const { directions, size, dimension } = lattice.stencil;
    const reached = [{ node: centre, x: 0, y: 0, z: 0, links: size }];
    const isReached = new Uint8Array(125);
    const placeOf = (x: number, y: number, z: number): number => 62 + x + 5 * y + 25 * z;
    isReached[placeOf(0, 0, 0)] = 1;
    const walls: { x: number; y: number; z: number; velocity: readonly number[] }[] = [];
    fit.clear();
    for (const [order, { node, x, y, z, links }] of reached.entries()) {
      fit.add(x, y, z, values, 4 * node, 0);
      const onward = order > 0 ? 0 : dimension === 2 ? size : 7;
      for (let q = 1; q < links; q++) {
        const c = directions[q];
        const other = lattice.neighbour(node, q);
        if (other < 0) {
          const wall = this.wallAt(node, q);
          const t = wall?.fraction ?? 0;
          if (wall) walls.push({ x: x + t * c[0], y: y + t * c[1], z: z + t * c[2], velocity: wall.velocity });
        } else if (isReached[placeOf(x + c[0], y + c[1], z + c[2])]++ === 0) {
          reached.push({ node: other, x: x + c[0], y: y + c[1], z: z + c[2], links: onward });
        }
      }
    }
    const coefficients = new Array<number>(4 * MONOMIALS).fill(0);
    fit.solve([0], PRESSURE_RIDGE, coefficients);
    for (const { x, y, z, velocity } of walls) fit.add(x, y, z, velocity, 0, 1);
    fit.solve([1, 2, 3], LEAST_RIDGE, coefficients);
    return coefficients;
  }
}
