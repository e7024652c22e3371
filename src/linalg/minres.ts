import type { LinearMap } from './krylov.js';
import { dot } from './vector.js';

/** A symmetric linear map. */
export interface Operator<Vector> {
  /** Sets y = A x, and returns xᵀy. */
  apply(x: Vector, y: Vector): number;
}

export interface VectorSpace<Vector> {
  /** A new vector that holds anything. */
  vector(): Vector;
  clear(x: Vector): void;
  /** z ← a x + b y + c z */
  combine(a: number, x: Vector, b: number, y: Vector, c: number, z: Vector): void;
}

export function arraysOf(size: number): VectorSpace<Float64Array> {
  return {
    vector: () => new Float64Array(size),
    clear: (x) => void x.fill(0),
    combine(a, x, b, y, c, z) {
      for (let k = 0; k < size; k++) z[k] = a * x[k] + b * y[k] + c * z[k];
    },
  };
}

export function operatorOf(map: LinearMap): Operator<Float64Array> {
  return {
    apply(x, y) {
      y.set(map(x));
      return dot(x, y);
    },
  };
}

/**
 * MINRES (Paige and Saunders, 1975) for a symmetric `matrix` and a positive definite `preconditioner` P⁻¹.
 * It improves x in place, given its `residual`, which it overwrites. It yields ‖r‖ in the norm of P⁻¹, first for the
 * given x and then after each step, and goes on until the caller stops or the Krylov space ends.
 */
export function* minres<Vector>(
  space: VectorSpace<Vector>,
  matrix: Operator<Vector>,
  preconditioner: Operator<Vector>,
  x: Vector,
  residual: Vector,
): Generator<number, void> {
  let [v, z, spare] = [residual, space.vector(), space.vector()];
  let gamma = Math.sqrt(Math.max(0, preconditioner.apply(v, z)));
  let eta = gamma;
  yield eta;

  let [vOld, w, wOld] = [space.vector(), space.vector(), space.vector()];
  for (const vector of [vOld, w, wOld]) space.clear(vector);
  let [gammaOld, cos, cosOld, sin, sinOld] = [1, 1, 1, 0, 0];
  while (gamma > 0) {
    // Lanczos, with v and z = P⁻¹ v kept at γ times their unit length.
    const delta = matrix.apply(z, spare) / gamma ** 2;
    space.combine(1 / gamma, spare, -delta / gamma, v, -gamma / gammaOld, vOld);
    [v, vOld] = [vOld, v];
    const gammaNew = Math.sqrt(Math.max(0, preconditioner.apply(v, spare)));

    // The next column of the QR factors of the tridiagonal matrix.
    const rotated = cos * delta - cosOld * sin * gamma;
    const diagonal = Math.hypot(rotated, gammaNew);
    if (!(diagonal > 0)) return;
    const above = sin * delta + cosOld * cos * gamma;
    space.combine(1 / (gamma * diagonal), z, -above / diagonal, w, (-sinOld * gamma) / diagonal, wOld);
    [w, wOld, z, spare] = [wOld, w, spare, z];
    [cosOld, sinOld, cos, sin] = [cos, sin, rotated / diagonal, gammaNew / diagonal];
    space.combine(cos * eta, w, 0, w, 1, x);
    [gammaOld, gamma, eta] = [gamma, gammaNew, -sin * eta];
    yield Math.abs(eta);
  }
}
