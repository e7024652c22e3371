import { scaled } from '../../linalg/small-matrix.js';
import { cellSlipLength } from './coefficients.js';
import type { LawWithoutParameters } from './law.js';

/**
 * Jäger and Mikelić (2000), for flow along the bed. Their constants are C₁ = N and C_ω = Ns:
 *   v·n = 0,   p_pm = p + Ns τ·Tn,   v·τ = −(ℓN/μ) τ·Tn.
 */
export const jaegerMikelic: LawWithoutParameters = {
  stress: 'gradient',
  parameters: {},
  traits: { needsCell: true, oneWay: true, fluxJump: true },
  conditions: (site) => ({
    mass: { normalVelocity: 1 },
    normal: { bedPressure: 1, fluidPressure: -1, shear: site.cell().Ns.map((entry) => -entry) },
    tangential: { slip: 1, shear: scaled(cellSlipLength(site), -1 / site.viscosity) },
  }),
};
