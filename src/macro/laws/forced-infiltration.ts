import { splitDrive } from './coefficients.js';
import { CONTINUOUS_FLUX, type LawWithoutParameters } from './law.js';

/**
 * Carraro, Goll, Marciniak-Czochra and Mikelić (2015), for flow into the bed. Their constant is ℓ²M₂, the last column of M:
 *   v·n = v_pm·n,   p_pm = 0,   v·τ = (ℓ²M₂/μ) ∂p_pm/∂n.
 */
export const forcedInfiltration: LawWithoutParameters = {
  stress: 'gradient',
  parameters: {},
  traits: { needsCell: true, oneWay: true, fixesBedPressure: true },
  conditions({ cell, viscosity }) {
    const { scale, M } = cell();
    const { driveAcross } = splitDrive(M, -(scale ** 2) / viscosity);
    return {
      mass: CONTINUOUS_FLUX,
      normal: { bedPressure: 1 },
      tangential: { slip: 1, driveAcross },
    };
  },
};
