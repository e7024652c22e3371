import { CONTINUOUS_FLUX, NORMAL_FORCES, type Law } from './law.js';
import { requiredQuantity } from './parameters.js';

const parameters = {
  slipLength: requiredQuantity('length', 'b', 'How far below the interface a shear flow extrapolates to rest'),
};

/**
 * Navier (1823), with a slip length b that is measured or fitted. With b = 0 the fluid does not slip:
 *   v·n = v_pm·n,   p_pm = −n·Tn,   v·τ = (b/μ) τ·Tn.
 */
export const navierSlip: Law<typeof parameters> = {
  stress: 'symmetric',
  parameters,
  traits: { nonNewtonian: true, isSymmetric: () => true },
  conditions: ({ parameters: { slipLength }, viscosity }) => ({
    mass: CONTINUOUS_FLUX,
    normal: NORMAL_FORCES,
    tangential: { slip: 1, shear: -slipLength / viscosity },
  }),
};
