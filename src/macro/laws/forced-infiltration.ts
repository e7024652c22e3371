import { CONTINUOUS_FLUX, type Law } from './law.js';

/**
 * Carraro, Goll, Marciniak-Czochra and Mikelić (2015), for flow into the bed. Their constant is ℓ²M₂:
 *   v·n = v_pm·n,   p_pm = 0,   v·τ = (ℓ²M₂/μ) ∂p_pm/∂n.
 */
export const forcedInfiltration: Law = {
  stress: 'gradient',
  defaults: {},
  traits: { needsCell: true, only2D: true, oneWay: true, fixesBedPressure: true },
  conditions({ cell, viscosity }) {
    const { scale, M } = cell();
    return {
      mass: CONTINUOUS_FLUX,
      normal: { bedPressure: 1 },
      tangential: { slip: 1, driveAcross: -(scale ** 2 * M[1]) / viscosity },
    };
  },
};
