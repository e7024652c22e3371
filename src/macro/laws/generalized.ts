import { inverse, multiplied, scaled } from '../../linalg/small-matrix.js';
import { largest } from '../../linalg/vector.js';
import { cellSlipLength, leastEigenvalue, splitDrive } from './coefficients.js';
import { CONTINUOUS_FLUX, NORMAL_FORCES, type LawWithoutParameters } from './law.js';

/**
 * Eggenweiler and Rybak (2021), for any direction of flow:
 *   v·n = v_pm·n,   p_pm = −n·Tn + Ns τ·Tn,   v·τ = −(ℓN/μ) τ·Tn + (ℓ²/μ) M·∇p_pm.
 */
export const generalized: LawWithoutParameters = {
  stress: 'gradient',
  parameters: {},
  traits: { needsCell: true },
  conditions(site) {
    const { scale, Ns, M } = site.cell();
    const shear = scaled(cellSlipLength(site), -1 / site.viscosity);
    return {
      mass: CONTINUOUS_FLUX,
      normal: { ...NORMAL_FORCES, shear: Ns.map((entry) => -entry) },
      tangential: { slip: 1, shear, ...splitDrive(M, -(scale ** 2) / site.viscosity) },
    };
  },

  /** Eggenweiler (2022) proves well-posedness if K > C R², with R = M₁/(2N) and a constant C that is not known. */
  warnings({ K, cell }) {
    const { scale, N, M } = cell();
    const R = multiplied(inverse(N), splitDrive(M, scale / 2).driveAlong);
    const ratio = Math.min(leastEigenvalue(K.along), K.across) / largest(R.flat()) ** 2;
    if (ratio >= 1) return [];
    return [
      `K is only ${ratio.toPrecision(2)} times R², with R = M₁/(2N). The generalized law is proved well-posed only ` +
        'where that ratio is large: check the result at a second resolution, or move the interface nearer the grains.',
    ];
  },
};
