// A lattice's flow between its nodes. Each node has a quadratic for the points nearest to it: through the 3 × 3 nodes
// around it if all are there, and else fitted to the nodes two links around and to the walls that those links meet.
import { Matrix, solve } from 'ml-matrix';
import { memo } from '../../../base/memo.js';
import { dot } from '../../../linalg/vector.js';
import type { Lattice } from '../lattice.js';

/**
 * Tikhonov regularisation of slopes and curvatures that too few points determine. The pressure's curvature needs most.
 */
const [LEAST_RIDGE, PRESSURE_RIDGE] = [1e-12, 1e-5];

/** The pressure, and the two components of the velocity. */
export type Values = [number, number, number];

/** Where a link from a node meets a wall, and that wall's velocity. Undefined if it meets another kind of boundary. */
export type WallFinder = (node: number, q: number) => { fraction: number; velocity: readonly number[] } | undefined;

interface Sample {
  x: number;
  y: number;
  values: readonly number[];
}

const monomials = (x: number, y: number): number[] => [1, x, y, x * x, x * y, y * y];

/** For each component, the coefficients of the quadratic that is nearest to the samples, and most so to close ones. */
function fit(samples: Sample[], ridge: number): number[][] {
  const normal = Array.from({ length: 6 }, () => [0, 0, 0, 0, 0, 0]);
  const loads = normal.map(() => samples[0].values.map(() => 0));
  for (const { x, y, values } of samples) {
    const terms = monomials(x, y);
    const weight = 1 / (1 + x * x + y * y) ** 2;
    for (let i = 0; i < 6; i++) {
      for (let j = 0; j < 6; j++) normal[i][j] += weight * terms[i] * terms[j];
      for (let k = 0; k < values.length; k++) loads[i][k] += weight * terms[i] * values[k];
    }
  }
  for (let i = 1; i < 6; i++) normal[i][i] += i < 3 ? LEAST_RIDGE : ridge;
  return solve(new Matrix(normal), new Matrix(loads)).transpose().to2DArray();
}

export class Interpolation {
  private readonly fits = new Map<number, number[][]>();

  /** `values` holds four numbers a node, of which the first three count. */
  constructor(
    private readonly lattice: Lattice,
    private readonly values: Float64Array,
    private readonly wallAt: WallFinder,
  ) {}

  /** At an offset from a node, in voxels. Undefined if one of its links is not open. */
  inOpen(node: number, x: number, y: number): Values | undefined {
    const { lattice, values } = this;
    const result: Values = [0, 0, 0];
    const shape = (step: number, t: number): number => (step === 0 ? 1 - t * t : (t * (t + step)) / 2);
    for (let q = 0; q < 9; q++) {
      const other = q === 0 ? node : lattice.neighbour(node, q);
      if (other < 0) return undefined;
      const c = lattice.stencil.directions[q];
      const weight = shape(c[0], x) * shape(c[1], y);
      for (let k = 0; k < 3; k++) result[k] += weight * values[4 * other + k];
    }
    return result;
  }

  nearWall(node: number, x: number, y: number): Values {
    const terms = monomials(x, y);
    const quadratics = memo(this.fits, node, () => this.fitAround(node));
    return quadratics.map((coefficients) => dot(coefficients, terms)) as Values;
  }

  private fitAround(centre: number): number[][] {
    const { lattice, values } = this;
    const reached = [{ node: centre, x: 0, y: 0, links: 0 }];
    const walls: Sample[] = [];
    for (const { node, x, y, links } of reached) {
      for (let q = 1; q < 9 && links < 2; q++) {
        const [cx, cy] = lattice.stencil.directions[q];
        const other = lattice.neighbour(node, q);
        const wall = other < 0 ? this.wallAt(node, q) : undefined;
        if (wall) walls.push({ x: x + wall.fraction * cx, y: y + wall.fraction * cy, values: wall.velocity });
        if (other < 0 || reached.some((known) => known.x === x + cx && known.y === y + cy)) continue;
        reached.push({ node: other, x: x + cx, y: y + cy, links: links + 1 });
      }
    }
    const samples = (...components: number[]): Sample[] =>
      reached.map(({ node, x, y }) => ({ x, y, values: components.map((k) => values[4 * node + k]) }));
    return [...fit(samples(0), PRESSURE_RIDGE), ...fit([...samples(1, 2), ...walls], LEAST_RIDGE)];
  }
}
