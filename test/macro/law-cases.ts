// One closed form under each law, with a full tensor, and no quantity zero on the interface.
import { readCase } from '../../src/input/case/read.js';
import type { InterfaceChoice } from '../../src/macro/bed.js';
import { methodFor, type Method } from '../../src/macro/method.js';
import { solveWith } from '../../src/macro/solve.js';
import { Workspace } from '../../src/kernels/dense.js';
import type { ClosedForm } from '../manufactured/exact.js';
import { errorsOf, ManufacturedProblem, ordersOf, type Defects } from '../manufactured/problem.js';

const [mu, scale, N, Ns, M] = [0.7, 0.5, -0.3, -0.4, [-0.35, -0.12]];
const K = [0.8, 0.3, 0.3, 0.5];
const [W, A, C] = [-0.05, [0.1, -0.2], 0.03];
export const COEFFICIENTS = {
  K: [K.slice(0, 2), K.slice(2)],
  sides: [{ normal: [0, 1], offset: 0, N: [[N]], Ns: [Ns], M: [M], higher: { W, A, C } }],
};

export const FORM: ClosedForm = {
  velocity: ['sin(2*x + 1) * cos(3*y + 0.5)', 'exp(y - x) + cos(3*x + y)'],
  pressure: 'cos(pi*x) * exp(2*y)',
  bedPressure: 'sin(2*x + 3*y + 0.3)',
  permeability: [K.slice(0, 2), K.slice(2)].map((row) => row.map((entry) => entry * scale ** 2)),
  bedForce: ['0.5 + y', 'x*y - 1'],
};

const classical = (q) => ({ mass: q.normalVelocity - q.bedNormalVelocity, normal: q.bedPressure + q.normalStress });
const beaversJoseph = (q, k) => q.slip - q.bedSlip - (Math.sqrt(k) / (0.6 * mu)) * q.shear;
const BETA = [
  [2, 0.5],
  [0.5, 1],
];
const friction = (q, { K }, row) =>
  (mu / Math.sqrt(K.along[0][0])) * (BETA[row][0] * q.slip + BETA[row][1] * q.normalVelocity);

const generalized = (q) => ({
  mass: q.normalVelocity - q.bedNormalVelocity,
  normal: q.bedPressure + q.normalStress - Ns * q.shear,
  tangential: q.slip + ((scale * N) / mu) * q.shear - (scale ** 2 / mu) * (M[0] * q.driveAlong + M[1] * q.driveAcross),
});

function higherOrder(q) {
  const { mass, normal, tangential } = generalized(q);
  const shearSlope = (-mu * q.slipDivergence) / (scale * N);
  return {
    mass: mass - ((scale ** 2 * W) / mu) * shearSlope,
    normal: normal - scale * (A[0] * q.driveAlong + A[1] * q.driveAcross + C * shearSlope),
    tangential: tangential + ((scale ** 2 * Ns * W) / mu) * shearSlope,
  };
}

export interface LawCase {
  name: string;
  choice: InterfaceChoice;
  stress?: 'gradient' | 'symmetric';
  defects: Defects;
}

