import { oneOf, positive } from '../../io/schema.js';
import { added, determinant, identity, scaled, type Matrix } from '../../linalg/small-matrix.js';
import { largest, total } from '../../linalg/vector.js';
import { CONTINUOUS_FLUX, NORMAL_FORCES, type Law, type Site } from './law.js';
import type { Parameter } from './parameters.js';

const READINGS = ['tangential', 'trace', 'isotropic'] as const;
type Reading = (typeof READINGS)[number];

const ISOTROPY_TOLERANCE = 1e-5;

const alpha: Parameter<number, number> = {
  meaning: "The Beavers–Joseph coefficient. A cell result's `alphaBJ` gives the cell's own slip length",
  symbol: 'α',
  schema: positive,
  default: 1,
};

const sqrtK: Parameter<Reading, Reading> = {
  meaning:
    'The K under the root. `tangential`: its part along the interface. `trace`: the mean of its diagonal. ' +
    '`isotropic`: k, and refuses any K but kI',
  schema: oneOf('reading', READINGS),
  default: 'tangential',
};

/** Of a positive definite matrix of one or two rows. For two, it follows from the Cayley–Hamilton theorem. */
function squareRoot(A: Matrix): Matrix {
  if (A.length === 1) return [[Math.sqrt(A[0][0])]];
  const root = Math.sqrt(determinant(A));
  return scaled(added(A, identity(2), root), 1 / Math.sqrt(A[0][0] + A[1][1] + 2 * root));
}

/** √K along the interface, in the case's reading. */
export function rootPermeability({ K, parameters, error }: Site<{ sqrtK: Reading }>): Matrix {
  const { along, mixed, across } = K;
  if (parameters.sqrtK === 'tangential') return squareRoot(along);
  const mean = (total(along.map((row, a) => row[a])) + across) / (along.length + 1);
  const anisotropy = largest([...added(along, identity(along.length), -mean).flat(), ...mixed, across - mean]);
  if (parameters.sqrtK === 'isotropic' && anisotropy > ISOTROPY_TOLERANCE * mean)
    throw error('sqrtK', 'K is not a multiple of the identity. Take "tangential" or "trace"');
  return identity(along.length, Math.sqrt(mean));
}

const parameters = { alpha, sqrtK };

/**
 * Beavers and Joseph (1967); with the symmetric stress, Jones (1973):
 *   v·n = v_pm·n,   p_pm = −n·Tn,   (v − v_pm)·τ = (√K/(αμ)) τ·Tn.
 */
export const beaversJoseph: Law<typeof parameters> = {
  stress: 'symmetric',
  parameters,
  traits: {},
  conditions(site) {
    const shear = scaled(rootPermeability(site), -1 / (site.parameters.alpha * site.viscosity));
    return { mass: CONTINUOUS_FLUX, normal: NORMAL_FORCES, tangential: { slip: 1, bedSlip: -1, shear } };
  },
};
