import { CONTINUOUS_FLUX, NORMAL_FORCES, type Law } from './law.js';
import { empiricalSlipLength } from './lengths.js';

/**
 * Beavers and Joseph (1967); with the symmetric stress, Jones (1973):
 *   v·n = v_pm·n,   p_pm = −n·Tn,   (v − v_pm)·τ = (√K/(αμ)) τ·Tn.
 */
export const beaversJoseph: Law = {
  stress: 'symmetric',
  defaults: { alpha: 1, sqrtK: 'tangential' },
  traits: {},
  conditions: (site) => ({
    mass: CONTINUOUS_FLUX,
    normal: NORMAL_FORCES,
    tangential: { slip: 1, bedSlip: -1, shear: -empiricalSlipLength(site) / site.viscosity },
  }),
};
