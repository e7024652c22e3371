import { CONTINUOUS_FLUX, NORMAL_FORCES, type Law } from './law.js';
import { cellSlipLength } from './lengths.js';

/**
 * Eggenweiler and Rybak (2021), for any direction of flow:
 *   v·n = v_pm·n,   p_pm = −n·Tn + Ns τ·Tn,   v·τ = −(ℓN/μ) τ·Tn + (ℓ²/μ) M·∇p_pm.
 */
export const generalized: Law = {
  stress: 'gradient',
  defaults: {},
  traits: { needsCell: true },
  conditions(site) {
    const { scale, Ns, M } = site.cell();
    const mobility = scale ** 2 / site.viscosity;
    return {
      mass: CONTINUOUS_FLUX,
      normal: { ...NORMAL_FORCES, shear: -Ns },
      tangential: {
        slip: 1,
        shear: -cellSlipLength(site) / site.viscosity,
        driveAlong: -mobility * M[0],
        driveAcross: -mobility * M[1],
      },
    };
  },

  /** Eggenweiler (2022) proves well-posedness if K > C R², with R = M₁/(2N) and a constant C that is not known. */
  warnings({ K, cell }) {
    const { scale, N, M } = cell();
    const ratio = Math.min(K.along, K.across) / ((scale * M[0]) / (2 * N)) ** 2;
    if (ratio >= 1) return [];
    return [
      `K is only ${ratio.toPrecision(2)} times R², with R = M₁/(2N). The generalized law is proved well-posed only ` +
        'where that ratio is large: check the result at a second resolution, or move the interface nearer the grains.',
    ];
  },
};
