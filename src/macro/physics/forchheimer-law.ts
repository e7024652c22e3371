// Forchheimer's (1901) law at a point of a bed: G = μK⁻¹v + βρ|v|v, with G = f − ∇p. For a cell whose β differs between
// its axes the inertial drag is s Bv, with s = √(v·Bv) and a tensor B whose principal values are the (βρ)^(2/3).
// Newton's method linearises the drag about the last velocity z:
//   βρ|v|v ≈ D v − βρ|z|z,   D = sB + Bz (Bz)ᵀ/s.
// So v = M (G + βρ|z|z), with M = (μI + KD)⁻¹K. The drag is convex in v, so the steps need no damping, as they would if
// v were linearised in G.
import { unreachable } from '../../base/errors.js';
import { invert } from '../../fem/cell-map.js';
import { applied, identity, scaled, squareMatrix, type Matrix, type Vector } from '../../linalg/small-matrix.js';
import { dot } from '../../linalg/vector.js';
import type { MacroBed } from '../bed.js';
import type { Problem } from '../problem.js';

/** Newton's method at one point stops at this relative change, after which only rounding is left. */
const [LAST_CHANGE, MOST_POINT_STEPS] = [1e-8, 50];

/** B, on the axes of the domain. */
export function inertiaTensor({ flowCase }: Problem, { forchheimer = 0, cell }: MacroBed): Matrix {
  const { density = 0 } = flowCase.fluid;
  if (forchheimer !== 'cell') return identity(flowCase.dimension, (forchheimer * density) ** (2 / 3));
  return scaled(cell?.inertia?.tensor ?? unreachable('a bed takes β from a cell that has none'), density ** (2 / 3));
}

/** The law at one point, linearised. Its arrays hold until the next call. Tensors are listed row by row. */
export class LinearisedLaw {
  /** D, M and βρ|z|z */
  readonly tangent: Float64Array;
  readonly mobility: Float64Array;
  readonly drag: Float64Array;
  private readonly matrix: Float64Array;
  private readonly inverse: Float64Array;
  private readonly size: number;
  private readonly viscosity: number;
  /** B */
  private readonly inertia: Float64Array;

  constructor(problem: Problem, bed: MacroBed) {
    const size = (this.size = problem.flowCase.dimension);
    this.viscosity = problem.flowCase.fluid.viscosity;
    this.inertia = Float64Array.from(inertiaTensor(problem, bed).flat());
    const tensor = (): Float64Array => new Float64Array(size * size);
    [this.tangent, this.mobility, this.matrix, this.inverse] = [tensor(), tensor(), tensor(), tensor()];
    this.drag = new Float64Array(size);
  }

  about(K: Vector, z: ArrayLike<number>): void {
    const { size, inertia, tangent, drag, matrix, inverse } = this;
    for (let i = 0; i < size; i++) drag[i] = this.row(inertia, i, z);
    const speed = Math.sqrt(dot(drag, z));
    for (let i = 0; i < size; i++) {
      for (let j = 0; j < size; j++)
        tangent[size * i + j] = speed && speed * inertia[size * i + j] + (drag[i] * drag[j]) / speed;
    }
    for (let i = 0; i < size; i++) drag[i] *= speed;
    this.multiply(matrix, K, tangent);
    for (let i = 0; i < size; i++) matrix[(size + 1) * i] += this.viscosity;
    invert(matrix, 0, size, inverse);
    this.multiply(this.mobility, inverse, K);
  }

  /** Entry i of a tensor times a vector. */
  row(tensor: Float64Array, i: number, vector: ArrayLike<number>): number {
    let sum = 0;
    for (let j = 0; j < this.size; j++) sum += tensor[this.size * i + j] * vector[j];
    return sum;
  }

  /** Entry i of the velocity that a drive G gives. */
  velocity(i: number, drive: ArrayLike<number>): number {
    return this.row(this.mobility, i, drive) + this.row(this.mobility, i, this.drag);
  }

  private multiply(product: Float64Array, A: ArrayLike<number>, B: ArrayLike<number>): void {
    const { size } = this;
    product.fill(0);
    for (let i = 0; i < size; i++) {
      for (let j = 0; j < size; j++)
        for (let k = 0; k < size; k++) product[size * i + j] += A[size * i + k] * B[size * k + j];
    }
  }
}

/** The velocity that G = f − ∇p drives at a point of a bed, under Darcy's law or Forchheimer's. */
export function seepageVelocity(problem: Problem, bed: MacroBed, point: ArrayLike<number>, drive: Vector): number[] {
  const [K, { viscosity }] = [bed.permeability(point), problem.flowCase.fluid];
  const darcy = applied(squareMatrix(K), drive).map((entry) => entry / viscosity);
  if (!bed.forchheimer || !(dot(darcy, drive) > 0)) return darcy;
  // This start is exact for an isotropic bed.
  const ratio = dot(darcy, applied(inertiaTensor(problem, bed), darcy)) ** 1.5 / dot(darcy, drive);
  let velocity = darcy.map((entry) => (2 * entry) / (1 + Math.sqrt(1 + 4 * ratio)));
  const law = new LinearisedLaw(problem, bed);
  for (let step = 0; step < MOST_POINT_STEPS; step++) {
    const last = velocity;
    law.about(K, last);
    velocity = last.map((_, i) => law.velocity(i, drive));
    if (Math.hypot(...velocity.map((entry, i) => entry - last[i])) <= LAST_CHANGE * Math.hypot(...last)) break;
  }
  return velocity;
}
