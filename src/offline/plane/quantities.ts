import type { Symmetry } from '../../geometry/plane/symmetry.js';
import type { StripeProblem } from './boundary-layer.js';

/** The coefficients that are computed directly. Ns follows from reciprocity: M₂ = K₂₂ Ns. */
export const QUANTITIES = ['K11', 'K12', 'K22', 'N', 'M1', 'M2'] as const;
export type Quantity = (typeof QUANTITIES)[number];

/** The coefficients that come from the boundary-layer problems. */
export const STRIPE_QUANTITIES: readonly Quantity[] = ['N', 'M1', 'M2'];

/** Relative rounding in element integrals and sums, which no residual shows. */
const ROUNDING = 2e-13;
/**
 * A force along a nearly blocked direction is balanced by pressure. Rounding leaves this spurious velocity in the open
 * pores.
 */
const SPURIOUS_VELOCITY = 2e-15;
/** Ns may be zero, so its error is measured against at least this. */
const LEAST_NS = 0.1;

export interface Goal {
  tolerance: number;
  symmetry: Symmetry;
}

export interface Tolerance {
  /** Whether symmetry or a blocked direction makes the quantity exactly zero. */
  vanishes: boolean;
  /** The error that rounding alone may cause. */
  floor: number;
  /** The error that meets the tolerance. */
  allowed: number;
  /** Whether a throat is so narrow that rounding in the open pores exceeds the tolerance, on any mesh. */
  isRoundingLimited?: boolean;
}

/** The tolerance and the rounding floor of each quantity. */
export function tolerancesFor(
  values: Record<Quantity, number>,
  { bed, offset }: StripeProblem,
  goal: Goal,
): Record<Quantity, Tolerance> {
  const { K11, K22, N, M1, M2 } = values;
  const { tolerance, symmetry } = goal;
  const [[spansX], [, spansY]] = bed.spanning.projector;
  const isOrthotropic = spansX === 0 || spansY === 0 || symmetry.medium;
  // N and M₁ are shifted from the probe line, where they are larger.
  const reach = Math.abs(N) + Math.abs(offset) + bed.outline.probeLine.height - bed.outline.bedTop;
  const slipLength = Math.max(Math.abs(N), Math.abs(N + offset));

  const standard = (value: number, vanishes: boolean, scale: number, largestTerm = scale): Tolerance => {
    const floor = ROUNDING * Math.max(scale, largestTerm);
    const isNoise = largestTerm > scale && Math.abs(value) <= floor;
    return { vanishes, floor, allowed: isNoise ? Math.max(3 * floor, tolerance * scale) : tolerance * scale };
  };
  const across = standard(M2, spansY === 0 || symmetry.bed, Math.max(Math.abs(M2), LEAST_NS * Math.abs(K22)));
  const stirring = SPURIOUS_VELOCITY * K11;
  const isRoundingLimited = !across.vanishes && stirring > Math.max(across.allowed, across.floor);
  return {
    K11: standard(K11, spansX === 0, Math.abs(K11)),
    // Where one direction is all but blocked, K₁₂ is what is left of the other's flow after cancellation.
    K12: standard(values.K12, isOrthotropic, Math.sqrt(Math.abs(K11 * K22)), Math.max(K11, K22)),
    K22: standard(K22, spansY === 0, Math.abs(K22)),
    N: standard(N, false, slipLength, reach),
    M1: standard(M1, false, Math.max(Math.abs(M1), slipLength ** 2 / 2), reach ** 2),
    M2: { ...across, floor: across.floor + stirring, isRoundingLimited },
  };
}
