/** The matrix acts on vectors of the kind `Input`, which may take more memory than the others. */
export interface VectorSpace<Vector, Input extends Vector> {
  /** New vectors of zeros. */
  vector(): Input;
  ownVector(): Vector;
  /** y ← a x + b y */
  combine(a: number, x: Vector, b: number, y: Vector): void;
  /** x ← x + a w + b z, and then w ← c w + d z. */
  advance(x: Vector, w: Vector, z: Vector, a: number, b: number, c: number, d: number): void;
}

/** A symmetric matrix S, with a positive definite preconditioner P. */
export interface SymmetricSystem<Vector, Input extends Vector> {
  /** Sets y ← a S x + b y, and returns xᵀy. */
  apply(a: number, x: Input, b: number, y: Vector): number;
  /** Sets v ← v + factor × other and z ← P⁻¹ v, and returns vᵀz. */
  precondition(v: Vector, factor: number, other: Vector, z: Input): number;
}

/** The best solution after some steps. */
export interface Iterate {
  /** ‖r‖ in the norm of P⁻¹. */
  norm: number;
  /** The least such norm in the Krylov space, which MINRES would reach. It never rises. */
  leastNorm: number;
  /** What the energy 2 bᵀx − xᵀ S x has gained: Δxᵀ (r₀ + r). */
  gain: number;
  /** Makes x this solution. No further step may be taken. */
  accept(): void;
}

/** Rounding can make a small vᵀ P⁻¹ v negative. That must not pass for a residual of zero. */
function normOf(square: number): number {
  return Math.sqrt(Math.abs(square));
}

/**
 * SYMMLQ (Paige and Saunders, 1975). It holds five vectors, x and its `residual` included, where MINRES needs six.
 * It overwrites the residual. It yields first for the given x and then after each step, until the caller stops or the
 * Krylov space ends. Only an iterate that is accepted leaves a solution in x.
 *
 * The Lanczos process gives a tridiagonal matrix with α on its diagonal and β beside it, whose LQ factors turn the
 * Lanczos vectors into directions. x has taken all but the last direction w, and the iterate is the point of least
 * residual along w. Unlike the point of conjugate gradients, that one exists for every indefinite matrix.
 */
export function* symmlq<Vector, Input extends Vector>(
  space: VectorSpace<Vector, Input>,
  system: SymmetricSystem<Vector, Input>,
  x: Vector,
  residual: Vector,
): Generator<Iterate, void> {
  // v and z = P⁻¹ v are kept at β times their unit length.
  let [v, vOld] = [residual, space.ownVector()];
  const [z, w] = [space.vector(), space.ownVector()];
  const firstNorm = normOf(system.precondition(v, 0, vOld, z));
  yield { norm: firstNorm, leastNorm: firstNorm, gain: 0, accept: () => undefined };

  let [beta, betaOld, leastNorm] = [firstNorm, 1, firstNorm];
  // The last reflection, and the step along the direction that it completed.
  let [cos, sin, step] = [-1, 0, 0];
  // The entry left of the diagonal in the next row of L, before that reflection, and what the row has left to solve
  // for.
  let [left, remainder] = [0, firstNorm];
  // The parts of x and w along the first Lanczos vector, which is the only one on which r₀ does work.
  let [xFirst, wFirst] = [0, 1];
  while (beta > 0) {
    space.advance(x, w, z, step * cos, (step * sin) / beta, sin, -cos / beta);
    const alpha = system.apply(1 / beta, z, -beta / betaOld, vOld) / beta;
    [v, vOld] = [vOld, v];
    [betaOld, beta] = [beta, normOf(system.precondition(v, -alpha / beta, vOld, z))];

    // The residual of x + t w has two components: own − t diagonal, and next − t below.
    const [diagonal, below] = [sin * left - cos * alpha, -cos * beta];
    const [own, next] = [remainder - (cos * left + sin * alpha) * step, -sin * beta * step];
    const length = Math.hypot(diagonal, below);
    const pivot = Math.hypot(diagonal, beta);
    if (!(length > 0)) return;
    const t = (diagonal * own + below * next) / length ** 2;
    const gain = firstNorm * (xFirst + t * wFirst) + (sin * step - cos * t) * (own - t * diagonal);
    [cos, sin, step, left, remainder] = [diagonal / pivot, beta / pivot, own / pivot, below, next];
    leastNorm *= sin;
    yield {
      norm: Math.abs(own * below - next * diagonal) / length,
      leastNorm,
      gain,
      accept: () => space.combine(t, w, 1, x),
    };
    [xFirst, wFirst] = [xFirst + step * cos * wFirst, sin * wFirst];
  }
}
