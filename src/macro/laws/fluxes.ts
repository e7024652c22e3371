// A scheme needs what crosses the interface in terms of its own unknowns. This solves any law for that.
import {
  added,
  asColumn,
  identity,
  inverse,
  multiplied,
  scaled,
  type Matrix,
  type Vector,
} from '../../linalg/small-matrix.js';
import { VECTOR_QUANTITIES, type Conditions, type ScalarQuantity, type Site, type VectorQuantity } from './law.js';

/** What the two regions' equations leave open on the interface. */
export const FLUXES = ['shear', 'normalStress', 'bedNormalVelocity'] as const;
/** What a scheme knows there. `bedPressureSlope` is the vector of the ∂p_pm/∂τₐ. */
export const STATES = [
  'normalVelocity',
  'slip',
  'slipDivergence',
  'fluidPressure',
  'bedPressure',
  'bedPressureSlope',
] as const;

export type Flux = (typeof FLUXES)[number];
export type State = (typeof STATES)[number];

/**
 * Each flux is a sum of the states times these factors, plus the constant. A factor has a row for each component of the
 * flux, and a column for each of the state. So in 2D all have one entry.
 */
export type Fluxes = Record<Flux, Record<State | 'constant', Matrix>>;

/** The relative error of a condition that is imposed by a penalty. */
const PENALTY = 1e-10;

/**
 * A condition that holds no flux, such as v·n = 0, gets a trace of the flux that enforces it, with the sign that
 * dissipates energy. `size` is that of the domain.
 */
function withPenalties(conditions: Conditions, { viscosity, K }: Site, size: number): Conditions {
  const [mass, normal, tangential] = [{ ...conditions.mass }, { ...conditions.normal }, { ...conditions.tangential }];
  const compliance = (PENALTY * size) / viscosity;
  const { slip = 0 } = tangential;
  tangential.shear ||= typeof slip === 'number' ? -compliance * slip : scaled(slip, -compliance);
  if (mass.bedNormalVelocity) {
    normal.normalStress ||= PENALTY * (normal.bedPressure ?? 0);
  } else {
    mass.normalStress ||= -compliance * (mass.normalVelocity ?? 0);
    normal.bedNormalVelocity ||= ((-PENALTY * size * viscosity) / K.across) * (normal.bedPressure ?? 0);
  }
  return { mass, normal, tangential };
}

const isVector = (quantity: string): quantity is VectorQuantity => VECTOR_QUANTITIES.some((one) => one === quantity);

/** A quantity's factors in all the conditions: a row for each tangent, then the normal forces, then the mass. */
function factorsOf(
  { tangential, normal, mass }: Conditions,
  quantity: ScalarQuantity | VectorQuantity,
  zero: Vector,
): Matrix {
  if (!isVector(quantity))
    return asColumn([...(tangential[quantity] ?? zero), normal[quantity] ?? 0, mass[quantity] ?? 0]);
  const factor = tangential[quantity] ?? 0;
  const rows = typeof factor === 'number' ? identity(zero.length, factor) : factor;
  return [...rows, normal[quantity] ?? zero, mass[quantity] ?? zero];
}

/**
 * Darcy's law gives v_pm·τₐ and n·G from τₐ·G and v_pm·n. A scheme knows that flux far better than a derivative of its
 * pressure across the interface.
 */
function inSchemeTerms(
  conditions: Conditions,
  { viscosity, K }: Site,
  forceAlong: Vector,
): Record<Flux | State | 'constant', Matrix> {
  const zero = K.mixed.map(() => 0);
  const of = (quantity: ScalarQuantity | VectorQuantity): Matrix => factorsOf(conditions, quantity, zero);
  const across = added(of('driveAcross'), multiplied(of('bedSlip'), asColumn(K.mixed)), -1 / viscosity);
  const direct = added(of('driveAlong'), multiplied(of('bedSlip'), K.along), -1 / viscosity);
  const along = added(direct, multiplied(across, [K.mixed]), -1 / K.across);
  return {
    normalVelocity: of('normalVelocity'),
    slip: of('slip'),
    slipDivergence: of('slipDivergence'),
    fluidPressure: of('fluidPressure'),
    bedPressure: of('bedPressure'),
    shear: of('shear'),
    normalStress: of('normalStress'),
    bedNormalVelocity: added(of('bedNormalVelocity'), across, -viscosity / K.across),
    bedPressureSlope: along,
    constant: added(of('constant'), multiplied(along, asColumn(forceAlong)), -1),
  };
}

/** `forceAlong` is the bed's force, on the tangents. */
export function solveForFluxes(conditions: Conditions, site: Site, forceAlong: Vector, size: number): Fluxes {
  const factors = inSchemeTerms(withPenalties(conditions, site, size), site, forceAlong);
  const ofFluxes = factors.shear.map((_, row) => FLUXES.flatMap((flux) => factors[flux][row]));
  const solver = scaled(inverse(ofFluxes), -1);
  const solvedBy = (rows: Matrix): Fluxes[Flux] => {
    const entries = [...STATES, 'constant' as const].map((state) => [state, multiplied(rows, factors[state])]);
    return Object.fromEntries(entries) as Fluxes[Flux];
  };
  return {
    shear: solvedBy(solver.slice(0, -2)),
    normalStress: solvedBy(solver.slice(-2, -1)),
    bedNormalVelocity: solvedBy(solver.slice(-1)),
  };
}