export const LAW_CASES: LawCase[] = [
  { name: 'generalized', choice: { law: 'generalized' }, defects: generalized },
  { name: 'higher-order', choice: { law: 'higher-order' }, defects: higherOrder },
  {
    name: 'Beavers–Joseph–Jones',
    choice: { law: 'beavers-joseph', alpha: 0.6 },
    defects: (q, { K }) => ({ ...classical(q), tangential: beaversJoseph(q, K.along[0][0]) }),
  },
  {
    name: 'Beavers–Joseph, gradient stress and trace',
    choice: { law: 'beavers-joseph', alpha: 0.6, sqrtK: 'trace' },
    stress: 'gradient',
    defects: (q, { K }) => ({ ...classical(q), tangential: beaversJoseph(q, (K.along[0][0] + K.across) / 2) }),
  },
  {
    name: 'Saffman',
    choice: { law: 'saffman', alpha: 0.6 },
    defects: (q, { K }) => ({ ...classical(q), tangential: beaversJoseph({ ...q, bedSlip: 0 }, K.along[0][0]) }),
  },
  {
    name: 'Jäger–Mikelić',
    choice: { law: 'jaeger-mikelic' },
    defects: (q) => ({
      mass: q.normalVelocity,
      normal: q.bedPressure - q.fluidPressure - Ns * q.shear,
      tangential: q.slip + ((scale * N) / mu) * q.shear,
    }),
  },
  {
    name: 'forced infiltration',
    choice: { law: 'forced-infiltration' },
    defects: (q) => ({
      ...classical(q),
      normal: q.bedPressure,
      tangential: q.slip - ((scale ** 2 * M[1]) / mu) * q.driveAcross,
    }),
  },
  {
    name: 'stress jump',
    choice: { law: 'stress-jump', beta: BETA },
    defects: (q, site) => ({
      ...classical(q),
      normal: q.bedPressure + q.normalStress - friction(q, site, 1),
      tangential: q.shear - friction(q, site, 0),
    }),
  },
  {
    name: 'stress jump with α',
    choice: { law: 'stress-jump', beta: BETA, alpha: 0.6 },
    defects: (q, site) => ({
      ...classical(q),
      normal: q.bedPressure + q.normalStress - friction(q, site, 1),
      tangential: beaversJoseph(q, site.K.along[0][0]),
    }),
  },
];

const ANY = [0, 0];
const [ABOVE, BELOW] = [
  [0, 0.5],
  [-0.5, 0],
];

/** The data are replaced by those of the closed form. */
export const BOX = {
  domain: { x: [0, 1], y: [-0.5, 0.5] },
  fluid: { viscosity: mu },
  bed: { cell: { solids: [{ shape: 'circle', center: [0.5, 0.75], radius: 0.25 }] }, scale, top: 0 },
  boundary: [
    { side: 'top', velocity: ANY },
    { side: 'left', range: ABOVE, velocity: ANY },
    { side: 'right', range: ABOVE, traction: ANY },
    { side: 'left', range: BELOW, flux: 0 },
    { side: 'right', range: BELOW, velocity: ANY },
    { side: 'bottom', pressure: 0 },
  ],
};

const workspace = new Workspace();

export async function manufactured({ choice, stress, defects }: LawCase, description = BOX, form = FORM) {
  const { flowCase } = await readCase({ ...description, fluid: { ...description.fluid, stress } });
  return new ManufacturedProblem(flowCase, COEFFICIENTS, choice, form, defects);
}

/** It skips the checks of a case, which do not know that a manufactured interface may make mass. */
export function errorsWith(problem: ManufacturedProblem, method: Partial<Method>) {
  return errorsOf(solveWith(problem, methodFor(problem, method), workspace), problem.exact);
}

/** Between this method and one of twice the resolution. */
export function ordersWith(problem: ManufacturedProblem, method: Partial<Method>) {
  const finer = { ...method, resolution: 2 * method.resolution };
  return ordersOf(errorsWith(problem, method), errorsWith(problem, finer));
}

/**
 * The least orders of `ERROR_NAMES`: those of theory, less a margin for coarse meshes. A one-way law hands one region
 * a derivative of the other's solution as data, and that region loses accuracy. The staggered pressure is off by
 * h²/r near a corner, which costs it a factor √log(1/h), and under the Jäger–Mikelić law its slope is of first order.
 */
export function leastOrders({ choice: { law } }: LawCase, { scheme, degree: k = 2 }: Partial<Method>): number[] {
  if (scheme === 'staggered') return law === 'jaeger-mikelic' ? [1.85, 1.6, 1, 1.6] : [1.85, 1.6, 1.85, 1.85];
  const orders = { 'jaeger-mikelic': [k + 1, k, k - 0.5, k], 'forced-infiltration': [k + 0.45, k, k, k + 1] }[law];
  return (orders ?? [k + 1, k, k, k + 1]).map((order) => order - 0.15);
}
