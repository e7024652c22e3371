import * as z from 'zod/mini';
import { expecting } from '../../io/schema.js';
import { determinant, identity, inverse, scaled, type Matrix } from '../../linalg/small-matrix.js';
import { beaversJoseph, rootPermeability } from './beavers-joseph.js';
import { leastEigenvalue } from './coefficients.js';
import { CONTINUOUS_FLUX, NORMAL_FORCES, type Law } from './law.js';
import type { Parameter } from './parameters.js';

type Friction = number | [[number, number], [number, number]];

function isSemiDefinite(beta: Friction): boolean {
  if (typeof beta === 'number') return beta >= 0;
  const [[a, b], [c, d]] = beta;
  return b === c && a >= 0 && d >= 0 && a * d >= b * c;
}

const row = z.tuple([z.number(), z.number()]);
const wanted = expecting('a number from 0 up, or a symmetric, positive semi-definite tensor [[…], […]]');

const beta: Parameter<Friction, Matrix> = {
  meaning: 'The friction: a number, or a symmetric, positive semi-definite tensor on the axes τ and n',
  symbol: 'β',
  schema: z.union([z.number(), z.tuple([row, row])], wanted).check(z.refine(isSemiDefinite, wanted)),
  read: (given) => (typeof given === 'number' ? identity(2, given) : given),
  default: identity(2),
};
const alpha: Parameter<number, number | undefined> = { ...beaversJoseph.parameters.alpha, default: undefined };
const parameters = { beta, alpha, sqrtK: beaversJoseph.parameters.sqrtK };

/**
 * Angot, Goyeau and Ochoa-Tapia (2017), with a friction tensor β:
 *   v·n = v_pm·n,   Tn + p_pm n = (μ/√K) βv.
 * In 3D √K is a tensor along the interface, and the normal part takes the geometric mean of its principal values.
 * If α is given, the Beavers–Joseph condition stands in for the tangential part.
 */
export const stressJump: Law<typeof parameters> = {
  stress: 'symmetric',
  parameters,
  traits: { isSymmetric: ({ alpha }) => alpha === undefined },
  conditions(site) {
    const { alpha, beta, sqrtK } = site.parameters;
    const root = rootPermeability(site);
    const [[along, mixed], [, across]] = scaled(beta, -site.viscosity);
    if (root.length > 1 && mixed !== 0)
      throw site.error('beta', 'in 3D the interface has no single tangent for its off-diagonal entry. Make that 0');
    const meanRoot = determinant(root) ** (1 / root.length);
    const coupling = root.map(() => mixed / meanRoot);
    return {
      mass: CONTINUOUS_FLUX,
      normal: { ...NORMAL_FORCES, slip: coupling, normalVelocity: across / meanRoot },
      tangential:
        alpha === undefined
          ? { shear: 1, slip: scaled(inverse(root), along), normalVelocity: coupling }
          : beaversJoseph.conditions({ ...site, parameters: { alpha, sqrtK } }).tangential,
    };
  },

  warnings(site) {
    const root = rootPermeability(site);
    const isIsotropic = leastEigenvalue(root) ** root.length > 0.99 * determinant(root);
    if (isIsotropic || site.parameters.beta[1][1] === 0) return [];
    return [
      'K differs between the directions along the interface. The normal part of the stress jump takes their geometric mean.',
    ];
  },
};
