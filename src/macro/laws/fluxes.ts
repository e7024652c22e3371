// A scheme needs what crosses the interface in terms of its own unknowns. This solves any law for that.
import type { Conditions, Relation, Site } from './law.js';

/** What the two regions' equations leave open on the interface. */
export const FLUXES = ['shear', 'normalStress', 'bedNormalVelocity'] as const;
/** What a scheme knows there. `bedPressureSlope` is ∂p_pm/∂τ. */
export const STATES = [
  'normalVelocity',
  'slip',
  'slipSlope',
  'fluidPressure',
  'bedPressure',
  'bedPressureSlope',
] as const;

export type Flux = (typeof FLUXES)[number];
export type State = (typeof STATES)[number];

/** Each flux is a sum of the states times these factors, plus the constant. */
export type Fluxes = Record<Flux, Record<State | 'constant', number>>;

/** The relative error of a condition that is imposed by a penalty. */
const PENALTY = 1e-10;

/**
 * A condition that holds no flux, such as v·n = 0, gets a trace of the flux that enforces it, with the sign that
 * dissipates energy. `size` is that of the domain.
 */
function withPenalties(conditions: Conditions, { viscosity, K }: Site, size: number): Relation[] {
  const [mass, normal, tangential] = [{ ...conditions.mass }, { ...conditions.normal }, { ...conditions.tangential }];
  const yielding = (PENALTY * size) / viscosity;
  tangential.shear ||= -yielding * (tangential.slip ?? 0);
  if (mass.bedNormalVelocity) {
    normal.normalStress ||= PENALTY * (normal.bedPressure ?? 0);
  } else {
    mass.normalStress ||= -yielding * (mass.normalVelocity ?? 0);
    normal.bedNormalVelocity ||= ((-PENALTY * size * viscosity) / K.across) * (normal.bedPressure ?? 0);
  }
  return [mass, normal, tangential];
}

/**
 * Darcy's law gives v_pm·τ and n·G from τ·G and v_pm·n. A scheme knows that flux far better than a derivative of its
 * pressure across the interface.
 */
function inSchemeTerms(
  relation: Relation,
  { viscosity, K }: Site,
  forceAlong: number,
): Fluxes[Flux] & Record<Flux, number> {
  const { normalVelocity = 0, slip = 0, slipSlope = 0, fluidPressure = 0, bedPressure = 0 } = relation;
  const { shear = 0, normalStress = 0, bedNormalVelocity = 0, bedSlip = 0, constant = 0 } = relation;
  const across = (relation.driveAcross ?? 0) - (bedSlip * K.mixed) / viscosity;
  const along = (relation.driveAlong ?? 0) - (bedSlip * K.along) / viscosity - (across * K.mixed) / K.across;
  return {
    normalVelocity,
    slip,
    slipSlope,
    fluidPressure,
    bedPressure,
    shear,
    normalStress,
    bedNormalVelocity: bedNormalVelocity - (across * viscosity) / K.across,
    bedPressureSlope: along,
    constant: constant - along * forceAlong,
  };
}

/** By Cramer's rule, which does not mind that the entries have different units. `forceAlong` is the bed's, along τ. */
export function solveForFluxes(conditions: Conditions, site: Site, forceAlong: number, size: number): Fluxes {
  const rows = withPenalties(conditions, site, size).map((relation) => inSchemeTerms(relation, site, forceAlong));
  const at = (row: number, flux: number): number => rows[row % 3][FLUXES[flux % 3]];
  const cofactor = (i: number, j: number): number =>
    at(i + 1, j + 1) * at(i + 2, j + 2) - at(i + 1, j + 2) * at(i + 2, j + 1);
  const determinant = at(0, 0) * cofactor(0, 0) + at(0, 1) * cofactor(0, 1) + at(0, 2) * cofactor(0, 2);

  const factorsOf = (flux: number): Fluxes[Flux] => {
    const [a, b, c] = rows.map((_, row) => -cofactor(row, flux) / determinant);
    const entries = [...STATES, 'constant' as const].map((key) => [
      key,
      a * rows[0][key] + b * rows[1][key] + c * rows[2][key],
    ]);
    return Object.fromEntries(entries) as Fluxes[Flux];
  };
  return { shear: factorsOf(0), normalStress: factorsOf(1), bedNormalVelocity: factorsOf(2) };
}
