import type { Iterate } from './symmlq.js';

/** The equations S x = b, for a symmetric S with a positive definite preconditioner P. */
export interface LeanSystem<Vector> {
  /** A new vector of zeros. */
  vector(): Vector;
  /** y ← a x + b y + c z */
  combineThree(a: number, x: Vector, b: number, y: Vector, c: number, z: Vector): void;
  /** Sets z ← P⁻¹ v for v = weight × b − S y, and returns vᵀz. It does not store v. */
  preconditionResidual(weight: number, y: Vector, z: Vector): number;
  /** zᵀ S z */
  quadraticForm(z: Vector): number;
}

/** The Lanczos vector v = weight × b − S y. */
interface LanczosVector<Vector> {
  y: Vector;
  weight: number;
  /** ‖v‖ in the norm of P⁻¹. */
  beta: number;
  /** r₀ᵀ (y − weight × x₀), the work of the first residual on what y has gained. */
  work: number;
}

/**
 * The iterates of `symmlq` from three vectors, x included, in place of five. Each step applies S more often.
 *
 * This is the three-term form of conjugate gradients (Rutishauser, 1959), with the iterates y / weight left undivided,
 * so that an indefinite matrix cannot break it down. The Lanczos recurrence acts on y and its weight, and the Lanczos
 * vectors are their residuals. The iterate is the point of least residual on the line through the last two.
 * x holds a solution again only when an iterate is accepted.
 */
export function* leanLanczos<Vector>(system: LeanSystem<Vector>, x: Vector): Generator<Iterate, void> {
  const [z, spare] = [system.vector(), system.vector()];
  const precondition = (weight: number, y: Vector): number =>
    Math.sqrt(Math.abs(system.preconditionResidual(weight, y, z)));
  const firstNorm = precondition(1, x);
  yield { norm: firstNorm, leastNorm: firstNorm, gain: 0, accept: () => undefined };

  let old: LanczosVector<Vector> = { y: spare, weight: 0, beta: 1, work: 0 };
  let last: LanczosVector<Vector> = { y: x, weight: 1, beta: firstNorm, work: 0 };
  let leastNorm = firstNorm;
  for (let isFirst = true; last.beta > 0; isFirst = false) {
    const alpha = system.quadraticForm(z) / last.beta ** 2;
    // The weight must follow the factors as the vectors take them, in single precision.
    const [ofLast, ofOld] = [-alpha / last.beta, isFirst ? 0 : -last.beta / old.beta].map(Math.fround);
    system.combineThree(ofLast, last.y, ofOld, old.y, -1 / last.beta, z);
    const weight = ofLast * last.weight + ofOld * old.weight;
    const work = ofLast * last.work + ofOld * old.work - (isFirst ? firstNorm : 0);
    [old, last] = [last, { y: old.y, weight, work, beta: precondition(weight, old.y) }];

    // The iterate is s last.y + t old.y, whose weight is 1. The residuals of the two are orthogonal.
    const length = Math.hypot(last.weight * old.beta, old.weight * last.beta);
    if (!(length > 0)) return;
    const [s, t] = [last.weight * (old.beta / length) ** 2, old.weight * (last.beta / length) ** 2];
    const [ofX, ofSpare] = last.y === x ? [s, t] : [t, s];
    leastNorm = 1 / Math.hypot(1 / leastNorm, last.weight / last.beta);
    yield {
      norm: (last.beta * old.beta) / length,
      leastNorm,
      gain: s * last.work + t * old.work - s * t * old.beta,
      accept: () => system.combineThree(ofSpare, spare, ofX, x, 0, z),
    };
  }
}
