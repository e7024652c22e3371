import type { Law } from './law.js';
import { cellSlipLength } from './lengths.js';

/**
 * Jäger and Mikelić (2000), for flow along the bed. Their constants are C₁ = N and C_ω = Ns:
 *   v·n = 0,   p_pm = p + Ns τ·Tn,   v·τ = −(ℓN/μ) τ·Tn.
 */
export const jaegerMikelic: Law = {
  stress: 'gradient',
  defaults: {},
  traits: { needsCell: true, only2D: true, oneWay: true, fluxJump: true },
  conditions: (site) => ({
    mass: { normalVelocity: 1 },
    normal: { bedPressure: 1, fluidPressure: -1, shear: -site.cell().Ns },
    tangential: { slip: 1, shear: -cellSlipLength(site) / site.viscosity },
  }),
};
