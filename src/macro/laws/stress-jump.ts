import { beaversJoseph } from './beavers-joseph.js';
import { CONTINUOUS_FLUX, NORMAL_FORCES, type Law } from './law.js';
import { rootPermeability } from './lengths.js';

const IDENTITY = [
  [1, 0],
  [0, 1],
];

/**
 * Angot, Goyeau and Ochoa-Tapia (2017), with a friction tensor β:
 *   v·n = v_pm·n,   Tn + p_pm n = (μ/√K) βv.
 * If α is given, the Beavers–Joseph condition stands in for the tangential part.
 */
export const stressJump: Law = {
  stress: 'symmetric',
  defaults: { beta: IDENTITY, alpha: undefined, sqrtK: 'tangential' },
  traits: { only2D: true, isSymmetric: ({ alpha }) => alpha === undefined },
  conditions(site) {
    const { alpha, beta = IDENTITY } = site.parameters;
    const friction = site.viscosity / rootPermeability(site);
    const [along, across] = beta.map((row) => ({ slip: -friction * row[0], normalVelocity: -friction * row[1] }));
    return {
      mass: CONTINUOUS_FLUX,
      normal: { ...NORMAL_FORCES, ...across },
      tangential: alpha === undefined ? { shear: 1, ...along } : beaversJoseph.conditions(site).tangential,
    };
  },
};
